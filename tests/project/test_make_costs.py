"""results/make_costs.py gives PPN's mean time a step, for each size of a built-in scene."""

import sys

from harness_test import write_csv
from ppn_test import SOURCE, PpnTest, read_csv

RUN = {"scene": "bar", "status": "converged", "dofs": 300, "dt": 0.5, "steps": 2, "seconds_validate": 1}
SOLVER = {"strategy": "ppn", "linear": "pcg", "eigen": "batched"}


class MakeCosts(PpnTest):
    def test_each_plain_run_counts_once(self):
        first = {**RUN, **SOLVER, "run": "a", "seconds": 3}
        others = [{"seconds": 7}, {"strategy": "pn"}, {"status": "time_limit"}, {"scene": "mine"}]
        write_csv(self.write("out/tables/a.csv", ""), [first])
        rows = [{**first, "run": i, **row} for i, row in enumerate(others)]
        write_csv(self.write("out/tables/b.csv", ""), [first, *rows])
        self.call(sys.executable, SOURCE / "results/make_costs.py", "out", "--out", "costs.csv")
        [row] = read_csv(self.folder / "costs.csv")
        self.assertEqual(list(row), list(read_csv(SOURCE / "results/costs.csv")[0]))
        self.assertEqual(list(row.values()), ["bar", "300", "0.5", "3"])
