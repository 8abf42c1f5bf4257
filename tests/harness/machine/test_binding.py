"""Sites set OMP_PROC_BIND and its like for everyone. Every thread still gets all allowed cores."""

import os
import unittest
from pathlib import Path

from harness_test import SMALL_BAR, GridTest, plugin
from ppn_test import PPN, read_csv

ALLOWED = os.sched_getaffinity(0)
BINDINGS = (
    {"OMP_PROC_BIND": "true"},
    {"OMP_PLACES": "cores"},
    {"OMP_PROC_BIND": "spread", "OMP_PLACES": "threads"},
    {"GOMP_CPU_AFFINITY": " ".join(map(str, ALLOWED))},
)


@unittest.skipIf(len(ALLOWED) < 2, "needs two cores")
class Binding(GridTest):
    def masks_while_held(self, command, env, **options):
        """The cores of each thread of the process that runs held:countdown=1."""
        self.write("hold-1", "")
        held = self.write("held-1", "")
        process = self.start(*command, env=env, **options)
        self.wait_until(lambda: held.read_text() or process.poll() is not None, "a run is held")
        self.assertIsNone(process.poll())
        threads = Path("/proc", held.read_text().strip(), "task").iterdir()
        masks = [os.sched_getaffinity(int(thread.name)) for thread in threads]
        process.kill()
        process.wait()
        return masks

    def held_run(self):
        solver = ("--plugin", plugin("held"), "--solver", "held:countdown=1")
        return [PPN, "run", "bar", *SMALL_BAR, *solver, "--threads", 2, "--out", "out"]

    def test_the_threads_of_a_run(self):
        for binding in BINDINGS:
            with self.subTest(binding):
                self.assertEqual(self.masks_while_held(self.held_run(), binding)[:2], [ALLOWED] * 2)

    def test_the_workers_of_a_pool(self):
        self.write_experiment(["held:countdown=1"])
        self.assertEqual(self.masks_while_held(self.command(), BINDINGS[2])[0], ALLOWED)

    def test_a_pool_has_as_many_workers_as_without(self):
        self.write("gnuplot", '#!/bin/sh\nfor last; do :; done\necho "</svg> %%EOF IEND" >"$last"\n').chmod(0o755)
        jobs = []
        for out, binding in (("free", {}), ("bound", BINDINGS[2])):
            self.call(*self.command(out=out), env={**binding, "PATH": self.folder})
            jobs.append(read_csv(self.folder / out / "tables/grid.csv")[0]["jobs"])
        self.assertEqual(*jobs)

    def test_no_core_is_taken_that_the_mask_leaves_out(self):
        one = {max(ALLOWED)}
        masked = self.masks_while_held(
            self.held_run(), BINDINGS[2], preexec_fn=lambda: os.sched_setaffinity(0, one)
        )
        self.assertEqual(masked[:2], [one] * 2)
