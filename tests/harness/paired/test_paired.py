"""Solvers that replay one run's steps in turns, on all of them or on a sample."""

import signal

from harness_test import SMALL_BAR, plugin
from ppn_test import PPN, SOURCE, PpnTest, counts, read_csv, settings

# 20 steps, with contact and friction.
PRESS = ["press", *settings(n=1, dt=0.1, duration=2), "--threads", 1]
GRID = """
scene: press
set: {n: 1, dt: 0.1, duration: 2}
grid:
  solver: [pn, pdn, ppn, "ppn:linear=llt", "ppn:alpha=0.9"]
data: {bodies: {where: pn}}
snapshots:
  end: {where: method=ppn}
claims:
  fewer:
    text: PPN's iterations over PN's
    measure: iterations_vs_pn[method=ppn]
    band: [0.1, 10]
"""
PDN_CLAIM = """
  pdn:
    text: PDN's iterations over PN's
    measure: iterations_vs_pn[pdn]
    band: [0.1, 10]
"""


def solvers(*specs):
    return [word for spec in specs for word in ("--solver", spec)]


class Compare(PpnTest):
    def runs(self):
        return read_csv(self.folder / "out" / "tables" / "compare-runs.csv")

    def steps(self, row):
        return [counts(step) for step in read_csv(self.folder / "out/runs" / row["run"] / "steps.csv")]

    def test_the_first_solver_replays_its_own_counts_and_the_others_solve_the_same_steps(self):
        self.run_scene(*PRESS, "--solver", "pdn:linear=llt", out="whole")
        whole = [{**counts(row), "weight": "1"} for row in read_csv(self.folder / "whole" / "steps.csv")]
        done = self.ppn("compare", *PRESS, *solvers("pdn:linear=llt", "ppn"), "--paired", "--out", "out")
        self.assertNotIn("≈", done.stdout)
        first, second = self.runs()
        self.assertEqual(self.steps(first), whole)
        self.assertEqual((second["sampled"], second["replayed_from"]), ("1", "pdn:linear=llt"))
        self.assertNotEqual(second["projected_hessians"], first["projected_hessians"])
        for own, other in zip(self.steps(second), whole, strict=True):
            self.assertAlmostEqual(float(own["centroid_z"]), float(other["centroid_z"]), 2)
        self.assertEqual(read_csv(self.folder / "out/tables/compare.csv")[1]["seconds_ratio_basis"], "steps")
        self.assertEqual(len(read_csv(self.folder / "out" / "tables" / "compare-costs.csv")), 40)
        self.assertIn("Runtime of the step", (self.folder / "out/figures/compare-costs.svg").read_text())
        self.assertEqual(list(self.folder.glob("out/runs/*/states")), [])

    def test_a_solver_that_crashes_hangs_or_fails_costs_only_its_own_row(self):
        plugins = ["--plugin", plugin("crash"), "--plugin", plugin("held")]
        self.write("hold-4", "")
        command = ["compare", "bar", *SMALL_BAR, *plugins, "--sample", 0.5, "--time-limit", 4]
        command += [*solvers("ppn", "crash", "held", "newton", "pn"), "--out", "out"]
        done = self.ppn(*command, status=1)
        self.assertEqual(
            [row["status"] for row in self.runs()],
            ["converged", "crashed", "time_limit", "indefinite", "converged"],
        )
        self.assertEqual([bool(row["newton_iterations"]) for row in self.runs()], [True, False, False, False, True])
        self.assertRegex(done.stdout, r"(?s)pn +≈\d+ .*pn +×[\d.]+ \[\d")
        last = read_csv(self.folder / "out" / "tables" / "compare.csv")[-1]
        ends = [float(last[f"newton_iterations_ratio{end}"]) for end in ("_low", "", "_high")]
        self.assertEqual(ends, sorted(set(ends)))

    def test_bad_shares_are_refused(self):
        for share in (0, 1.5, "10%", "nan"):
            self.refused("compare", "bar", *solvers("pn", "ppn"), "--sample", share, saying="--sample must be")


