"""results/make_costs.py states every folder's runs for one machine."""

import sys

from harness_test import write_csv
from ppn_test import SOURCE, PpnTest, read_csv

SHARED = {"status": "converged", "dofs": 300, "dt": 0.5, "steps": 2, "threads": 1, "hessians": 10**6}
SOLVER = {"strategy": "pn", "linear": "pcg", "filter": "clamp", "eigen": "batched"}


class MakeCosts(PpnTest):
    def write_results(self, name, slowness, scenes=("extrusion", "mine"), table="a"):
        """A machine on which a Hessian takes `slowness` microseconds."""
        times = {"seconds": 3 * slowness, "seconds_solve": 2 * slowness, "seconds_validate": slowness}
        machine = {"cpu": f"CPU {slowness}", **times}
        runs = [{"scene": scene, "run": scene, "n": 4, **SHARED, **SOLVER, **machine} for scene in scenes]
        write_csv(self.write(f"{name}/tables/{table}.csv", ""), runs)
        steps = [{"seconds": 1, "seconds_validate": 0}, {"seconds": 2, "seconds_validate": 1}]
        write_csv(self.write(f"{name}/runs/extrusion/steps.csv", ""), steps)

    def test_a_slow_and_a_fast_machine_give_one_row(self):
        self.write_results("slow", 5)
        self.write_results("fast", 0.5)
        self.call(sys.executable, SOURCE / "results/make_costs.py", "slow", "fast", "--out", "costs.csv")
        [row] = read_csv(self.folder / "costs.csv")
        self.assertEqual(list(row), list(read_csv(SOURCE / "results/costs.csv")[0]))
        self.assertEqual((row["settings"], row["seconds"], row["seconds_validate"]), ("n=4", "3", "1"))
        self.assertEqual(row["profile"].split(), ["25"] * 10 + ["75"] * 10)

    def test_a_sample_has_the_profile_of_its_whole_reference(self):
        self.write_results("out", 1)
        table = self.folder / "out/tables/a.csv"
        write_csv(table, [{**row, "run": row["run"] + "/1"} for row in read_csv(table)])
        write_csv(self.write("out/runs/extrusion/1/steps.csv", ""), [{"seconds": 9}, {"seconds": 1}])
        self.call(sys.executable, SOURCE / "results/make_costs.py", "out", "--out", "costs.csv")
        self.assertEqual(read_csv(self.folder / "costs.csv")[0]["profile"].split(), ["25"] * 10 + ["75"] * 10)

    def test_a_run_is_not_scaled_by_the_pace_of_another_cpu(self):
        self.write_results("mixed", 5)
        self.write_results("mixed", 0.5, scenes=["press"], table="b")
        done = self.call(sys.executable, SOURCE / "results/make_costs.py", "mixed", "--out", "costs.csv")
        self.assertIn("left out the runs on CPU 0.5", done.stderr)
        self.assertEqual([row["scene"] for row in read_csv(self.folder / "costs.csv")], ["extrusion"])
