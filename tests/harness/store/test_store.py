"""Long runs are safe: kills, crashes, full disks and rivals cost no finished run."""

import json
import os
import shutil
import signal

from harness_test import BAR_TEXT, GridTest, allow_ctrl_c, is_running, limit_files_to_4_kb, plugin
from ppn_test import SOURCE, PpnTest, read_csv


class Resuming(GridTest):
    def test_killed_twice_it_gives_the_counts_of_an_undisturbed_call(self):
        process, worker = self.start_and_hold(1)
        process.kill()
        process.wait()
        self.wait_until(lambda: not is_running(worker), "the orphaned worker has died")
        first = self.finished()
        self.assertEqual(len(first), 1)
        self.let_go(1)

        process, worker = self.start_and_hold(2, start_new_session=True, preexec_fn=allow_ctrl_c)
        os.killpg(process.pid, signal.SIGINT)  # as a terminal does
        self.let_go(2)
        self.assertEqual(process.wait(), -signal.SIGINT)
        self.assertFalse(is_running(worker))
        second = self.finished()
        self.assertEqual(len(second), 3)
        self.assertLessEqual(first.items(), second.items())

        left = self.call(*self.command("--dry-run")).stdout
        self.assertRegex(left, r"^bar .* held:countdown=2\n$")
        self.call(*self.command())
        self.assertLessEqual(second.items(), self.finished().items())
        self.assertEqual(self.table(), self.undisturbed())
        self.assertEqual(list((self.folder / "out/runs/.work").iterdir()), [])

    def test_a_run_goes_on_after_a_crash_and_under_a_longer_time_limit(self):
        self.without_drawing()
        self.write_experiment(("pn:line_search=raising",))
        command = self.command(loading="raising")
        for cue in (f"60 {signal.SIGTERM:d}", f"90 {signal.SIGKILL:d}"):
            self.write("signal", cue)
            self.call(*command, status=1)
            self.assertEqual(self.statuses(), ["crashed"])
        self.call(*command, "--time-limit=1e-6", status=1)
        (row,) = self.table()
        self.assertEqual(row["status"], "time_limit")
        self.assertGreater(int(row["steps"]), 0)
        self.call(*command)
        run = self.folder / "out/runs" / row["run"]
        sittings = json.loads((run / "run.json").read_text())["sittings"]
        self.assertEqual((sittings[-1]["from_step"], sittings[-1]["build"]), (int(row["steps"]), row["build"]))
        self.assertEqual(list(run.glob(".*")) + list(run.glob("checkpoints")), [])
        self.call(*self.command(loading="raising", out="undisturbed"))
        self.assertEqual(self.table(), self.table("undisturbed"))

    def test_a_second_call_on_the_folder_is_refused(self):
        process, _ = self.start_and_hold(1)
        self.assertIn("another ppn is working in out", self.call(*self.command(), status=2).stderr)
        self.let_go(1)
        self.assertEqual(process.wait(), 0)
        self.assertEqual(self.statuses(), ["converged"] * 4)

    def test_a_crash_costs_one_row_and_is_tried_again(self):
        self.write_experiment(("pn", "crash", "ppn"))
        command = self.command("--jobs", 2, loading="crash")
        self.assertIn("crashed (Aborted)", self.call(*command, status=1).stderr)
        self.assertEqual(self.statuses(), ["converged", "crashed", "converged"])
        self.write("mended", "")
        self.assertIn("1 of 3 runs to make", self.call(*command).stderr)

    def test_runs_that_do_not_fit_the_disk_are_no_results(self):
        self.write_experiment(("ppn",))
        self.call(*self.command())
        kept = self.finished()
        self.write_experiment()
        done = self.call(*self.command(), preexec_fn=limit_files_to_4_kb, status=None)
        self.assertIn(done.returncode, (1, 2))
        self.assertIn("cannot write", done.stderr)
        self.assertEqual(self.finished(), kept)
        self.call(*self.command())
        self.assertEqual(self.table(), self.undisturbed())

    def test_a_damaged_run_is_made_again(self):
        self.call(*self.command())
        first, second = sorted((self.folder / "out/runs").glob("bar-*"))[:2]
        (first / "summary.csv").write_text((first / "summary.csv").read_text()[:400])
        (second / "final.vtu").unlink()
        self.assertIn("2 of 4 runs to make", self.call(*self.command()).stderr)

    def test_a_newer_store_is_refused(self):
        self.write("out/runs/.format_version", "2\n")
        self.assertIn("format_version 2", self.call(*self.command(), status=2).stderr)


class Keys(PpnTest):
    def measure(self, cases, *arguments, **options):
        """Runs each case with two seeds, and returns what was said on stderr."""
        self.write("b.csv", "\n".join(["scene,settings,solver", *cases]))
        update = ("check", "--baseline=b.csv", "--update", "--seeds=2", "--out=o")
        return self.ppn(*update, *arguments, **options).stderr

    def test_the_key_follows_content_and_not_spelling(self):
        shutil.copy(plugin("held"), self.folder / "mine.so")
        (self.folder / "mine.yaml").symlink_to(self.write("elsewhere/theirs.yaml", BAR_TEXT))
        cases = ["mine.yaml,n=1 duration=0.1,held", "bar,n=1 duration=0.1,pn"]
        respelt = ["./mine.yaml,duration=1/10 n=1,held", "BAR,n=1 duration=.1,pn:linear=pcg"]
        self.assertIn("4 of 4 runs", self.measure(cases, "--plugin=mine.so"))
        self.assertIn("0 of 4 runs", self.measure(respelt, "--plugin", plugin("held"), "--threads=2"))
        self.write("mine.so", plugin("held").read_bytes() + b"\0")
        self.assertIn("2 of 4 runs", self.measure(cases, "--plugin=mine.so"))
        self.write("mine.yaml", BAR_TEXT.replace("0.1 * t", "0.2 * t"))
        self.assertIn("2 of 4 runs", self.measure(cases, "--plugin=mine.so"))

    def test_the_builds_digest_follows_solver_code_and_flags_but_no_plot(self):
        def digest(flags="-O3"):
            script = SOURCE / "harness/machine/build_info.cmake"
            self.call("cmake", f"-DSOURCE={self.folder}", "-DOUTPUT=o.c", f"-DFLAGS={flags}", "-P", script)
            return (self.folder / "o.c").read_text().split('"')[-4]

        self.write("solvers/newton/ppn.c", "int a;")
        first = digest()
        for name in ("plots/bars.gp", "harness/study/report/report.c", "docs/method.md"):
            self.write(name, "edited")
        self.assertEqual(digest(), first)
        self.assertNotEqual(digest("-O2"), first)
        self.write("solvers/newton/ppn.c", "int b;")
        self.assertNotEqual(digest(), first)

    def test_the_longest_run_goes_first_and_jobs_fit_the_cores(self):
        cases = ["bar,n=1 duration=0.1,pn", "bar,n=2 duration=0.1,pn"]
        self.assertRegex(self.measure(cases, env={"OMP_NUM_THREADS": 1}), r"\[1/4\] bar.* n=2")
        rows = [read_csv(path)[0] for path in self.folder.glob("o/runs/bar-*/summary.csv")]
        self.assertEqual({(row["jobs"], row["threads"]) for row in rows}, {("1", "1")})
