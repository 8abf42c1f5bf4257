"""Under the paper's model, ordinary scenes give the right answer, or a warning whose remedy works."""

import json
import re
import resource

import meshio
import numpy as np
from ppn_test import SANITIZED, SOURCE, settings
from simulation_test import WEIGHTLESS, SimulationTest

CUBE = """
bodies:
  - {name: cube, box: {size: 0.05, cells: 2}, young: 1e6, transform: {base: [0, 0, 0.5]}}
  - {floor: {}}
"""
SHEET = """
parameters: {duration: 0.4}
bodies:
  - {sheet: {size: 0.5, cells: 8}, transform: {base: [0, 0, 0.005]}}
  - {kind: obstacle, box: {size: 1}, transform: {center: [0, 0, -0.5]}}
"""
STEEL_BAR = """
quasistatic: true
contact: false
gravity: [0, 0, 0]
parameters: {dt: 1, tolerance: 1e-7}
bodies:
  - name: bar
    box: {size: [1, 0.1, 0.1], cells: [10, 2, 2]}
    young: 2e11
    poisson: 0
    pins:
      - {where: x == x_min, STATED}
      - {where: x == x_max, motion: {translate: [0.01 * t, 0, 0]}, STATED}
"""
CONVEYOR = """
parameters: {duration: 2}
bodies:
  - {name: crate, box: {size: 1, cells: 2}, young: 1e7, transform: {base: [0, 0, 0.001]}}
  - {name: belt, floor: {}, motion: {translate: [0.1 * t, 0, 0]}, STATED}
contact:
  - {between: [crate, belt], friction: 0.5}
"""
PLATE = """
bodies:
  - {name: block, box: {size: 0.2, cells: 2}, MATERIAL, transform: {base: [0, 0, 0.001]}}
  - {name: floor, floor: {}}
  - name: plate
    kind: obstacle
    box: {size: [0.5, 0.5, 0.05]}
    transform: {base: [0, 0, 0.202]}
    motion: {translate: [0, 0, -0.02 * t]}
contact:
  - {between: [block, floor], friction: 0.5}
  - {between: [block, plate], friction: 0.5}
"""
INCLINE = """
parameters: {dt: 1e-3, duration: 2}
gravity: [9.81 / sqrt(5), 0, -2 * 9.81 / sqrt(5)]
bodies:
  - {name: block, box: {size: [0.2, 0.2, 0.05]}, young: 1e8, transform: {base: [0, 0, 0.00077]}}
  - {name: slope, floor: {}}
contact:
  - {between: [block, slope], friction: 0.45}
"""
LIGHT_BLOCK = """
parameters: {dt: 0.025}
gravity: [1.5, 0, -9.81]
bodies:
  - {name: block, box: {size: [0.008, 0.008, 0.003]}, density: 400, transform: {base: [0, 0, 0.00072]}}
  - {name: slope, floor: {}}
contact:
  - {between: [block, slope], friction: 0.05}
"""
CANTILEVER = """
quasistatic: true
contact: false
parameters: {dt: 1}
bodies:
  - box: {size: [1, 0.05, 0.05], cells: [40, 2, 2]}
    young: 2e11
    poisson: 0.3
    density: 7850
    pins: [{where: x == x_min, STATED}]
"""
SMALL_PARTS = (
    "box: {size: [0.004, 0.002, 0.002], cells: [6, 3, 3]}",
    "box: {size: [0.05, 0.05, 0.0005], cells: [4, 4, 1]}",
    "box: {size: [0.05, 0.05, 1e-6], cells: [4, 4, 1]}",  # as narrow as a seam
    "sheet: {size: 0.003, cells: 6}",
)


def stating(text, stiffness=None):
    return text.replace(", STATED", f", stiffness: {stiffness}" if stiffness else "")


class Case(SimulationTest):
    def run_text(self, text, *arguments, **options):
        return super().run_text("model: paper\n" + text, *arguments, **options)

    def right(self, text, *arguments):
        self.assertEqual(self.run_text(text, "--strict", *arguments)["warnings"], "")
        return self.final()

    def warned(self, code, text, *arguments):
        """The line of the run's one warning."""
        self.assertEqual(self.run_text(text, *arguments)["warnings"], code)
        return json.loads((self.folder / "out/run.json").read_text())["warnings"][0]["message"]

    def remedied(self, code, text):
        """Runs again with the setting that the warning names."""
        return self.right(text, "--set", re.search(r"set (\w+=[\w.-]+)", self.warned(code, text))[1])


