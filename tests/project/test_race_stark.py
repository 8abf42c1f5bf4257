"""results/peers/race_stark.py, with a program in STARK's place that takes a second for each step."""

import sys

from harness_test import write_csv
from ppn_test import PPN, SOURCE, PpnTest, read_csv

SCRIPT = SOURCE / "results/peers/race_stark.py"
STAND_IN = """#!/bin/sh
mkdir -p "$1"
{ echo seconds,newton_iterations; sed -n 's/^step$/1,2/p'; } > "$1/steps.csv"
yes 0,0,0 | head -n 681 > "$1/final.csv"
"""


class RaceStark(PpnTest):
    def race(self, *options, **checks):
        return self.call(sys.executable, "-B", SCRIPT, "driver", "--ppn", PPN, "--out", "t.csv", *options, **checks)

    def test_it_makes_the_turns_that_the_table_lacks(self):
        self.write("driver", STAND_IN).chmod(0o755)
        turns = [("bar pn", 1), ("bar pn", 2), ("bar ppn", 2)]
        kept = [
            {"case": case, "threads": threads, "round": 1, "program": program, "solver": "pn", "seconds": seconds}
            for case, threads in turns
            for program, seconds in (("stark", 6), ("ppn", 2))
        ]
        write_csv(self.write("t.csv", ""), kept)
        printed = self.race("--case=bar", "--rounds=1").stdout
        theirs, same, fast = read_csv(self.folder / "t.csv")[len(kept) :]
        self.assertEqual([theirs[key] for key in ("steps", "seconds", "newton_iterations")], ["90", "90", "180"])
        self.assertEqual([(row["solver"], row["steps"]) for row in (same, fast)], [("ppn", "90"), ("fast", "90")])
        self.assertGreater(float(same["distance"]), 0.2)  # half the bar
        self.assertIn("bar pn, 2 thread(s), same solver: 3.0x", printed)
        self.assertIn(f"bar ppn, 1 thread(s), fast solver: {90 / float(fast['seconds']):.1f}x", printed)

    def test_a_driver_that_fails_is_quoted(self):
        self.write("driver", "#!/bin/sh\necho no kernels; exit 3\n").chmod(0o755)
        self.assertIn("status 3: no kernels", self.race("--case=bar", status=1).stderr)
        self.assertFalse((self.folder / "t.csv").exists())
