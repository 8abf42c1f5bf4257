"""A plugin's parts and keys, wherever the built-in ones can stand."""

import json
import shutil

from harness_test import plugin
from ppn_test import SOURCE, PpnTest, counts, read_csv, settings

BAR = settings(n=1, duration=0.2)


class Parts(PpnTest):
    def setUp(self):
        super().setUp()
        shutil.copy(plugin("several"), self.folder)
        self.plugin = ("--plugin", "several.so")

    def solve(self, solver):
        return self.run_scene("bar", *BAR, *self.plugin, "--solver", solver)

    def record(self, solver):
        self.solve(solver)
        return json.loads((self.folder / "out/run.json").read_text())

    def reproduce(self, grid, *options, **more):
        self.write("grid.yaml", f"scene: bar\nset: {{n: 1, duration: 0.2}}\ngrid: {grid}\n")
        return self.ppn("reproduce", "grid.yaml", *self.plugin, "--threads=1", "--out=o", *options, **more)

    def test_the_list_shows_each_part_and_key(self):
        text = self.ppn("list", "solvers", *self.plugin).stdout
        for name in ("all", "ssor", "broken", "damped"):
            self.assertIn(f"\n  {name} ", text)
        self.assertRegex(text, r"  relaxation=none +ssor: how far each update goes \(none or over\)")
        self.assertRegex(text, r"  damping=0.5 +damped: .*\(above 0 and at most 1\)")

    def test_each_key_reaches_its_part(self):
        self.assertEqual(counts(self.solve("all:eager=yes")), {**counts(self.solve("pn")), "solver": "all:eager=true"})
        self.assertLess(float(self.solve("all")["projected_share"]), 1)
        specs = ("ppn", "ppn:preconditioner=ssor", "ppn:preconditioner=ssor,steps=3")
        products = [int(self.solve(spec)["cg_iterations"]) for spec in specs]
        self.assertTrue(products[0] > products[1] > products[2], products)
        self.solve("pn:line_search=damped,damping=1/4")
        self.assertEqual({row["step_length"] for row in read_csv(self.folder / "out/iterations.csv")}, {"0.25", "0"})

    def test_equal_solvers_have_one_spec_and_one_key(self):
        first = self.record("All:relaxation=OVER,steps=1,preconditioner=SSOR,linear=pcg,eager=0")
        second = self.record("all:preconditioner=ssor,relaxation=over")
        self.assertEqual(first["solver"]["spec"], "all:preconditioner=ssor,relaxation=over")
        self.assertEqual(first["key"], second["key"])
        self.assertNotEqual(first["key"], self.record("all:preconditioner=ssor")["key"])

    def test_the_record_has_every_key_and_plugin(self):
        solver = self.record("ppn:preconditioner=ssor,steps=2")["solver"]
        expected = {"preconditioner": "ssor", "steps": 2, "relaxation": "none", "line_search": "armijo"}
        self.assertLessEqual(expected.items(), solver["options"].items())
        self.assertNotIn("damping", solver["options"])
        self.assertEqual((solver["plugin"], list(solver["plugins"])), (None, ["preconditioner"]))
        self.assertEqual(solver["plugins"]["preconditioner"]["path"], str(self.folder / "several.so"))

    def test_a_rebuilt_plugin_changes_the_key_of_just_its_runs(self):
        specs = ("ppn:preconditioner=ssor", "ppn:line_search=damped", "ppn:linear=llt,preconditioner=ssor")
        before = [self.record(spec)["key"] for spec in specs]
        with open(self.folder / "several.so", "ab") as file:
            file.write(b"\0")
        self.assertEqual([self.record(spec)["key"] == key for spec, key in zip(specs, before)], [False, False, True])

    def test_wrong_keys_and_values_are_refused_like_ours(self):
        for spec, cause in {
            "all:eagre=true": "did you mean 'eager'",
            "all:eager=2": "eager must be true or false",
            "ppn:preconditioner=sor": "did you mean 'ssor'",
            "ppn:preconditioner=ssor,steps=1.5": "steps must be a whole number, at least 1 and at most 9",
            "ppn:preconditioner=ssor,relaxation=ovr": "did you mean 'over'",
            "ppn:damping=0": "damping must be above 0 and at most 1, but is 0",
            "ppn:line_search=damped,damping=0,5": "the decimal mark is a point",
            "ppn:steps=2,STEPS=3": "steps is given twice",
        }.items():
            self.refused("run", "bar", *self.plugin, "--solver", spec, saying=cause)
        self.refused("run", "bar", "--solver", "ppn:preconditioner=ssor", saying="unknown preconditioner 'ssor'")

    def test_a_key_that_no_chosen_part_reads_is_dropped_with_a_warning(self):
        for spec, kept, key in (
            ("ppn:steps=2", "ppn", "steps"),
            ("all:alpha=0.9", "all", "alpha"),
            ("ppn:preconditioner=ssor,linear=llt", "ppn:linear=llt", "preconditioner"),
        ):
            done = self.ppn("run", "bar", *BAR, *self.plugin, "--solver", spec)
            self.assertIn(f"solver: {kept}\n", done.stdout)
            self.assertIn(f"{kept} has no use for {key}", done.stderr)

    def test_a_strategy_without_keys_can_be_given_those_of_ppn_and_pdn(self):
        # The seed breaks the scene's symmetry, where round-off decides.
        scene = (SOURCE / "tests/compatibility/1.0/stored/scene.yaml", "--set=seed=1", "--set=model=paper", "--plugin", plugin("borrowing"))
        for solver, projected in {"borrower": 43, "borrower:alpha=0.1": 60, "borrower:countdown=1": 69}.items():
            row = self.run_scene(*scene, "--solver", solver)
            self.assertEqual((row["solver"], int(row["projected_hessians"])), (solver, projected))

    def test_keys_are_grid_axes_in_any_order(self):
        grid = "{relaxation: [none, over], preconditioner: [block-jacobi, ssor], solver: ['ppn:steps=2']}"
        self.assertIn("3 of 3 runs", self.reproduce(grid).stderr)
        rows = read_csv(self.folder / "o/tables/grid.csv")
        ssor = "ppn:preconditioner=ssor,steps=2"
        self.assertEqual([row["solver"] for row in rows], ["ppn", ssor, "ppn", f"{ssor},relaxation=over"])
        self.assertEqual(len({row["cg_iterations"] for row in rows}), 3)
        only = ("--only", "preconditioner=ssor", "--only", "relaxation=over", "--dry-run", "--out=new")
        self.assertRegex(self.reproduce(grid, *only).stdout, r"^bar .*relaxation=over\n$")
        self.assertIn("grid.yaml:3", self.reproduce("{damping: [1, 2], solver: ppn}", status=2).stderr)

    def test_an_axis_whose_name_means_something_else_is_pointed_out(self):
        refusal = self.reproduce("{steps: [1, 2], solver: 'ppn:preconditioner=ssor'}", status=2)
        self.assertIn("'steps' is also a column", refusal.stderr)
        warned = self.reproduce("{tolerance: [0.1, 0.01], solver: all}", "--dry-run")
        self.assertEqual(warned.stderr.count("'tolerance' sets the scene's parameter"), 1)

    def test_the_gate_takes_a_part_as_a_solver_option(self):
        self.write("gate.csv", "scene,settings,solver\nbar,n=1 duration=0.2,ppn\n")
        gate = ("check", "--baseline", "gate.csv", *self.plugin)
        self.ppn(*gate, "--update", "--seeds", 2)
        for damping, status in ((1, 0), (0.3, 1)):
            options = (f"--solver-option=damping={damping}", "--solver-option=line_search=damped")
            self.ppn(*gate, *options, status=status)

    def test_a_part_that_fails_costs_only_its_runs(self):
        solvers = ("--solver", "ppn", "--solver", "ppn:linear=broken,line_search=damped,damping=1")
        self.ppn("compare", "bar", *BAR, *self.plugin, *solvers, "--out=o", status=1)
        rows = read_csv(self.folder / "o/tables/compare-runs.csv")
        self.assertEqual([row["status"] for row in rows], ["converged", "error"])
        self.assertEqual(rows[1]["message"], "the linear solver 'broken' failed")
