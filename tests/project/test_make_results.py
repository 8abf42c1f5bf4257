"""results/make_results.sh plans each of its parts, and merges them into the committed folder."""

import re
import shutil
import unittest

from made_up import MadeUpTest, finished, write_csv
from ppn_test import PPN, SANITIZED, SOURCE, read_csv


class MakeResults(MadeUpTest):
    def setUp(self):
        super().setUp()
        (self.folder / "results").mkdir()
        for name in ("make_results.sh", "starts.yaml", "starts.gp"):
            shutil.copy(SOURCE / "results" / name, self.folder / "results")

    def script(self, *arguments, **options):
        return self.call("results/make_results.sh", *arguments, env={"PPN": PPN, "PPN_WORK": "work"}, **options)

    @unittest.skipIf(SANITIZED, "other tests plan the same experiments")
    def test_every_part_has_runs_and_none_is_in_two(self):
        parts = re.findall(r"^  (\w+/\S+)", self.script("--help").stdout, re.MULTILINE)
        self.assertIn("paper/press", parts)
        whole = []
        for part in parts:
            runs = self.script("run", part, "--dry-run").stdout.splitlines()
            self.assertTrue(runs, part)
            scale = part.partition("/")[0]  # each is merged into a folder of its own
            whole += [(scale, run) for run in runs if "in turns" not in run]
        self.assertEqual(len(whole), len(set(whole)))
        self.assertIn("no part 'paper/pres'", self.script("run", "paper/pres", status=2).stderr)

    def test_a_part_replaces_its_runs_and_leaves_the_others(self):
        self.without_drawing()
        self.assertIn("no finished part", self.script("merge", "quick", status=2).stderr)
        self.make_up(lambda _, row: finished(row, 100, 1, 1), "tumbler", out="results/quick")
        self.make_up(lambda _, row: finished(row, 7, 1, 1), "tumbler", "--only=solver=ppn", out="work/quick/part")
        self.script("merge", "quick")
        rows = read_csv(self.folder / "results/quick/tables/tumbler.csv")
        self.assertEqual([row["newton_iterations"] for row in rows], ["100", "100", "7"])

    def test_a_build_whose_rows_are_all_replaced_is_dropped(self):
        self.without_drawing()
        for build, experiment, out in (
            ("abc", "tumbler", "results/quick"),
            ("abc1", "tumbler", "work/quick/again"),
            ("abc2", "drop", "work/quick/other"),
        ):
            self.make_up(lambda _, row: {**finished(row, 7, 1, 1), "build": build}, experiment, out=out)
            write_csv(self.folder / out / "builds.csv", [{"format_version": 1, "build": build, "flags": "a,b"}])
        self.script("merge", "quick")
        builds = read_csv(self.folder / "results/quick/builds.csv")
        self.assertEqual([(row["build"], row["flags"]) for row in builds], [("abc1", "a,b"), ("abc2", "a,b")])
