"""The fuzz targets on seeded mutations of their starting inputs."""

import re

from corpus import write_corpus
from ppn_test import BUILD, PpnTest


class Mutations(PpnTest):
    def survives(self, target, rounds):
        seeds = write_corpus(target, self.folder)
        program = BUILD / "tests" / "fuzz" / f"fuzz_{target}"
        self.assertIn(" 0 refused", self.call(program, 0, *seeds).stdout)
        accepted, refused = map(int, re.findall(r"\d+", self.call(program, rounds, *seeds).stdout))
        self.assertGreater(accepted, len(seeds))
        self.assertGreater(refused, len(seeds) * rounds // 4)

    def test_mesh_readers(self):
        self.survives("mesh", 400)

    def test_scene_loader(self):
        self.survives("scene", 100)

    def test_experiment_loader(self):
        self.survives("experiment", 100)

    def test_solver_specs(self):
        self.survives("solver_spec", 2000)