class Reproduce(PpnTest):
    def command(self, *options, out="out"):
        return ["reproduce", "grid.yaml", "--threads", 1, *options, "--out", out]

    def table(self, out="out"):
        return read_csv(self.folder / out / "tables" / "grid.csv")

    def test_totals_are_weighted_sums_and_everything_says_that_they_are_estimates(self):
        self.write("grid.yaml", GRID + "sample: {quick: 0.4}\n")
        done = self.ppn(*self.command())
        self.assertIn("1 of 1 runs to make", done.stderr)
        self.assertIn("are estimates", done.stdout)
        rows = self.table()
        drawn = set()
        for row in rows:
            steps = read_csv(self.folder / "out" / "runs" / row["run"] / "steps.csv")
            drawn.add(tuple((step["step"], step["weight"]) for step in steps))
            total = sum(float(step["weight"]) * int(step["cg_iterations"]) for step in steps)
            self.assertEqual((len(steps), row["steps"], row["sampled"]), (8, "20", "0.4"))
            self.assertEqual((int(row["cg_iterations"]), row["replayed_from"]), (round(total), "ppn"))
            for name in ("newton_iterations", "iterations_vs_pn", "projections_vs_reference"):
                self.assertLessEqual(float(row[f"{name}_low"]), float(row[name]))
                self.assertLessEqual(float(row[name]), float(row[f"{name}_high"]))
        self.assertEqual(len(drawn), 1)
        (claim,) = read_csv(self.folder / "out" / "claims.csv")
        self.assertEqual((claim["sampled"], claim["note"]), ("0.4", "an estimate from 40% of the time steps"))
        figure = (self.folder / "out" / "figures" / "grid.svg").read_text()
        self.assertIn("Totals are estimates: the solvers replayed 40.0% of", figure)
        self.assertIn("<b>≈", (self.folder / "out" / "report.html").read_text())
        self.assertTrue(list(self.folder.glob("out/snapshots/*.png")))
        self.assertTrue(read_csv(self.folder / "out" / "tables" / "grid-bodies.csv"))

        self.ppn(*self.command("--whole", out="whole"))
        self.assertEqual({row["sampled"] for row in self.table("whole")}, {"1"})
        tables = [self.folder / out / "tables" / "grid.csv" for out in ("whole", "out")]
        checked = self.call(SOURCE / "results" / "check_sampling.py", *tables).stdout.splitlines()
        self.assertRegex(checked[1], r"^grid,ppn,iterations,4,")

        # A part of the grid is a paired run of its own, and the other rows stay.
        self.ppn(*self.command("--only", "method=pdn"))
        self.assertEqual(*([row["newton_iterations"] for row in table] for table in (self.table(), rows)))

    def test_a_figure_gives_the_range_of_its_samples(self):
        # A sample has at least three steps, and a case of three is run whole.
        self.write("grid.yaml", "scene: bar\nset: {n: 1, dt: 0.1}\ngrid: {duration: [0.3, 0.5, 2], solver: [pn, ppn]}")
        self.ppn(*self.command("--sample", 0.4))
        self.assertEqual({row["sampled"] for row in self.table()}, {"1", "0.6", "0.4"})
        figure = (self.folder / "out" / "figures" / "grid.svg").read_text()
        self.assertIn("Some totals are estimates: the solvers replayed 40.0% to 60.0% of", figure)

    def test_a_claim_has_its_tables_interval_while_both_rows_come_from_one_sample(self):
        def interval(row, name=""):
            return [float(row[name + end]) for end in ("low", "high")]

        def check(out):
            pn, pdn, *_ = self.table(out)
            own = interval(pdn, "iterations_vs_pn_")
            for claimed, tabled in zip(interval(read_csv(self.folder / out / "claims.csv")[1]), own):
                self.assertAlmostEqual(claimed / tabled, 1, delta=0.006)
            self.assertEqual(interval(pn, "projected_share_"), [1, 1])
            return own

        self.write("grid.yaml", GRID + PDN_CLAIM)
        self.ppn(*self.command("--sample", 0.4))
        paired = check("out")
        self.ppn(*self.command("--only", "method=pn", out="pn"))
        self.ppn("report", "out", "pn", "--out", "both")
        apart = check("both")
        self.assertGreater(apart[1] / apart[0], paired[1] / paired[0])

    def test_a_paired_run_goes_on_after_it_is_stopped(self):
        self.write("grid.yaml", "scene: bar\nset: {n: 1, duration: 0.3, speed: 3000}\ngrid: {solver: [ppn, pn, held]}\n")
        options = ["--plugin", plugin("held"), "--sample", 1, "--checkpoint", 0]
        self.ppn(*self.command(*options, out="undisturbed"))
        for by in (signal.SIGKILL, signal.SIGTERM):
            self.write("hold-4", "")
            held = self.write("held-4", "")
            process = self.start(PPN, *self.command(*options))
            self.wait_until(held.read_text, "a turn is held")
            process.send_signal(by)
            process.communicate()
            self.assertTrue(list(self.folder.glob("out/runs/.work/*/checkpoints/turn_*")))
        (whole,) = self.folder.glob("out/runs/.work/*/summary.csv")
        written = whole.stat().st_mtime_ns
        (self.folder / "hold-4").unlink()
        self.ppn(*self.command(*options))
        self.assertEqual(*([counts(row) for row in self.table(out)] for out in ("out", "undisturbed")))
        self.assertEqual([path.stat().st_mtime_ns for path in self.folder.glob("out/runs/bar*/summary.csv")], [written])

    def test_what_needs_each_solvers_own_path_stays_whole(self):
        self.write("grid.yaml", GRID.replace("{bodies: {where: pn}}", "{distances: {reference: pn}}"))
        done = self.ppn(*self.command("--sample", 0.4, "--dry-run"))
        self.assertIn("1 case is not sampled", done.stderr)
        self.assertEqual(len(done.stdout.splitlines()), 5)
        listed = self.ppn("reproduce", "sweep", "--sample", 0.1, "--reference", "pn", "--dry-run").stdout
        self.assertEqual(listed.count(" pn, then 3 solvers in turns on 10% of its steps\n"), 18)
        self.refused(*self.command("--reference", "pn"), saying="needs --sample")
        self.write("grid.yaml", GRID + "sample: 2\n")
        self.refused(*self.command(), saying="sample must be above 0")

    def test_without_a_path_no_solver_is_blamed(self):
        self.write("grid.yaml", "scene: bar\nset: {n: 1, duration: 0.3, speed: 3000}\ngrid: {solver: [newton, pn]}\n")
        self.ppn(*self.command("--sample", 0.5), status=1)
        self.assertEqual([row["status"] for row in self.table()], ["indefinite", "no_path"])
