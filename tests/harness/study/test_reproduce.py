"""A user's own experiment, from its file to the report, and merged from several folders."""

import html
import json
import re
import shutil
import xml.etree.ElementTree as ElementTree

from made_up import MadeUpTest, write_csv
from ppn_test import BUILD, SOURCE, counts, read_csv

# Twisted this fast, the bar has indefinite iterations.
BAR = "scene: bar\nset: {n: 1, duration: 0.2, speed: 2000}\n"
STUDY = (
    BAR
    + """\
grid:
  solver: [pn, pdn, ppn]
data:
  steps: {columns: [time, newton_iterations]}
  distances: {reference: pn, frames: all}
snapshots:
  end: {where: ppn}
claims:
  few: {measure: "projected_share[ppn]", band: [0, 0.9]}
  close: {measure: "max(distances.max_distance[])", band: [0, 0.01]}
"""
)


class Reproduce(MadeUpTest):
    def reproduce(self, text, *options, name="mine", out="out", **keywords):
        path = self.write(f"{name}.yaml", text)
        return self.ppn(
            "reproduce", path, "--threads=1", "--jobs=1", "--out", out, *options, **keywords
        )

    def table(self, name="mine", out="out"):
        return read_csv(self.folder / out / "tables" / f"{name}.csv")

    def outputs(self, out):
        """Everything that a folder holds besides runs and PDFs, which carry a date."""
        files = (path for path in (self.folder / out).rglob("*") if path.is_file())
        return {
            str(path.relative_to(self.folder / out)): path.read_bytes()
            for path in files
            if "runs" not in path.parts and path.suffix != ".pdf" and path.name != ".ppn-manifest"
        }

    def test_it_is_redrawn_from_tables_and_snapshots_alone(self):
        self.reproduce(STUDY)
        rows = self.table()
        self.assertEqual([row["method"] for row in rows], ["pn", "pdn", "ppn"])
        alone = self.run_scene(
            "bar", "--set=n=1", "--set=duration=0.2", "--set=speed=2000", out="alone"
        )
        self.assertLessEqual(counts(alone).items(), rows[2].items())
        steps = [
            int(row["newton_iterations"])
            for row in self.table("mine-steps")
            if row["method"] == "ppn"
        ]
        self.assertEqual((len(steps), sum(steps)), (6, int(alone["newton_iterations"])))
        self.assertEqual([row["frames"] for row in self.table("mine-distances")], ["6", "6"])
        self.assertEqual(
            {key: row["verdict"] for key, row in self.claims().items()},
            {"mine/few": "reproduced", "mine/close": "reproduced"},
        )
        self.assertIn("data:image/png;base64", (self.folder / "out/figures/mine.svg").read_text())
        self.assertIn("ppn reproduce mine.yaml --scale quick", self.page())
        first = self.outputs("out")

        (self.folder / "mine.yaml").unlink()
        for folder in ("runs", "figures"):
            shutil.rmtree(self.folder / "out" / folder)
        self.ppn("report", "out", "--out", "copy")
        self.assertEqual(self.outputs("copy"), first)

    def test_only_adds_to_the_table_and_a_second_call_runs_nothing(self):
        self.without_drawing()
        self.reproduce(STUDY, "--only=solver=ppn")
        self.assertEqual([row["method"] for row in self.table()], ["ppn"])
        self.assertEqual(self.claims()["mine/close"]["verdict"], "not-run")
        shutil.rmtree(self.folder / "out/runs")  # as in a clone that holds committed results
        self.reproduce(STUDY, "--only=solver=ppn", "--collect")
        self.reproduce(STUDY, "--only=solver=pn")
        self.assertEqual([row["method"] for row in self.table()], ["pn", "ppn"])
        self.reproduce(STUDY)
        whole = self.table()
        self.assertEqual(self.reproduce(STUDY, "--dry-run").stdout, "")
        self.reproduce(STUDY.replace("0.9]", "0]"))
        self.assertEqual(self.table(), whole)
        self.assertEqual(self.claims()["mine/few"]["verdict"], "not-reproduced")
        done = self.reproduce(STUDY.replace("2000", "1000"), "--only=solver=pn")
        self.assertIn("moved 3 rows to out/earlier/mine.csv", done.stderr)
        self.assertEqual(read_csv(self.folder / "out/earlier/mine.csv")[-3:], whole)
        self.assertEqual([row["method"] for row in self.table()], ["pn"])
        self.assertFalse((self.folder / "out/tables/mine-distances.csv").exists())

    def test_merged_folders_equal_one_call(self):
        self.without_drawing()
        self.reproduce(STUDY, out="whole")
        self.reproduce(STUDY, "--only=solver=ppn", out="a")
        self.reproduce(STUDY, "--only=solver!=ppn", out="b")
        self.ppn("report", "a", "b", "--out", "out")
        for name in ("mine", "mine-steps", "mine-distances"):
            self.assertEqual(
                [counts(row) for row in self.table(name)],
                [counts(row) for row in self.table(name, "whole")],
            )
        self.assertEqual(self.claims(), self.claims("whole"))
        self.assertTrue((self.folder / "out/snapshots/mine-end.png").exists())

        path, rows = self.folder / "a/tables/mine.csv", self.table(out="a")
        write_csv(path, [{**rows[0], "status": "crashed"}])
        self.ppn("report", "a", "whole", "--out", "out")
        self.assertEqual(self.table(), self.table(out="whole"))

        before = self.outputs("out")
        for cells, saying in (
            ({"scale": "paper"}, "cannot be merged"),
            ({"seconds": "fast"}, "mine.csv:2:"),
        ):
            write_csv(path, [{**rows[0], **cells}])
            self.refused("report", "a", "b", "--out", "out", saying=saying)
        builds = self.folder / "b/builds.csv"
        write_csv(builds, [{**read_csv(builds)[0], "format_version": 2}])
        self.refused("report", "b", "--out", "out", saying="format_version is 2")
        self.refused("report", "nowhere", saying="nowhere")
        self.assertEqual(self.outputs("out"), before)

    def test_a_failed_allocation_is_a_message_and_never_a_wrong_result(self):
        self.without_drawing()
        self.reproduce(STUDY)
        expected = self.outputs("out")
        command = (
            BUILD / "tests/harness/ppn_short_of_memory",
            "reproduce",
            "mine.yaml",
            "--out=out",
        )
        done = self.call(*command, env={"FAIL_ALLOCATION": 0})
        total = int(re.findall(r"allocations: (\d+)", done.stderr)[-1])
        refusals = 0
        for number in range(1, total + 1, total // 25 + 1):
            with self.subTest(allocation=number):
                done = self.call(*command, env={"FAIL_ALLOCATION": number}, status=None)
                if done.returncode == 0:
                    self.assertEqual(self.outputs("out"), expected)
                else:
                    self.assertEqual(done.returncode, 2)
                    self.assertIn("out of memory", done.stderr)
                    refusals += 1
        self.assertGreater(refusals, 10)

    def test_a_failed_run_shows_in_its_row_its_figure_and_the_report(self):
        self.reproduce(BAR + "grid: {max_iterations: [1, 1000], solver: ppn}\n", status=1)
        self.assertEqual([row["status"] for row in self.table()], ["max_iterations", "converged"])
        self.assertEqual(list(self.table()[0])[0], "max_iterations")
        self.assertIn("failed: max_iterations", (self.folder / "out/figures/mine.svg").read_text())
        self.assertIn("Failed (max_iterations)", self.page())

    def test_without_gnuplot_the_tables_are_still_written(self):
        done = self.reproduce(STUDY, env={"PATH": self.folder / "empty"}, status=2)
        self.assertIn("gnuplot-nox", done.stderr)
        self.assertEqual(len(self.table()), 3)
        self.assertEqual(len(self.claims()), 2)
        self.assertIn("could not be drawn", self.page())

    def test_a_users_script_draws_and_a_broken_one_is_reported(self):
        head = 'call "style.gp" ARG1 ARG2\n'
        body = 'eval open("table")\neval page(60, 40)\nset title "".rows." rows"\nplot x\n'
        body += "unset multiplot\n"
        text = BAR + "grid: {solver: [pn, ppn]}\nfigure: own.gp\n"
        script = self.write("own.gp", head + body)
        self.reproduce(text)
        script.unlink()
        self.ppn("report", "out", "--out", "copy")
        self.assertIn("2 rows", (self.folder / "copy/figures/mine.svg").read_text())
        self.write("own.gp", head + "plot nonsense(x)\n")
        self.assertIn("nonsense", self.reproduce(text, status=2).stderr)
        self.assertIn("2 rows", (self.folder / "out/figures/mine.svg").read_text())
        self.reproduce(text.replace("pn, ppn", "pn"), status=2)
        self.assertFalse((self.folder / "out/figures/mine.svg").exists())

    def test_text_stays_text(self):
        trap = "`touch ran` $(touch ran) <script>a_b^c</script> @x 'q'"
        labels = [f"={trap}", 'one, "two"']
        name = "it's `touch ran` <b>"
        trap = trap.replace("touch ran", f"touch {self.folder}/ran")
        sections = {
            "title": trap,
            "grid": {"kind": {label: {} for label in labels}, "solver": "pn"},
            "view": {"spacing": [0, 0.2, 0]},
            "snapshots": {"a": {"caption": labels[1]}},
            "claims": {"a": {"text": trap, "measure": "1", "band": [0, 1]}},
        }
        text = BAR + "".join(f"{key}: {json.dumps(value)}\n" for key, value in sections.items())
        self.reproduce(text, name=name, out="$(touch ran)")
        self.assertEqual(
            [row["kind"] for row in self.table(name, "$(touch ran)")], ["'" + labels[0], labels[1]]
        )
        svg = ElementTree.parse(self.folder / "$(touch ran)/figures" / f"{name}.svg")
        shown = "".join(svg.getroot().itertext())
        self.assertIn(labels[0], shown)
        self.assertEqual(shown.count("one‚ ”two”"), 2)
        page = self.page("$(touch ran)")
        self.assertNotIn("<script>", page)
        self.assertIn(trap, html.unescape(page))
        self.assertIn("ppn reproduce 'it'\\''s `touch ran` <b>'.yaml", html.unescape(page))
        self.assertEqual(list(self.folder.rglob("ran")), [])

    def test_the_eigenvalue_probes_look_at_the_nearest_indefinite_iteration(self):
        probes = "data: {spectrum: &at {step: 4, iteration: 1000}, ordering: *at, steps: {}}\n"
        probes += "figure: heuristic\n"
        self.reproduce(BAR + "grid: {solver: 'ppn:linear=llt'}\n" + probes)
        run = self.table()[0]
        iterations = read_csv(self.folder / "out/runs" / run["run"] / "iterations.csv")
        nearest = min(
            (row for row in iterations if row["failed_solves"] != "0"),
            key=lambda row: (abs(int(row["step"]) - 4), -int(row["iteration"])),
        )

        bins = self.table("mine-spectrum")
        self.assertEqual(
            (bins[0]["step"], bins[0]["iteration"]), (nearest["step"], nearest["iteration"])
        )
        self.assertAlmostEqual(float(bins[0]["iteration_share"]), float(nearest["projected_share"]))
        for matrix in ("unprojected", "all", "selected"):
            rows = [row for row in bins if row["matrix"] == matrix]
            self.assertEqual(sum(int(row["count"]) for row in rows), int(run["dofs"]))
            negative = [row for row in rows if row["sign"] == "negative" and row["count"] != "0"]
            self.assertEqual(bool(negative), matrix == "unprojected")  # Cholesky told them apart
            lowest = negative[0] if negative else lowest

        instant = f"step {nearest['step']}, iteration {nearest['iteration']}"
        self.call("gnuplot", "-c", SOURCE / "plots/teaser.gp", "out/tables/mine.csv", "teaser.svg")
        for figure in ("out/figures/mine.svg", "teaser.svg"):
            self.assertIn(instant, (self.folder / figure).read_text())

        points = self.table("mine-ordering")
        self.assertTrue(
            float(lowest["low"]) <= float(points[0]["most_negative"]) <= float(lowest["high"])
        )
        self.assertLessEqual(
            float(points[0]["share_needed"]), float(nearest["projected_share"]) + 1e-6
        )
        for shuffle in {row["shuffle"] for row in points}:
            curve = [float(row["most_negative"]) for row in points if row["shuffle"] == shuffle]
            self.assertEqual(curve[-2:], [0, 0])
            self.assertLess(curve[-3], 0)
            self.assertTrue(all(b >= 1.002 * a for a, b in zip(curve, curve[1:])), curve)
