"""Awkward scene files and settings give the clean form's result, and bad ones are refused."""

import hashlib
import unittest

import meshio
from mesh_test import CUBE_POINTS, CUBE_QUADS, CUBE_TETRAHEDRA, MeshTest, little_memory
from ppn_test import SANITIZED, counts, read_csv, settings

SCENE = """# Größe in m
parameters:
  duration: 0.1
bodies:
  - name: cube
    box: {size: 0.5}
    young: 100000
    poisson: 0.4
    pins:
      - where: z == z_max
"""


class Awkward(MeshTest):
    def result(self, scene, *arguments, **options):
        row = self.run_scene(scene, *arguments, **options)
        return counts(row), (self.folder / "out/final.vtu").read_bytes()

    def test_ways_of_writing_a_file(self):
        clean = self.result(self.write("a.yaml", SCENE))
        for content in (
            SCENE.encode("utf-8-sig"),
            SCENE.encode("utf-16"),
            ("\ufeff" + SCENE).encode("utf-16-be"),
            (SCENE + "# 90° é\n").encode("cp1252"),
            SCENE.replace("\n", "\r\n"),
            SCENE.replace("100000", "1E5").replace("0.5", ".5"),
            SCENE.replace("100000", "'1e+05'").replace("young", "Young"),
        ):
            self.assertEqual(self.result(self.write("é à/a.yaml", content)), clean)

    def test_ways_of_writing_names_and_settings(self):
        clean = self.result("bar", *settings(n=1, duration=0.1, young=100000))
        awkward = ["--set", "N = 1.0", *settings(Duration="3*dt", young="1E5"), "--solver", "PPN"]
        self.assertEqual(self.result("Bar", *awkward, env={"LC_ALL": "de_DE.UTF-8"}), clean)

    def test_a_mesh_serves_as_every_kind_of_body(self):
        self.save("solid.vtk", [("tetra", CUBE_TETRAHEDRA)])
        self.save("surface.obj", [("quad", [CUBE_QUADS[0][::-1], *CUBE_QUADS[1:]])])
        for mesh, kind, dofs, mass in (
            ("solid.vtk", "solid", 24, 3000),
            ("solid.vtk", "rigid", 6, 3000),
            ("solid.vtk", "cloth", 24, 13),
            ("surface.obj", "rigid", 6, 3000),
            ("surface.obj", "cloth", 24, 13),
        ):
            with self.subTest(mesh=mesh, kind=kind):
                text = (
                    "parameters: {duration: dt, tolerance: 1e-6}\ngravity: [0, 0, 0]\nbodies:\n"
                    f"  - {{mesh: ../{mesh}, kind: {kind}, velocity: [1, 0, 0]}}\n"
                    f"  - {{name: b, mesh: ../{mesh}, kind: obstacle, transform: {{base: [0, 0, 5]}}}}"
                )
                self.assertEqual(self.run_scene(self.write("sub/a.yaml", text))["dofs"], str(dofs))
                energy = float(read_csv(self.folder / "out/steps.csv")[0]["kinetic_energy"])
                self.assertAlmostEqual(energy / (mass / 2), 1, places=4)

    def test_a_mesh_file_is_refined_only_on_request(self):
        self.save("a.vtk", [("tetra", CUBE_TETRAHEDRA)], CUBE_POINTS * [0.5, 1, 0.5])
        one = ["--scale", "paper", *settings(mesh="a.vtk", copies=1, duration="dt")]
        self.run_scene("drop", *one)
        self.assertEqual(len(meshio.read(self.folder / "out/final.vtu").points), 8)

    def test_where_the_armadillo_is_looked_for(self):
        def inputs(**env):
            arguments = settings(copies=1, duration="dt")
            done = self.ppn("run", "drop", "--threads", 1, *arguments, "--out", "out", env=env)
            return done.stderr, (self.folder / "out/run.json").read_text()

        self.assertIn("stand-in", inputs(PPN_DATA="nowhere")[0])
        for folder, env in (("xdg/ppn/meshes", {}), ("own", {"PPN_DATA": "own"})):
            (self.folder / folder).mkdir(parents=True)
            points = CUBE_POINTS * [0.5, 1, len(folder) / 20]
            path = self.save(f"{folder}/armadillo_4k.node", [("tetra", CUBE_TETRAHEDRA)], points)
            warnings, record = inputs(**env)
            self.assertNotIn("stand-in", warnings)
            self.assertIn(hashlib.sha256(path.read_bytes()).hexdigest(), record)


