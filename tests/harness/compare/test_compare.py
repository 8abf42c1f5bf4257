"""`ppn compare`, with its tables worked out again from the runs."""

import re
import shutil
import statistics
from xml.etree import ElementTree

import meshio
import numpy as np
from harness_test import BAR_TEXT, SMALL_BAR
from ppn_test import PpnTest, read_csv, settings

SOLVERS = ("pn", "ppn", "pn:warm_start=true", "newton")


def solvers(*specs):
    return [word for spec in specs for word in ("--solver", spec)]


def matching(rows, **cells):
    return [row for row in rows if cells.items() <= row.items()]


class Compare(PpnTest):
    def table(self, name):
        return read_csv(self.folder / f"out/tables/{name}.csv")

    def compare(self, *arguments, **options):
        return self.ppn("compare", *arguments, "--out", "out", **options)

    def test_tables_follow_from_the_runs(self):
        small = settings(n=1, duration=0.3, speed=3000, height=0.3)
        done = self.compare("bar", "block", *small, *solvers(*SOLVERS), "--repeat", 3, status=1)
        self.assertIn("height=0.3 does not apply to bar", done.stderr)
        order = re.findall(r"^\[\d+/24\] bar .*? (\S+): ", done.stderr, re.MULTILINE)
        self.assertEqual(order[:8], [*SOLVERS, *SOLVERS[1:], SOLVERS[0]])

        runs, bar = self.table("compare-runs"), matching(self.table("compare"), scene="bar")
        own = matching(runs, scene="bar", solver="ppn")
        self.assertEqual([row["seed"] for row in own], ["0", "1", "2"])
        median = statistics.median(float(row["seconds"]) for row in own)
        self.assertEqual(float(bar[1]["seconds"]), median)
        verdicts = [row["newton_iterations_verdict"] for row in bar]
        self.assertEqual(verdicts, ["reference", "better", "tie", "failed"])
        self.assertIn("FAILED newton, in 3 of 3 runs", done.stdout)

        first, second = (self.folder / "out/runs" / row["run"] for row in (runs[0], own[0]))
        gaps = meshio.read(first / "final.vtu").points - meshio.read(second / "final.vtu").points
        self.assertAlmostEqual(float(own[0]["max_distance"]) / np.linalg.norm(gaps, axis=1).max(), 1)
        totals = matching(self.table("compare-steps"), scene="bar", solver="ppn")
        self.assertEqual(totals[-1]["newton_iterations"], own[0]["newton_iterations"])
        self.check_profiles(runs)

    def check_profiles(self, runs):
        def cost(row):
            return max(int(row["newton_iterations"]), 1) if row["status"] == "converged" else np.inf

        def ratio(row):
            return cost(row) / min(map(cost, matching(runs, scene=row["scene"], seed=row["seed"])))

        points = matching(self.table("compare-profiles"), measure="newton_iterations")
        self.assertEqual({point["solver"] for point in points}, set(SOLVERS))
        for point in points:
            ratios = [ratio(row) for row in matching(runs, solver=point["solver"])]
            solved = sum(value <= float(point["ratio"]) for value in ratios)
            self.assertEqual(float(point["fraction"]), solved / 6)

    def test_names_stay_text_and_only_resume_keeps_old_times(self):
        name = "=a_b `touch ran` $(touch ran) <script>"
        self.write(f"{name}.yaml", BAR_TEXT)
        arguments = (f"{name}.yaml", *SMALL_BAR, *solvers("pn", "ppn:alpha=0.9,beta=4"))
        self.compare(*arguments)
        self.assertEqual(self.table("compare")[0]["scene"], "'" + name)
        for figure in ("breakdown", "convergence", "profiles"):
            picture = ElementTree.parse(self.folder / f"out/figures/compare-{figure}.svg")
            texts = "".join(picture.getroot().itertext())
            self.assertIn("ppn:alpha=0.9 beta=4", texts)
            self.assertEqual(name in texts, figure != "profiles")
            if figure != "breakdown":  # PN's colour is in the legend and in each panel
                strokes = ElementTree.tostring(picture.getroot()).count(b'stroke="rgb(213,  94,   0)"')
                self.assertGreaterEqual(strokes, 3)
        self.assertEqual(list(self.folder.rglob("ran")), [])

        # Without gnuplot, the tables are still written.
        for options, count in ((["--resume"], 0), ([], 2)):
            shutil.rmtree(self.folder / "out/tables")
            message = self.compare(*arguments, *options, env={"PATH": self.folder}, status=2).stderr
            self.assertRegex(message, rf"(?s){count} of 2 runs to make.*gnuplot-nox")
            self.assertEqual(len(self.table("compare")), 2)

    def test_resumed_times_from_other_settings_are_flagged(self):
        arguments = ("bar", *SMALL_BAR, *solvers("pn", "ppn"), "--resume")
        without_figures = {"env": {"PATH": self.folder}, "status": 2}
        self.assertNotIn("do not compare", self.compare(*arguments, **without_figures).stdout)
        done = self.compare(*arguments, "--solver=pdn", "--jobs=2", **without_figures)
        self.assertIn("These times do not compare", done.stdout)

    def test_it_draws_even_if_no_run_converges(self):
        self.compare("bar", *SMALL_BAR, "--set=max_iterations=1", *solvers("pn", "ppn"), status=1)
        self.assertIn("failed", (self.folder / "out/figures/compare-breakdown.svg").read_text())

    def test_a_bad_scene_is_refused_before_any_run(self):
        done = self.compare("bar", "block", "--set=height=0.04", *solvers("pn", "ppn"), status=2)
        self.assertIn("floor", done.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])
