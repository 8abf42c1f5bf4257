"""A failed write or allocation is a message and a status, never a crash or a cut-off result."""

import os
import re
import shutil

from harness_test import limit_files_to_4_kb
from ppn_test import BUILD, SANITIZED, PpnTest, counts, read_csv, settings

# Set it to "all" to fail every allocation in turn.
TRIALS = os.environ.get("PPN_TEST_ALLOCATIONS", "25" if SANITIZED else "60")


class Writes(PpnTest):
    def test_a_run_whose_files_do_not_fit_leaves_none_and_is_not_solved_again(self):
        run = ("run", "bar", *settings(n=1, duration=0.1), "--out=o")
        self.refused(*run, preexec_fn=limit_files_to_4_kb, saying="cannot write o/final.vtu")
        self.assertEqual(set(os.listdir(self.folder / "o")), {".ppn-manifest", "checkpoints"})
        self.assertIn("going on after step 3 of 3", self.ppn(*run, "--resume").stderr)

    def test_a_full_stdout_is_an_error(self):
        with open("/dev/full", "w", encoding="utf-8") as full:
            self.refused("list", stdout=full, saying="No space left")

    def test_an_unusable_folder_is_refused_before_the_run(self):
        self.write("taken", "mine")
        self.refused("run", "bar", "--set", "duration=30000", "--out", "taken", saying="taken")
        self.assertEqual((self.folder / "taken").read_text(), "mine")


class Allocations(PpnTest):
    def starve(self, arguments, result):
        """Fails allocations all over the command. It must give `result` whole, or say why not."""
        program = BUILD / "tests/harness/ppn_short_of_memory"
        done = self.call(program, *arguments, env={"FAIL_ALLOCATION": 0})
        total = int(re.findall(r"allocations: (\d+)", done.stderr)[-1])
        expected = result()
        refusals = 0
        for number in range(1, total + 1, 1 if TRIALS == "all" else total // int(TRIALS) + 1):
            with self.subTest(allocation=number):
                done = self.call(program, *arguments, env={"FAIL_ALLOCATION": number}, status=None)
                if done.returncode == 0:
                    self.assertEqual(result(), expected)
                else:
                    self.assertIn(done.returncode, (1, 2))
                    self.assertIn("out of memory", done.stderr + done.stdout)
                    refusals += 1
        self.assertGreater(refusals, 10)

    def test_run(self):
        def result():
            out = self.folder / "out"
            rows = [counts(row) for path in sorted(out.glob("*.csv")) for row in read_csv(path)]
            state = (out / "final.vtu").read_text()
            shutil.rmtree(out)
            return rows, state

        touching = settings(n=1, height=0.0505, duration=0.01)
        self.starve(["run", "block", *touching, "--out", "out", "--frames"], result)

    def test_check(self):
        baseline = self.write("b.csv", "scene,settings,solver\nbar,n=1 duration=1/30,ppn\n")
        self.ppn("check", "--baseline", baseline, "--update", "--seeds", 2, "--out", "kept")
        update = ["check", "--baseline", baseline, "--update", "--seeds", 2, "--out", "kept"]
        self.starve(update, baseline.read_text)
