"""How the pool on this machine starts and stops its workers."""

import os
import signal
from pathlib import Path

from harness_test import GridTest, allow_ctrl_c, is_running


class Stopping(GridTest):
    def setUp(self):
        super().setUp()
        self.write_experiment(("held:countdown=1",))

    def command(self, *options, **keywords):
        return super().command("--checkpoint=7.5", *options, **keywords)

    def interrupt_with_a_frozen_worker(self, signal_number):
        """Returns once the pool has said that it waits."""
        process, worker = self.start_and_hold(1, preexec_fn=allow_ctrl_c)
        os.kill(worker, signal.SIGSTOP)
        state = Path(f"/proc/{worker}/status")
        self.wait_until(lambda: "(stopped)" in state.read_text(), "the worker is frozen")
        process.send_signal(signal_number)
        self.assertTrue(any("Ctrl-C again" in line for line in process.stderr))
        return process, worker

    def test_a_worker_is_asked_to_stop_and_waited_for(self):
        process, worker = self.interrupt_with_a_frozen_worker(signal.SIGTERM)
        self.assertIn("--checkpoint=7.5", Path(f"/proc/{worker}/cmdline").read_text().split("\0"))
        pending = Path(f"/proc/{worker}/status").read_text().split("ShdPnd:")[1].split()[0]
        self.assertEqual(int(pending, 16), 1 << (signal.SIGTERM - 1))
        self.assertIsNone(process.poll())
        self.let_go(1)
        os.kill(worker, signal.SIGCONT)
        self.assertEqual(process.wait(), -signal.SIGTERM)
        self.assertFalse(is_running(worker))
        self.assertEqual(self.finished(), {})

    def test_a_second_ctrl_c_ends_all_at_once(self):
        process, worker = self.interrupt_with_a_frozen_worker(signal.SIGINT)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), -signal.SIGINT)
        self.wait_until(lambda: not is_running(worker), "the worker has died")