class Tunnelling(Case):
    def test_what_is_dropped_comes_to_rest_a_millimetre_up(self):
        for text in (CUBE, SHEET, CUBE.replace("young: 1e6", "kind: rigid")):
            self.assertTrue(0.8e-3 < self.right(text).points[:, 2].min() < 1e-3)

    def test_the_papers_filter_lets_it_through_and_says_so(self):
        line = self.warned("tunnelling", CUBE, *settings(step_filter="intersection"))
        self.assertRegex(line, r"'cube' passed through 'floor' in step 10, and 0.1 m beyond.*step_filter=ccd")
        self.warned("tunnelling", SHEET, *settings(step_filter="intersection"))

    def test_a_cloth_stays_on_a_line_though_no_vertex_would_cross(self):
        text = (
            "parameters: {duration: 0.1}\nbodies:\n"
            "  - {sheet: {size: 0.6, cells: 3}, transform: {base: [0, 0, 0.004]}}\n"
            "  - {kind: obstacle, rod: {radius: 0.002, length: 2, cells: 1}}"
        )
        self.warned("tunnelling", text, *settings(step_filter="intersection", duration=1 / 30))
        self.assertGreater(self.right(text, *settings(duration=1 / 30)).points[:, 2].max(), -0.005)

    def test_a_flap_does_not_fall_through_its_own_cloth(self):
        # A strip that lies on three pinned rows, with its narrow last two folded back over them.
        rows = [(0, 0, 0.3), (0.15, 0, 0.3), (0.3, 0, 0.3), (0.25, 0.004, 0.1), (0.1, 0.004, 0.1)]
        self.write(
            "fold.obj",
            "".join(f"v {x} {side * half} {z}\n" for x, z, half in rows for side in (-1, 1))
            + "".join(f"f {i} {i + 1} {i + 3} {i + 2}\n" for i in (1, 3, 5, 7)),
        )
        text = "parameters: {duration: 0.1}\nbodies: [{mesh: fold.obj, kind: cloth, pins: [{where: z == 0}]}]"
        self.warned("tunnelling", text, *settings(step_filter="intersection"))
        self.assertGreater(self.right(text).points[-4:, 2].min(), 0)

    def test_sliding_around_a_corner_is_no_passage_and_keeps_its_counts(self):
        for body in ("box: {size: 0.1, cells: 2}, young: 1e6", "sheet: {size: 0.2, cells: 4}"):
            text = (
                f"parameters: {{dt: 0.02, duration: 0.6}}\nbodies:\n"
                f"  - {{{body}, velocity: [1, 0, 0], transform: {{base: [0, 0, 0.0009]}}}}\n"
                "  - {name: table, kind: obstacle, box: {size: 0.5}, transform: {center: [0, 0, -0.25]}}"
            )
            finals = [self.right(text, *settings(step_filter=name)) for name in ("auto", "intersection")]
            np.testing.assert_array_equal(finals[0].points, finals[1].points)
            self.assertLess(finals[0].points[:, 2].max(), 0)


class Scripts(Case):
    def test_pins_stretch_steel(self):
        points = self.right(stating(STEEL_BAR)).points
        self.assertAlmostEqual(np.ptp(points[:, 0]), 1.01, delta=1e-4)
        self.assertAlmostEqual(self.steps("elastic_energy")[-1], 1e5, delta=3e3)

    def test_a_stated_stiffness_is_kept(self):
        line = self.warned("target_missed", stating(STEEL_BAR, "1e7"))
        self.assertRegex(line, r"a pin of 'bar' was 0.0049 m off its script in step 1")
        self.assertAlmostEqual(np.ptp(self.final().points[:, 0]), 1.00023, delta=2e-5)
        self.right(stating(STEEL_BAR, re.search(r"one of (\S+)", line)[1]))

    def test_a_conveyor_carries_a_tonne(self):
        final = self.right(stating(CONVEYOR))
        self.assertLess(abs(final.points[:, 2].min()), 2e-3)
        self.assertAlmostEqual(self.steps("centroid_x")[-1], 0.2, delta=0.01)
        self.assertIn("'belt' was 0.", self.warned("target_missed", stating(CONVEYOR, "1e7")))

    def test_a_plate_squeezes_a_stiff_block(self):
        height = np.ptp(self.right(PLATE.replace("MATERIAL", "young: 1e9")).points[:, 2])
        self.assertTrue(0.180 < height < 0.183, height)

    def test_a_script_that_cannot_be_followed_is_warned_of(self):
        line = self.warned("target_missed", PLATE.replace("MATERIAL", "kind: rigid"), *settings(duration=0.4))
        self.assertIn("no stiffness helps", line)

    def test_an_obstacle_keeps_up_in_short_steps(self):
        text = WEIGHTLESS + (
            "parameters: {dt: 1e-5, duration: 2e-4}\nbodies:\n"
            "  - {kind: rigid, box: {size: 0.1}, transform: {base: [0, 0, 0.001]}}\n"
            "  - {floor: {}, motion: {translate: [0, 0, 50 * t]}}"
        )
        self.assertGreater(self.right(text).points[:, 2].min(), 0.0095)


