"""--dry-run gives the cost on stderr."""

from harness_test import BAR_TEXT
from ppn_test import PpnTest

TIME = r"[\d.]+ (s|min|h|days)"


class Cost(PpnTest):
    def test_a_measured_experiment_has_a_cost_and_leaves_no_file(self):
        done = self.ppn("reproduce", "tumbler", "--dry-run", "--jobs", 2)
        self.assertEqual(sorted(done.stdout.splitlines()), ["tumbler pdn", "tumbler pn", "tumbler ppn"])
        self.assertRegex(done.stderr, rf"roughly {TIME} of CPU time, and {TIME} with 2 jobs\n$")
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_the_time_limit_caps_the_cost(self):
        self.write("press.yaml", BAR_TEXT)
        self.write("mine.yaml", "scene: press.yaml\nset: {duration: 3000}\ngrid: {solver: [pn, ppn]}\n")
        said = self.ppn("reproduce", "mine.yaml", "--dry-run", "--jobs", 1, "--time-limit", 2).stderr
        self.assertIn("roughly 4 s of CPU time, and 4 s with 1 job", said)