class Refused(MeshTest):
    def test_settings(self):
        for setting, saying in {
            "poisson=0,49": "with a point",
            "poisson=0.5": "above -1 and below 0.5",
            "young=-1": "above 0",
            "young=nan": "above 0",
            "young=1/0": "finite",
            "dt=0": "above 0",
            "dt=1e-300": "at most 100000000",
            "duration=0.001": "at least 1",
            "n=2.5": "whole number",
            "n=2*n": "depends on itself",
            "n=100000": "limit of 20000000",
            "n=1e300": "limit of 20000000",
            "seed=-1": "at least 0",
            "possion=0.3": "did you mean 'poisson'",
            "barrier=cubik": "did you mean 'cubic'",
            "young=": "empty",
            "young": "KEY=VALUE",
        }.items():
            with self.subTest(setting=setting):
                self.refused("run", "bar", "--set", setting, saying=["bar", saying])
        self.refused("run", "pres", saying="did you mean 'press'")
        self.refused("run", "slingshot", "--set", "mesh=standin", saying="did you mean 'stand-in'")
        self.refused("run", "slingshot", "--set", "mesh=no.msh", saying="no.msh: No such file")

    def test_files(self):
        self.save("open.obj", [("quad", CUBE_QUADS[1:])])
        self.run_scene(self.write("a.yaml", SCENE))
        earlier = (self.folder / "out/summary.csv").read_bytes()
        for old, new, saying in (
            ("0.4", "0,49", "a.yaml:8: poisson: cannot read '0,49'"),
            ("size: 0.5", "size: 0,5", "a.yaml:6: size: write decimals with a point"),
            ("size: 0.5", "size: [1, 0,5, 1]", "a.yaml:6: size must be a list of 3"),
            ("0.4", "0.5", "a.yaml:8: poisson must be above -1 and below 0.5"),
            ("100000", ".nan", "a.yaml:7: young must be above 0"),
            ("100000", "", "a.yaml:7: young: cannot read"),
            ("young", "yuong", "a.yaml:7: unknown key 'yuong'; did you mean 'young'"),
            ("poisson", "young", "a.yaml:8: the key 'young' is given twice"),
            ("z == z_max", "z > 1", "a.yaml:10: the pin 'z > 1' selects no vertex of 'cube'"),
            ("z == z_max", "z = 1", "compare with =="),
            ("z == z_max", "t > 0", "unknown name 't'"),
            ("z_max", "z_max\n        motion: {rotate_x: sqrt(0.05 - t)}", "is nan at t = 0.1"),
            ("z_max", "z_max\n        motion: {scale: 2}", "unknown key 'scale'"),
            ("young: 100000", "kind: rigid", "a.yaml:8: poisson does not apply"),
            ("young: 100000", "transform: {scale: [1, 1e-30, 1], rotate_x: 9}", "round-off"),
            ("young: 100000", "copies: 0", "no solid, cloth or rigid body"),
            ("box: {size: 0.5}", "mesh: open.obj", "a solid needs tetrahedra"),
            ("bodies:", "bodies:\n  - {mesh: open.obj, kind: rigid}", "not closed"),
            ("bodies:", "contact: [{between: [cube, cub]}]\nbodies:", "did you mean 'cube'"),
            ("# Größe in m", "format_version: 2\nfuture: 1", "a.yaml:1: format_version 2 needs"),
            ("duration: 0.1", "{a: b, b: a}", "depends on itself"),
            ("duration: 0.1", "x: 1", "'x' cannot name a value"),
        ):
            with self.subTest(new=new):
                self.write("a.yaml", SCENE.replace(old, new))
                self.refused("run", "a.yaml", "--out", "out", saying=saying)
        self.assertEqual((self.folder / "out/summary.csv").read_bytes(), earlier)

    def test_limits(self):
        laughs = "a0: &a0 [x, x]\n" + "".join(
            f"a{i + 1}: &a{i + 1} [{', '.join([f'*a{i}'] * 9)}]\n" for i in range(12)
        )
        for content, saying in (
            ("bodies: " + "[" * 64 + "]" * 64, "limit of 32 levels"),
            ("bodies: " + "[" * 1_000_000, "limit of 32 levels"),
            (laughs, "limit of 1000000 values"),
            (
                f"bodies: [{{box: {{size: 1}}, pins: [&p {{where: x}}{', *p' * 99999}]}}]",
                "10000 expr",
            ),
            ("#" * (5 << 20), "limit of 4 MiB"),
            ("bodies: [{box: {size: 1, cells: 9}, copies: 99999}]", "limit of 20000000"),
        ):
            self.refused("run", self.write("a.yaml", content), saying=["a.yaml", saying])

    @unittest.skipIf(SANITIZED, "the sanitizers cannot run under a limit on memory")
    def test_a_scene_too_large_for_the_memory(self):
        arguments = ["run", "block", "--threads", 1, "--set", "n=200"]
        self.refused(*arguments, saying="out of memory", preexec_fn=little_memory)
