"""--time-limit, on runs that are long and on plugins that never return."""

import json
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

from harness_test import plugin
from made_up import MadeUpTest
from ppn_test import read_csv, settings

FOUR_STEPS = settings(n=1, dt=0.05, duration=0.2)
STUCK = ("--plugin", plugin("stuck"), "--solver", "stuck:line_search=whole")
# A test takes the first that lets this machine get as far as it needs.
LIMITS = (0.1, 0.5, 2, 10, 60)


class TimeLimit(MadeUpTest):
    def test_a_long_run_ends_with_its_finished_steps(self):
        row = self.run_scene("bar", *settings(n=1, duration=1e5), "--time-limit", 0.05, status=1)
        self.assertEqual(row["status"], "time_limit")
        self.assertIn(f"limit of 0.05 s ended the run after {row['steps']} of", row["message"])
        self.assertEqual(len(read_csv(self.folder / "out/steps.csv")), int(row["steps"]))
        record = json.loads((self.folder / "out/run.json").read_text())
        self.assertEqual((record["status"], record["time_limit"]), ("time_limit", 0.05))

    def check_hang(self, place, steps):
        for limit in LIMITS:
            options = (*FOUR_STEPS, *STUCK, "--frames", "--time-limit", limit)
            row = self.run_scene("bar", *options, out=place, status=1, env={"STUCK": place})
            if int(row["steps"]) == steps:
                break
        self.assertEqual((row["status"], int(row["steps"])), ("time_limit", steps))
        self.assertEqual(len(ElementTree.parse(self.folder / place / "frames.pvd").findall(".//DataSet")), steps + 1)
        whole = self.run_scene("bar", *FOUR_STEPS, *STUCK, *settings(duration=0.05 * steps), out=f"{place}-whole")
        self.assertEqual(row["newton_iterations"], whole["newton_iterations"])
        self.assertEqual(*((self.folder / out / "final.vtu").read_bytes() for out in (place, f"{place}-whole")))

    def check_loading(self, place, status):
        done = self.ppn("run", "bar", *FOUR_STEPS, *STUCK, "--time-limit=1e-9", status=status, env={"STUCK": place})
        self.assertIn(f"{place} did not return", done.stderr)

    def test_a_plugin_is_ended_wherever_it_hangs(self):
        with ThreadPoolExecutor(5) as pool:
            checks = [pool.submit(self.check_hang, *case) for case in (("sleep", 2), ("loop", 2), ("release", 4))]
            checks += [pool.submit(self.check_loading, *case) for case in (("constructor", 2), ("destructor", 1))]
        for check in checks:
            check.result()

    def test_compare_finishes_the_other_runs(self):
        for limit in LIMITS:
            options = (*FOUR_STEPS, *STUCK, "--solver=pn", "--time-limit", limit, "--out=out")
            done = self.ppn("compare", "bar", *options, status=1, env={"STUCK": "release"})
            rows = read_csv(self.folder / "out/tables/compare.csv")
            if rows[1]["status"] == "converged":
                break
        self.assertEqual([row["status"] for row in rows], ["time_limit", "converged"])
        self.assertRegex(done.stdout, "FAILED stuck.*time limit")
        self.assertIn("time_limit", (self.folder / "out/figures/compare-breakdown.svg").read_text())

    def test_only_a_longer_limit_makes_the_run_again(self):
        def reproduce(*options, made, outcome, stuck=""):
            fixed = ("--plugin", plugin("stuck"), "--out=out")
            done = self.ppn("reproduce", "e.yaml", *fixed, *options, status=outcome != "converged", env={"STUCK": stuck})
            self.assertEqual("1 of 1 runs to make" in done.stderr, made)
            self.assertEqual(read_csv(self.folder / "out/tables/e.csv")[0]["status"], outcome)

        self.without_drawing()
        claim = "claims: {few: {text: t, measure: 'steps[stuck]', band: [0, 9]}}"
        self.write("e.yaml", f"scene: bar\nset: {{n: 1, duration: 0.2}}\ngrid: {{solver: stuck}}\n{claim}\n")
        reproduce("--time-limit=2e-9", made=True, outcome="time_limit")
        self.assertEqual(self.claims()["e/few"]["verdict"], "not-run")
        for options in ("--time-limit=2e-9", "--time-limit=1e-9", "--collect"):
            reproduce(options, made=False, outcome="time_limit")
        reproduce("--time-limit=3e-9", made=True, outcome="time_limit")
        reproduce(made=True, outcome="crashed", stuck="crash")
        reproduce("--time-limit=1e6", made=True, outcome="converged")
        reproduce("--time-limit=1e-9", made=False, outcome="converged")
        self.assertEqual(len(list(self.folder.glob("out/runs/bar-*"))), 1)

    def test_a_part_of_a_run_is_labelled_as_one(self):
        self.write(
            "e.yaml",
            "scene: bar\nset: {n: 1, duration: 1e5}\ngrid: {solver: ppn}\ncpu_minutes: 6000\n"
            "snapshots: {start: {caption: Start, time: first}, end: {caption: End}}\n",
        )
        self.ppn("reproduce", "e.yaml", "--time-limit=0.5", "--out=out", status=1)
        captions = [row["caption"] for row in read_csv(self.folder / "out/tables/e-snapshots.csv")]
        self.assertEqual(captions, ["Start", "End (run cut short)"])
        steps = int(read_csv(self.folder / "out/tables/e.csv")[0]["steps"])
        self.assertIn(f"after step {steps:,}" if steps else "time limit", (self.folder / "out/figures/e.svg").read_text())
        page = (self.folder / "out/report.html").read_text()
        for text in ("partly run", "Not run to the end: 1 of 1", "Part of a run", "100 CPU-hours", "--slurm"):
            self.assertIn(text, page)
        self.assertNotIn("1 failed", page)

    def test_check_fails_the_case(self):
        self.write("b.csv", "scene,settings,solver\nbar,n=1,pn\n")
        done = self.ppn("check", "--baseline=b.csv", "--update", "--seeds=2", "--time-limit=1e-9", status=1)
        self.assertIn("FAILED bar pn: the time limit", done.stdout)

    def test_a_limit_is_a_positive_number(self):
        for text in ("0", "-1", "nan", "1,5", "10m"):
            self.refused("run", "bar", f"--time-limit={text}", saying="--time-limit must be")