class SmallBodies(Case):
    def test_without_a_load_they_keep_their_shape(self):
        for part in SMALL_PARTS:
            final = self.right(WEIGHTLESS + f"bodies: [{{{part}}}]", *settings(duration=0.1))
            np.testing.assert_array_equal(final.points, final.point_data["rest_position"])

    def test_a_stated_distance_is_kept(self):
        text = WEIGHTLESS + f"parameters: {{duration: 0.1}}\ncontact_distance: 1e-3\nbodies: [{{{SMALL_PARTS[1]}}}]"
        line = self.warned("contact_at_rest", text, "--solver=ppn:linear=llt")
        self.assertIn("'box' has surfaces 0.0005 m apart", line)
        self.right(text.replace("1e-3", line.split()[-1]))

    def test_a_thin_plate_lands_and_stays_as_thick(self):
        final = self.right(f"bodies: [{{{SMALL_PARTS[1]}, transform: {{base: [0, 0, 0.01]}}}}, floor: {{}}]")
        self.assertAlmostEqual(np.ptp(final.points[:, 2]), 5e-4, delta=1e-6)
        self.assertGreater(final.points[:, 2].min(), 0)

    def test_a_seam_is_refused_with_a_place_and_the_remedy(self):
        corners = np.array([[0, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 0], [1, 1, 1]])
        for gap, scale in ((0, 1), (0, 0.7), (1e-6, 1), (1e-6, 0.7)):
            points = np.vstack([corners, corners * [-1, scale, scale] - [gap, 0, 0]]) + [2, 0, 0]
            self.write("two.node", "10 3 0 0\n" + "".join(f"{i} {x} {y} {z}\n" for i, (x, y, z) in enumerate(points)))
            self.write("two.ele", "4 4 0\n0 0 1 2 3\n1 1 2 3 4\n2 5 6 7 8\n3 6 7 8 9\n")
            text = WEIGHTLESS + "bodies: [{name: part, mesh: two.node}]"
            message = self.refused("run", self.write("a.yaml", text), saying=["'part'", "seam", "BooleanFragments"])
            x, y, z = map(float, re.search(r"at \((\S+), (\S+), (\S+)\)", message).groups())
            self.assertTrue(abs(x - 2) < 1e-5 and min(y, z) >= 0 and y + z <= 1, message)
            self.assertIn(self.warned("contact_at_rest", text + "\ncontact: false"), message)
        self.right(text + "\ncontact_distance: 1e-7")

    def test_copies_in_one_place_are_refused_before_their_pairs_fill_the_memory(self):
        def cap():
            if not SANITIZED:
                resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

        for body in ("box: {size: 1}", "ball: {radius: 1}, transform: {translate: [1e-3 * i, 0, 0]}", "box: {size: 1}, transform: {scale: 1 + i}"):
            scene = self.write("a.yaml", f"bodies: [{{name: b, copies: 300, {body}}}]")
            self.assertRegex(self.refused("run", scene, "--threads=1", preexec_fn=cap), r"'b\[\d+\]' and 'b\[\d+\]' touch or overlap")

    def test_a_crack_within_one_piece_is_a_seam_and_a_sliver_is_not(self):
        self.run_text(WEIGHTLESS + "bodies: [{box: {size: 1, cells: 4}}]", *settings(duration=1 / 30))
        mesh = self.final()
        points, cells = mesh.points, mesh.cells_dict["tetra"]
        # The cells to the right of x = 0 get their own vertices there, but for the bottom row.
        split = np.flatnonzero((points[:, 0] == 0) & (points[:, 2] > -0.5))
        renumbered = np.arange(len(points))
        renumbered[split] = len(points) + np.arange(len(split))
        cracked = np.where(points[cells].mean(axis=1)[:, :1] > 0, renumbered[cells], cells)
        meshio.write_points_cells(self.folder / "a.vtu", np.vstack([points, points[split] + [1e-6, 0, 0]]), {"tetra": cracked})
        text = WEIGHTLESS + "bodies: [{mesh: a.vtu}]"
        self.refused("run", self.write("a.yaml", text), saying="seam 1e-06 m wide")

        points[(points == [0, 0, 0.5]).all(axis=1)] += [0.125 - 1e-6, 0.125 - 1e-6, 0]
        meshio.write_points_cells(self.folder / "a.vtu", points, {"tetra": cells})
        np.testing.assert_array_equal(self.right(text).points, points)


