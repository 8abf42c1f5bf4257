"""Unfinished runs are safe where flock does not reach from one node to another."""

import os
import signal
import time
from pathlib import Path

from harness_test import GridTest, is_running
from ppn_test import PPN


class Leases(GridTest):
    def setUp(self):
        super().setUp()
        self.write_experiment(("held:countdown=1",))
        self.without_drawing()
        self.work = self.folder / "out/runs/.work"

    def replace_flock(self, body):
        self.environment.update(self.preloading(f"#include <errno.h>\nint flock(int f, int how) {{ {body} }}"))

    def start_second_worker(self):
        name = next(self.work.glob("*.json")).stem
        return self.start(PPN, "worker", self.work.parent, name, "--threads=1")

    def check_that_a_live_run_is_left_alone(self):
        first, worker = self.start_and_hold(1)
        folder = next(self.work.glob("*.partial"))
        mark = self.write(folder / "mark", "")
        self.call(*self.command("--collect"), status=1)
        self.assertEqual(self.statuses(), ["missing"])
        self.ppn("report", "out")
        second = self.start_second_worker()
        self.assertIn(f"waiting for process {worker} on ", second.stderr.readline())
        self.assertTrue(mark.exists())
        self.let_go(1)
        self.assertEqual((first.wait(), second.wait()), (0, 0))
        self.assertTrue((self.work.parent / folder.stem / "mark").exists())
        self.assertEqual(list(self.work.iterdir()), [])

    def test_where_every_lock_is_granted(self):
        self.replace_flock("return 0;")
        self.check_that_a_live_run_is_left_alone()

    def test_where_there_are_no_locks(self):
        self.replace_flock("errno = ENOSYS; return -1;")
        self.check_that_a_live_run_is_left_alone()

    def suspend(self, process_id):
        os.kill(process_id, signal.SIGSTOP)
        self.wait_until(lambda: ") T " in Path(f"/proc/{process_id}/stat").read_text(), "it stands still")

    def test_a_silent_holder_is_replaced_and_then_publishes_nothing(self):
        self.replace_flock("return 0;")
        first, worker = self.start_and_hold(1)
        self.suspend(worker)
        os.utime(next(self.work.glob("*.lease")), (time.time() - 3600,) * 2)
        second = self.start_second_worker()
        self.wait_until(lambda: (self.folder / "held-1").read_text() == f"{second.pid}\n", "it took over")
        self.suspend(second.pid)
        self.let_go(1)
        os.kill(worker, signal.SIGCONT)
        self.assertIn("another process has taken over", first.communicate()[1])
        self.assertEqual(self.finished(), {})
        second.send_signal(signal.SIGCONT)
        self.assertEqual((second.wait(), len(self.finished())), (0, 1))

    def test_a_dead_runs_checkpoints_outlast_other_commands(self):
        first, worker = self.start_and_hold(1)
        saved = self.write(next(self.work.glob("*.partial")) / "checkpoints/saved", "")
        first.kill()
        first.wait()
        self.wait_until(lambda: not is_running(worker), "the orphaned worker has died")
        self.call(*self.command("--collect"), status=1)
        self.ppn("report", "out")
        self.write_experiment(("pn",))
        self.call(*self.command())
        self.assertTrue(saved.exists())

    def test_a_worker_that_is_told_twice_stops_in_order_and_publishes_nothing(self):
        first, worker = self.start_and_hold(1)

        def pending():
            with open(f"/proc/{worker}/status", encoding="utf-8") as status:
                return any(line.startswith("ShdPnd") and int(line.split()[1], 16) for line in status)

        for _ in range(2):
            os.kill(worker, signal.SIGTERM)
            self.wait_until(lambda: not pending(), "the signal has arrived")
        self.let_go(1)
        self.assertEqual(first.wait(), 1)
        self.assertEqual(self.finished(), {})
        self.assertEqual(len(list(self.work.glob("*.partial/.stopped"))), 1)
