"""The reconstructed scenes do what the paper says of them."""

import unittest

import numpy as np
from ppn_test import SANITIZED, settings
from simulation_test import SimulationTest


@unittest.skipIf(SANITIZED, "other tests take the same code paths")
class AsDescribed(SimulationTest):
    def test_the_armadillos_fall_from_rest_at_every_scale(self):
        for scale in ("quick", "medium", "paper"):
            with self.subTest(scale):
                self.run_scene("drop", "--scale", scale, *settings(mesh="stand-in", copies=1, duration="2 * dt"))
                # Backward Euler falls by k g dt² in step k.
                self.assertAlmostEqual(np.diff(self.steps("centroid_z"))[0], -2 * 9.81 / 300**2, delta=1e-5)

    def pins_miss(self, **values):
        """The warnings, and the pinned vertices' largest distance from their script."""
        summary = self.run_scene("uturn", *settings(speed=240, duration=0.1, **values))
        final = self.final()
        rest = final.point_data["rest_position"]
        pinned = np.abs(rest[:, 0]) > 0.925 - 1e-6
        x, y, z = rest[pinned].T
        turned = (y + 1j * z) * np.exp(-1j * np.sign(x) * np.radians(24))
        targets = np.column_stack([x, turned.real, turned.imag])
        return summary["warnings"], np.linalg.norm(final.points[pinned] - targets, axis=1).max()

    def test_the_pins_of_the_uturn_hold_hard_rods(self):
        for hard in ({"young_a": 1e10}, {"young_b": 1e10}, {"young_a": 1e10, "young_b": 1e10}):
            with self.subTest(hard):
                warnings, miss = self.pins_miss(**hard)
                self.assertEqual(warnings, "")
                self.assertLess(miss, 0.2e-3)

    def test_a_stated_pin_stiffness_is_kept(self):
        warnings, miss = self.pins_miss(young_a=1e10, young_b=1e10, pin_stiffness=1e7)
        self.assertEqual(warnings, "target_missed")
        self.assertGreater(miss, 1e-3)

    def test_the_sphere_keeps_rolling(self):
        # The coarse ball, which is caught sooner than the paper's, for half the paper's time.
        self.run_scene("sphere", "--solver", "ppn:validate=false", *settings(duration=6, tolerance=1e-4))
        self.assertGreater(30 * np.diff(self.steps("centroid_x")).min(), 0.05)
