"""What `ppn run` writes, read back by outside readers."""

import json
import os
import pty
import signal
from xml.etree import ElementTree

import meshio
import numpy as np
from harness_test import SMALL_BAR, allow_ctrl_c
from ppn_test import PPN, PpnTest, read_csv, settings

COLUMNS = """scene solver status dofs steps newton_iterations cg_iterations failed_solves
    line_search_halvings hessians projected_hessians projected_share validation_rejections seconds
    seconds_evaluate seconds_assemble seconds_project seconds_solve seconds_collide
    seconds_line_search seconds_validate""".split()


class Outputs(PpnTest):
    def test_the_threads_on_record_are_those_that_the_run_had(self):
        done = self.ppn("run", "bar", *settings(n=1, duration=0.05), "--threads", 2, env={"OMP_THREAD_LIMIT": 1})
        self.assertIn("\nthreads: 1\n", done.stdout)

    def test_the_tables_agree_with_each_other(self):
        summary = self.run_scene("bar", *SMALL_BAR, "--solver", "ppn:validate=false")
        steps = read_csv(self.folder / "out/steps.csv")
        iterations = read_csv(self.folder / "out/iterations.csv")
        self.assertEqual(list(summary)[: len(COLUMNS)], COLUMNS)
        self.assertEqual((summary["status"], summary["dofs"]), ("converged", str(3 * (20 + 4))))
        self.assertEqual([row["step"] for row in steps], [str(k) for k in range(1, 10)])
        self.assertAlmostEqual(float(steps[-1]["time"]), 0.3)
        for column in ("cg_iterations", "failed_solves", "hessians", "projected_hessians"):
            self.assertGreater(int(summary[column]), 0)
            for table in (steps, iterations):
                self.assertEqual(sum(int(row[column]) for row in table), int(summary[column]))
        applied = sum(float(row["step_length"]) > 0 for row in iterations)
        self.assertEqual(applied, int(summary["newton_iterations"]))
        share = int(summary["projected_hessians"]) / int(summary["hessians"])
        self.assertEqual(float(summary["projected_share"]), share)

    def test_the_final_state_is_that_of_free_fall(self):
        self.run_scene("block", *settings(n=1, height=1, duration=0.1, tolerance=1e-7))
        mesh = meshio.read(self.folder / "out/final.vtu")
        self.assertEqual({cells.type: len(cells) for cells in mesh.cells}, {"tetra": 12})
        # Ten steps of backward Euler fall by g dt² (1 + 2 + ... + 10).
        moved = mesh.points - mesh.point_data["rest_position"]
        np.testing.assert_allclose(moved, [[0.1, 0, -9.81e-4 * 55]] * 9, atol=1e-7)
        np.testing.assert_allclose(mesh.point_data["velocity"], [[1, 0, -0.981]] * 9, atol=1e-6)
        last = read_csv(self.folder / "out/steps.csv")[-1]
        centroid = [float(last[f"centroid_{axis}"]) for axis in "xyz"]
        np.testing.assert_allclose(centroid, mesh.points.mean(axis=0), atol=1e-12)

    def test_frames_hold_the_obstacles_and_replace_earlier_ones(self):
        self.run_scene("block", *settings(n=1, duration=0.05), "--frames")
        self.run_scene("block", *settings(n=1, duration=0.02), "--frames")
        listed = ElementTree.parse(self.folder / "out/frames.pvd").findall(".//DataSet")
        self.assertEqual([float(frame.get("timestep")) for frame in listed], [0, 0.01, 0.02])
        self.assertEqual(len(list((self.folder / "out/frames").iterdir())), 3)
        last = meshio.read(self.folder / "out" / listed[-1].get("file"))
        self.assertEqual({cells.type for cells in last.cells}, {"tetra", "triangle"})

    def test_the_record_has_the_whole_configuration(self):
        self.run_scene("bar", *SMALL_BAR, "--set", "dt=1/20", "--solver", "ppn:beta=inf")
        record = json.loads((self.folder / "out/run.json").read_text())
        self.assertEqual(record["format_version"], 1)
        self.assertEqual(record["scene"]["parameters"]["dt"], 0.05)
        self.assertEqual(record["scene"]["parameters"]["poisson"], 0.4)
        self.assertEqual(record["solver"]["options"]["beta"], "inf")
        self.assertEqual(record["solver"]["options"]["alpha"], 0.5)
        self.assertEqual(record["machine"]["threads"], 1)
        self.assertIn(record["machine"]["simd"], ("baseline", "avx2", "avx512"))
        self.assertRegex(record["build"]["libraries"]["cholmod"], r"^\d+\.\d+")

    def test_a_small_scene_takes_one_thread(self):
        self.assertIn("threads: 1\n", self.ppn("run", "bar", *SMALL_BAR).stdout)

    def test_a_run_that_fails_in_its_first_step_still_writes_its_tables(self):
        failing = (*SMALL_BAR, "--set", "max_iterations=1")
        done = self.ppn("run", "bar", *failing, "--out", "o", status=1)
        self.assertRegex(done.stderr, r"step 1 did not converge.*residual was \d")
        self.assertEqual(read_csv(self.folder / "o/summary.csv")[0]["status"], "max_iterations")
        self.assertRegex((self.folder / "o/steps.csv").read_text(), r"^step,time,.*\n$")

    def test_a_refusal_leaves_earlier_results_alone(self):
        self.run_scene("block", *settings(n=1, duration=0.02), "--frames")
        files = [path for path in (self.folder / "out").rglob("*") if path.is_file()]
        before = [path.read_bytes() for path in files]
        self.refused("run", "block", "--set=height=0.04", "--out=out", "--frames", saying="floor")
        self.assertEqual([path.read_bytes() for path in files], before)

    def test_a_terminal_shows_the_iteration_and_ctrl_c_keeps_the_finished_steps(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        endless = settings(n=2, duration=3000, release=3000, speed=10)
        options = {"stderr": terminal, "env": {"TERM": "xterm"}, "preexec_fn": allow_ctrl_c}
        process = self.start(PPN, "run", "bar", *endless, "--out", "out", **options)
        os.close(terminal)
        shown = b""
        while shown.count(b"residual") < 2:
            shown += os.read(screen, 4096)
        self.assertRegex(shown, rb"\r\[[# ]+\] +\d+%.*step \d+/90000, iteration \d+, residual \d")
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), -signal.SIGINT)
        summary = read_csv(self.folder / "out/summary.csv")[0]
        self.assertEqual(summary["status"], "cancelled")
        self.assertEqual(len(read_csv(self.folder / "out/steps.csv")), int(summary["steps"]))
