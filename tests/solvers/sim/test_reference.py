"""Final states against those of STARK, the simulator of the paper's authors.

PPN_TEST_REFERENCE names a folder with states.csv. Each of its rows has a `scene`, its `settings`, a
`limit_m` and a `file`: a row for each vertex (at rest, then in the end), or for each time step (the
time, then the centroid).
"""

import os
import unittest
from pathlib import Path

import meshio
import numpy as np
from ppn_test import SANITIZED, PpnTest, read_csv

REFERENCE = os.environ.get("PPN_TEST_REFERENCE")
DATA = os.environ.get("PPN_DATA")


@unittest.skipIf(SANITIZED, "these runs take no other code path, and would take minutes")
@unittest.skipUnless(REFERENCE and DATA, "PPN_TEST_REFERENCE and PPN_DATA are not both set")
class Reference(PpnTest):
    def vertices_in_order_of(self, rest):
        mesh = meshio.read(self.folder / "out/final.vtu")
        ours = mesh.point_data["rest_position"]
        order = [np.abs(ours - point).sum(axis=1).argmin() for point in rest]
        self.assertEqual(sorted(order), list(range(len(ours))))
        np.testing.assert_allclose(ours[order], rest, atol=1e-6)
        return mesh.points[order]

    def centroids(self):
        steps = read_csv(self.folder / "out/steps.csv")
        return np.array([[step[f"centroid_{axis}"] for axis in "xyz"] for step in steps], float)

    def test_every_state_is_within_its_limit(self):
        cases = read_csv(Path(REFERENCE, "states.csv"))
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(case["file"]):
                words = [*case["settings"].split(), "tolerance=1e-5"]
                armadillo = str(Path(DATA, "armadillo_4k.node"))
                options = [f"--set={word.replace('ARMADILLO', armadillo)}" for word in words]
                self.run_scene(case["scene"], *options, "--solver", "ppn:cg_tolerance=1e-8")

                table = np.genfromtxt(Path(REFERENCE, case["file"]), delimiter=",", skip_header=1)
                leading, theirs = table[:, :-3], table[:, -3:]
                ours = self.vertices_in_order_of(leading) if leading.shape[1] == 3 else self.centroids()
                self.assertEqual(ours.shape, theirs.shape)
                miss = np.linalg.norm(ours - theirs, axis=1).max()
                print(f"{case['file']}: {miss:.1e} m from STARK's")
                self.assertLess(miss, float(case["limit_m"]))
