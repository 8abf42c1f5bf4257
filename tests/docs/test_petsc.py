"""The PETSc example solves what the built-in solver does, with the preconditioner that is asked for."""

import subprocess
import unittest

from harness_test import SMALL_BAR
from ppn_test import CC, SANITIZED, SOURCE, PpnTest, read_csv, settings

QUERY = ("pkg-config", "--cflags", "--libs", "petsc", "mpi")
FLAGS = subprocess.run(QUERY, capture_output=True, text=True, check=False)


@unittest.skipIf(FLAGS.returncode or SANITIZED, "needs PETSc, whose MPI leaks memory")
class Petsc(PpnTest):
    def compare(self, *scene, choices, env=None):
        source = SOURCE / "docs/examples/petsc.c"
        build = ("-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-I", SOURCE / "solvers/include")
        self.call(*CC, *build, source, "-o", "petsc.so", *FLAGS.stdout.split())
        specs = ["ppn", *(f"ppn:linear=petsc,pc={choice}" for choice in choices)]
        options = [f"--solver={spec}" for spec in specs]
        self.ppn("compare", *scene, "--plugin=petsc.so", *options, "--out", "out", env=env)
        return dict(zip(["pcg", *choices], read_csv(self.folder / "out/tables/compare-runs.csv"), strict=True))

    def test_each_reaches_the_same_state_through_contact(self):
        scene = settings(n=4, height=0.052, duration=0.02, tolerance=1e-5)
        own = {"PETSC_OPTIONS": "-a_pc_type cholesky"}
        rows = self.compare("block", *scene, choices=("gamg", "hypre", "nodal", "pbjacobi", "a"), env=own)
        cg = {name: int(row["cg_iterations"]) for name, row in rows.items()}
        for name, row in rows.items():
            self.assertLess(float(row["max_distance"]), 1e-6, name)
        self.assertAlmostEqual(cg["pbjacobi"] / cg["pcg"], 1, delta=0.2)  # the same method
        self.assertLess(2 * max(cg["gamg"], cg["hypre"], cg["nodal"]), cg["pcg"])
        self.assertLess(cg["a"], 3 * int(rows["a"]["newton_iterations"]))  # an exact one

    def test_an_indefinite_matrix_goes_back_to_the_strategy(self):
        row = self.compare("bar", *SMALL_BAR, choices=("pbjacobi",))["pbjacobi"]
        self.assertGreater(int(row["failed_solves"]), 0)
        self.assertLess(float(row["max_distance"]), 1e-3)
