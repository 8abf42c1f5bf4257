"""Running a scene's text, and reading what became of it."""

import meshio
import numpy as np
from ppn_test import PpnTest, read_csv

WEIGHTLESS = "gravity: [0, 0, 0]\n"


class SimulationTest(PpnTest):
    def steps(self, column):
        return np.array([float(row[column]) for row in read_csv(self.folder / "out/steps.csv")])

    def run_text(self, text, *arguments, **options):
        return self.run_scene(self.write("a.yaml", text), *arguments, **options)

    def final(self):
        return meshio.read(self.folder / "out/final.vtu")
