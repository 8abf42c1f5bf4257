"""`ppn check` on a user's own small baseline."""

import csv
import io
import re
import statistics
from xml.etree import ElementTree

from harness_test import BAR_TEXT, plugin, write_csv
from ppn_test import PpnTest, read_csv

CASES = """\
format_version,scene,settings,solver,note
1,my <bar>.yaml,n=1 duration=0.3 speed=2 * 1500,ppn,"smooth, and mine"
1,bar,n=1 duration=0.3 speed=3000,held,from a plugin
"""


class OwnBaseline(PpnTest):
    def setUp(self):
        super().setUp()
        self.baseline = self.write("gate/baseline.csv", CASES)
        self.write("gate/my <bar>.yaml", BAR_TEXT)
        self.check("--update", "--seeds", 3)
        self.original = self.baseline.read_text()

    def check(self, *options, **more):
        arguments = ("--baseline", self.baseline, "--plugin", plugin("held"), "--out", "kept")
        return self.ppn("check", *arguments, *options, **more)

    def edit(self, column, change):
        rows = read_csv(self.baseline)
        rows[0][column] = change(float(rows[0][column]))
        write_csv(self.baseline, rows)

    def test_it_passes_exactly_and_an_update_changes_nothing(self):
        self.assertIn("2 identical", self.check("--exact").stdout)
        self.check("--update", "--seeds", 3)
        self.assertEqual(self.baseline.read_text(), self.original)
        row = read_csv(self.baseline)[0]
        self.assertEqual((row["format_version"], row["note"]), ("3", "smooth, and mine"))
        self.assertTrue(0.02 <= float(row["cg_iterations_band"]) / int(row["cg_iterations"]) < 0.022)

    def test_each_measure_is_guarded(self):
        for column in "newton_iterations cg_iterations failed_solves projected_share rms_dy".split():
            self.baseline.write_text(self.original)
            self.edit(column, lambda value: value // 2)
            self.assertRegex(self.check(status=1).stdout, rf"{column} .* \+.* (REGRESSED|MOVED)")

    def test_an_improvement_passes_and_asks_for_an_update(self):
        self.edit("cg_iterations", lambda value: 2 * value)
        text = self.check().stdout
        self.assertRegex(text, r"cg_iterations .* -50% .* improved")
        self.assertIn("--update", text)

    def test_exact_sees_a_change_inside_the_band(self):
        self.edit("cg_iterations", lambda value: value + 1)
        self.check()
        self.assertIn("DIFFERS", self.check("--exact", status=1).stdout)

    def test_junit_has_each_case(self):
        self.edit("newton_iterations", lambda value: value // 2)
        self.check("--junit", "reports/check.xml", status=1)
        suite = ElementTree.parse(self.folder / "reports/check.xml").find("testsuite")
        self.assertEqual((suite.get("tests"), suite.get("failures")), ("2", "1"))
        self.assertEqual(suite[0].get("name"), "my <bar>.yaml ppn")
        self.assertIn("newton_iterations", suite[0].find("failure").text)
        self.assertIsNone(suite[1].find("failure"))

    def test_no_two_cases_have_one_name(self):
        small = "n=1 duration=1/30"
        cases = [f"bar,{scale},{small}{more},pn" for scale, more in (("", ""), ("medium", ""), *[("", " seed=1")] * 2)]
        self.baseline.write_text("\n".join(["scene,scale,settings,solver", *cases]))
        self.check("--update", "--seeds", 2)
        self.check("--junit", "check.xml")
        names = [case.get("name") for case in ElementTree.parse(self.folder / "check.xml").iter("testcase")]
        other = f"bar pn {small} seed=1"
        self.assertEqual(names, ["bar pn", "bar pn scale=medium", other, f"{other} (line 5)"])

    def test_a_case_that_does_not_converge_fails_and_is_never_stored(self):
        failing = self.original.replace("n=1", "max_iterations=1 n=1", 1)
        self.baseline.write_text(failing)
        self.assertIn("did not converge", self.check(status=1).stdout)
        self.check("--update", "--seeds", 2, status=1)
        self.assertEqual(self.baseline.read_text(), failing)

    def as_german_sheet(self):
        rows = list(csv.reader(io.StringIO(self.original)))
        rows = [[re.sub(r"^(-?\d+)\.", r"\1,", cell) for cell in row] for row in rows]
        total = ["Summe", *[""] * 4, *["12,5"] * (len(rows[0]) - 5)]
        text = io.StringIO()
        csv.writer(text, delimiter=";", lineterminator="\n").writerows([*rows, total])
        return '"Gate", by solver\n;;\n' + text.getvalue().replace("smooth, and mine", '"smooth, and mine"')

    def test_a_sheet_reads_as_the_clean_form_and_an_update_keeps_all_of_it(self):
        clean, sheet = self.check("--exact").stdout, self.as_german_sheet()
        header, cases = self.original.split("\n", 1)
        grouped = re.sub(r";(\d)(\d{3});", r";\1.\2;", sheet)
        self.assertNotEqual(grouped, sheet)
        for text in (
            grouped.replace("-0,", "\u22120,"),
            f"# By solver, and scene\n{header.replace('_', ' ').title()}\n{',' * 5}-{',' * 14}\n{cases}# end\n",
            sheet,
        ):
            self.baseline.write_text(text)
            self.assertEqual(self.check("--exact").stdout, clean)
        self.assertIn("baseline.csv:6: this row names no case", self.check("--update", "--seeds", 3).stderr)
        self.assertEqual(self.baseline.read_text(), sheet)

    def test_no_case_is_taken_for_a_title_or_for_totals(self):
        header, first, second = self.original.splitlines()
        for lines, cause in (
            ((first, header, second), "baseline.csv:1: this case stands above the header"),
            ((header, first, second.replace("3,bar", "3,")), "baseline.csv:3: a case needs a scene"),
            ((header, first, "1,"), "baseline.csv:3: this row has 2 cells"),
            (("Title", header.replace("solver", "solvr"), first), "the nearest is 'solvr'"),
        ):
            self.baseline.write_text("\n".join(lines))
            self.assertIn(cause, self.check(status=2).stderr)

    def test_bad_baselines_are_refused_by_line(self):
        for text, cause in (
            (CASES, "baseline.csv:2: this case has no newton_iterations yet"),
            (self.original.replace("\n3,bar", "\n4,bar"), "baseline.csv:3: format_version 4"),
            (self.original.replace(",held,", ",helt,"), "baseline.csv:3: unknown solver 'helt'"),
            (self.original.replace("speed=3000", "sped=3000"), "baseline.csv:3: "),
            (self.original.replace("settings", "setings"), "no column 'settings'"),
            (self.original[:-20], "baseline.csv:3: this row has"),
            (self.original.partition("\n")[0], "no cases"),
        ):
            self.baseline.write_text(text)
            self.assertIn(cause, self.check(status=2).stderr)


class Bands(PpnTest):
    def test_a_chaotic_case_gets_its_band_from_its_seeds(self):
        self.write("b.csv", "scene,settings,solver\npress,n=1 duration=3,ppn:validate=false\n")
        self.ppn("check", "--baseline", "b.csv", "--update", "--seeds", 4, "--out", "o")
        row = read_csv(self.folder / "b.csv")[0]
        runs = self.folder.glob("o/runs/press-*/summary.csv")
        seeds = [int(read_csv(path)[0]["failed_solves"]) for path in runs]
        offset = abs(statistics.mean(seeds) - int(row["failed_solves"]))
        spread = offset + 4 * statistics.stdev(seeds)
        self.assertGreater(spread, max(0.02 * int(row["failed_solves"]), 2))
        self.assertTrue(0.999 <= float(row["failed_solves_band"]) / spread < 1.1)

    def test_its_scratch_folder_goes(self):
        self.write("b.csv", "scene,settings,solver\nbar,n=1 duration=0.1,pn\n")
        self.ppn("check", "--baseline=b.csv", "--update", "--seeds=2", env={"TMPDIR": self.folder})
        self.assertEqual([path.name for path in self.folder.iterdir()], ["b.csv"])
