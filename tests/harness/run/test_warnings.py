"""A run's warnings, on their way to every place that shows the run."""

import json
import shutil

from harness_test import plugin
from made_up import MadeUpTest, finished, write_csv
from ppn_test import SOURCE, read_csv, settings

STIFF_BAR = ("bar", *settings(n=3, duration=0.3, young=1e6, speed=30), "--plugin", plugin("lazy"))
STORED = SOURCE / "tests/compatibility/1.0/stored"
# Its face is off by a millionth, as that of a mesh which was written with six digits.
ASKEW = """\
parameters: {duration: 1/30}
bodies:
  - name: 'Träger, "A"'
    box: {size: 1, cells: 2}
    transform: {rotate_z: 1e-4}
    pins: [{where: x == x_min}]
"""


class Run(MadeUpTest):
    def test_a_warning_is_a_cell_a_line_and_a_record(self):
        done = self.ppn("run", *STIFF_BAR, "--solver=lazy", "--out=out")
        self.assertEqual(list(read_csv(self.folder / "out/summary.csv")[0].items())[-1], ("warnings", "validation_overruled"))
        (warning,) = json.loads((self.folder / "out/run.json").read_text())["warnings"]
        self.assertEqual(done.stderr, f"warning: validation_overruled: {warning['message']}\n")

    def test_strict_fails_until_the_remedy_is_applied(self):
        self.write("askew.yaml", ASKEW)
        line = self.ppn("run", "askew.yaml", "--strict", status=1).stderr
        self.assertRegex(line, r"""^warning: thin_selection: .*'Träger, "A"'.* misses 6 that lie within 1.7e-06 m""")
        self.write("askew.yaml", ASKEW.replace("x == x_min", line.split("'")[-2]))
        self.assertEqual(self.run_scene("askew.yaml", "--strict")["warnings"], "")

    def test_a_run_that_met_its_limit_keeps_its_warnings(self):
        self.write("askew.yaml", ASKEW)
        self.assertEqual(self.run_scene("askew.yaml", "--time-limit=1e-9", status=1)["warnings"], "thin_selection")

    def test_many_runs_give_one_line_also_from_the_store(self):
        self.without_drawing()
        self.write("askew.yaml", ASKEW)
        self.write("e.yaml", "scene: askew.yaml\ngrid: {solver: [pn, pdn, ppn]}\n")
        self.write("b.csv", "scene,solver\naskew.yaml,pn\n")
        for command in (
            ("reproduce", "e.yaml"),
            ("reproduce", "e.yaml"),
            ("check", "--baseline=b.csv", "--update", "--seeds=3"),
        ):
            lines = [line for line in self.ppn(*command, "--out=out").stderr.splitlines() if "warning" in line]
            self.assertEqual(len(lines), 1)
            self.assertRegex(lines[0], r"thin_selection: askew pn \(and 2 more .*misses 6")
        self.assertIn("thin_selection", self.ppn("check", "--baseline=b.csv", "--out=out").stderr)