class SlowMotion(Case):
    def test_a_block_slides_down_an_incline(self):
        line = self.warned("motion_below_tolerance", INCLINE)
        self.assertRegex(line, r"'block' is about 0.8\d m off by step 2000.*set tolerance=1e-06")
        self.right(INCLINE, *settings(tolerance=1e-6))
        self.assertAlmostEqual(self.steps("centroid_x")[-1], 0.877, delta=0.026)

    def test_a_light_block_is_not_held_by_forces_that_were_never_resolved(self):
        self.remedied("motion_below_tolerance", LIGHT_BLOCK)
        self.assertAlmostEqual(self.steps("centroid_x")[-1], (1.5 - 0.05 * 9.81) / 2, delta=0.05)

    def test_a_steel_beam_sags(self):
        for stiffness in ("1e14", None):
            final = self.remedied("motion_below_tolerance", stating(CANTILEVER, stiffness))
            self.assertAlmostEqual(final.points[:, 2].min() + 0.025, -0.14e-3, delta=5e-6)

    def test_the_papers_ball_stops_early_at_a_coarse_tolerance(self):
        ways = {}
        for tolerance, code in ((0.1, "motion_below_tolerance"), (1e-3, "")):
            self.assertEqual(self.run_scene("sphere", *settings(tolerance=tolerance))["warnings"], code)
            ways[tolerance] = self.steps("centroid_x")[-1]
        self.assertLess(ways[0.1], 0.9 * ways[1e-3])

    def test_a_fall_in_short_steps(self):
        self.remedied("motion_below_tolerance", "parameters: {dt: 5e-5, duration: 0.02}\nbodies: [{box: {size: 0.1}}]")
        self.assertAlmostEqual(self.steps("centroid_z")[-1], -9.81 * 0.02**2 / 2, delta=1e-5)


class Spin(Case):
    def test_a_rigid_plate_keeps_its_angular_momentum_and_energy(self):
        inertia = np.diag([0.2**2 + 0.05**2, 0.3**2 + 0.05**2, 0.3**2 + 0.2**2])
        for dt in (0.002, 0.1):
            final = self.right(
                WEIGHTLESS + f"parameters: {{dt: {dt}, duration: 0.5}}\n"
                "bodies: [{kind: rigid, box: {size: [0.3, 0.2, 0.05]}, spin: [200, 200, 0]}]"
            )
            rotation = np.linalg.lstsq(final.point_data["rest_position"], final.points, rcond=None)[0].T
            swirl = np.linalg.lstsq(final.points, final.point_data["velocity"], rcond=None)[0].T
            spin = [swirl[2, 1], swirl[0, 2], swirl[1, 0]]
            momentum = rotation @ inertia @ rotation.T @ spin
            np.testing.assert_allclose(momentum, inertia @ np.radians([200, 200, 0]), atol=1e-9)
            np.testing.assert_allclose(self.steps("kinetic_energy"), self.steps("kinetic_energy")[0], rtol=1e-9)

    def test_a_soft_body_is_braked_by_long_steps(self):
        text = WEIGHTLESS + "parameters: {duration: 0.3}\nbodies: [{box: {size: 0.3}, young: 1e7, spin: [0, 0, 360]}]"
        self.remedied("spin_damped", text)
        energy = self.steps("kinetic_energy")
        self.assertGreater(energy[-1] / energy[0], 0.9)

    def test_the_loss_that_is_named_is_the_true_one(self):
        text = WEIGHTLESS + "parameters: {duration: 0.3}\nbodies: [{box: {size: 0.3}, young: 1e7, spin: [0, 0, 360]}]"
        self.right(text, *settings(model="accurate", duration=1 / 30))
        first = self.steps("kinetic_energy")[0]
        named = int(re.search(r"lost about (\d+)%", self.warned("spin_damped", text))[1])
        self.assertAlmostEqual(named / 100, 1 - self.steps("kinetic_energy")[-1] / first, delta=0.04)


class Crushing(Case):
    def test_a_solid_that_turns_inside_out(self):
        text = CUBE.replace("young: 1e6", "young: 1e3, poisson: 0.1, density: 1e4")
        self.assertRegex(self.warned("inverted", text, *settings(dt=0.005, duration=0.35)), r"'cube' had \d+ tetrahedra")


class BuiltIn(Case):
    def test_none_warns_at_its_defaults(self):
        for scene in ("bar", "block", "slingshot", "cloth", "press")[: 2 if SANITIZED else None]:
            self.assertEqual(self.run_scene(scene, "--solver=ppn:validate=false")["warnings"], "", scene)

    def test_they_state_the_papers_model(self):
        for path in (SOURCE / "scenes/builtin").glob("*.yaml"):
            text = path.read_text(encoding="utf-8")
            held = len(re.findall(r"where:|\n    motion:", text))
            self.assertGreaterEqual(len(re.findall(r"(?<!_)stiffness: ", text)), held, path.name)
            self.assertIn("\nmodel: paper\n", text)
            self.assertNotIn("contact_distance", text)
            if "contact: false" not in text:
                self.assertIn("step_filter: guarded", text)