class Race(MadeUpTest):
    def compare(self, *solvers, options=()):
        done = self.ppn("compare", *STIFF_BAR, *(f"--solver={name}" for name in solvers), "--out=out", *options)
        rows = read_csv(self.folder / "out/tables/compare.csv")
        return done, {row["solver"]: row for row in rows}

    def test_a_solver_that_leans_on_validation_never_leads(self):
        done, rows = self.compare("ppn", "lazy")
        self.assertLess(float(rows["lazy"]["newton_iterations_ratio"]), 1)
        self.assertEqual(rows["lazy"]["newton_iterations_verdict"], "inconclusive")
        self.assertNotEqual(rows["lazy"]["seconds_verdict"], "better")
        self.assertRegex(done.stdout, r"lazy † +×0\.\d+ \[.*?\] inconclusive")
        for name in ("compare", "compare-runs"):
            self.assertEqual(list(read_csv(self.folder / f"out/tables/{name}.csv")[1].items())[-1], ("warnings", "validation_overruled"))
        curves = read_csv(self.folder / "out/tables/compare-profiles.csv")
        self.assertEqual({(row["solver"], row["ratio"], row["fraction"]) for row in curves}, {("ppn", "1", "1"), ("lazy", "1", "0")})
        for figure in ("breakdown", "convergence", "profiles"):
            text = (self.folder / f"out/figures/compare-{figure}.svg").read_text(encoding="utf-8")
            self.assertIn("lazy†", text)
            self.assertIn("† Warnings: validation_overruled", text)

        self.without_drawing()
        _, rows = self.compare("lazy", "ppn", options=["--resume"])
        self.assertEqual(rows["ppn"]["newton_iterations_verdict"], "inconclusive")

    def test_a_lead_counts_only_if_the_other_has_the_same_warnings(self):
        self.without_drawing()
        self.compare("pn", "ppn")
        paths = [next(self.folder.glob(f"out/runs/bar-{name}-*/summary.csv")) for name in ("pn", "ppn")]
        for seconds, warnings, verdict in (
            ((1000, 1), ("", "tunnelling"), "inconclusive"),
            ((1000, 1), ("target_missed;tunnelling", "tunnelling"), "better"),
            ((1, 1000), ("", "tunnelling"), "worse"),
            ((1, 1000), ("tunnelling", ""), "inconclusive"),
        ):
            for path, time, codes in zip(paths, seconds, warnings):
                write_csv(path, [{**read_csv(path)[0], "seconds": time, "warnings": codes}])
            self.assertEqual(self.compare("pn", "ppn", options=["--resume"])[1]["ppn"]["seconds_verdict"], verdict)


class Report(MadeUpTest):
    def test_a_claim_is_marked_if_a_run_under_it_has_a_warning(self):
        self.without_drawing()
        measures = {"own": "steps[pn]", "ratio": "iterations_vs_pn[ppn]", "clean": "steps[ppn]"}
        claims = "".join(f"  {name}: {{text: t, measure: '{text}', band: [0, 999]}}\n" for name, text in measures.items())
        self.write("e.yaml", f"scene: bar\ngrid: {{solver: [pn, ppn]}}\nclaims:\n{claims}")
        codes = {"pn": "tunnelling;<b>", "ppn": ""}
        self.make_up(lambda _, row: {**finished(row, 10, 0.5, 1), "warnings": codes[row["method"]]}, "e.yaml")
        self.assertIn("1 run has warnings", self.ppn("report", "out").stdout)
        self.assertEqual([row["warnings"] for row in self.claims().values()], [codes["pn"], codes["pn"], ""])
        self.assertEqual(self.page().count("† tunnelling, &lt;b&gt;"), 3)

    def test_rows_of_the_first_release_mix_with_new_ones(self):
        shutil.copytree(STORED, self.folder, dirs_exist_ok=True)
        old = read_csv(self.folder / "results/tables/experiment.csv")
        by_hand = self.call("gnuplot", "-c", SOURCE / "plots/bars.gp", "results/tables/experiment.csv", "old.svg")
        self.assertNotIn("warnings", (self.folder / "old.svg").read_text().lower() + by_hand.stderr)

        self.without_drawing()
        self.ppn("reproduce", "experiment.yaml", "--only=preconditioner=none", "--out=new")
        self.ppn("report", "new", "results", "--out=both")
        for folder in ("new", "both"):
            columns = list(read_csv(self.folder / folder / "tables/experiment.csv")[0])
            self.assertLess(set(old[0]), set(columns))
            self.assertEqual(columns[-1], "warnings")
        both = read_csv(self.folder / "both/tables/experiment.csv")
        self.assertEqual([row["status"] for row in both], ["converged"] * len(old))
        self.assertEqual(len({row["build"] for row in both}), 2)
