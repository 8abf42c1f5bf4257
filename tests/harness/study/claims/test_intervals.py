"""The intervals of claims, on made-up seeds, against the textbook's formulas and by their coverage."""

import math
import random
import shutil
import statistics
import unittest

from made_up import MadeUpTest, finished, write_seeds
from ppn_test import SANITIZED, SOURCE, read_csv

STUDENT = {3: 4.3027, 5: 2.7764}  # for so many seeds, from a table of the distribution
GRID = "scene: block\ngrid: {height: %s, solver: [pn, ppn]}\n"
RATIO = "{where: height=%d, measure: 'seconds[ppn] / seconds[pn]', paper: 0.7, band: ratio}"


class Intervals(MadeUpTest):
    def judge(self, text, seconds, seeds=5):
        """seconds(row, seed) gives each run's time."""
        self.without_drawing()
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        self.write("mine.yaml", text)
        self.make_up(lambda _, row: row, "mine.yaml")
        path = self.folder / "out/tables/mine.csv"
        rows = read_csv(path)
        write_seeds(path, [[finished(row, 10, 0.1, seconds(row, seed)) for row in rows] for seed in range(seeds)])
        self.ppn("report", "out")
        return {key.partition("/")[2]: row for key, row in self.claims().items()}

    def assert_interval(self, cells, ratios):
        logs = [math.log(ratio) for ratio in ratios]
        reach = STUDENT[len(logs)] * statistics.stdev(logs) / math.sqrt(len(logs))
        for cell, side in zip(cells, (0, -1, 1), strict=True):
            self.assertAlmostEqual(float(cell) / math.exp(statistics.fmean(logs) + side * reach), 1, delta=1e-3)

    def test_a_ratio_has_the_paired_t_interval_however_it_is_written(self):
        clock, ratios = (10, 31, 17, 8, 25), (0.70, 0.74, 0.66, 0.71, 0.69)
        sections = f"""\
summaries: {{all: {{rows: {{one: {{}}}}, columns: {{ratio: 'seconds[ppn] / seconds[pn]'}}}}}}
claims:
  plain: {RATIO % 1}
  column: {{measure: 'seconds_vs_pn[ppn]', band: [0, 1]}}
  summary: {{measure: 'all.ratio[]', band: [0, 1]}}
  phases: {{measure: '5 * seconds_solve[ppn] / sum(seconds[pn])', band: [0, 1]}}
"""
        for seeds in (3, 5):
            claims = self.judge(GRID % 1 + sections, lambda row, k: clock[k] * ratios[k] ** (row["method"] == "ppn"), seeds)
            for claim in claims.values():
                self.assert_interval([claim[key] for key in ("measured", "low", "high")], ratios[:seeds])
                self.assertEqual((claim["verdict"], claim["seeds"], claim["dofs"]), ("reproduced", str(seeds), "1000"))
            for table, row, column, values in (
                ("mine", 1, "seconds_vs_pn", ratios),
                ("mine", 0, "seconds", clock),
                ("mine-all", 0, "ratio", ratios),
            ):
                cells = read_csv(self.folder / f"out/tables/{table}.csv")[row]
                self.assert_interval([cells[column + end] for end in ("", "_low", "_high")], values[:seeds])

    @unittest.skipIf(SANITIZED, "other tests take the same code paths")
    def test_noise_is_seldom_taken_for_an_effect_and_an_effect_is_seldom_missed(self):
        chance, cases = random.Random(1), 100
        sections = "claims:\n" + "".join(f"  c{i}: {RATIO % i}\n" for i in range(1, 2 * cases + 1))

        def seconds(row, _):
            gain = row["method"] == "ppn" and int(row["height"]) > cases
            return (0.7 if gain else 0.95) ** (row["method"] == "ppn") * chance.lognormvariate(0, 0.08)

        claims = list(self.judge(GRID % list(range(1, 2 * cases + 1)) + sections, seconds).values())
        shown = [row["verdict"] in ("reproduced", "direction-only") for row in claims]
        self.assertLessEqual(sum(shown[:cases]), 7)  # 2.5 are expected, at the very edge
        self.assertGreaterEqual(sum(shown[cases:]), 90)
        covered = sum(float(row["low"]) <= 0.7 <= float(row["high"]) for row in claims[cases:])
        self.assertGreaterEqual(covered, 89)
        for row, decided in zip(claims, shown):
            self.assertEqual(decided, float(row["high"]) < 0.95)
            self.assertEqual("seeds" in row["note"] or "seed " in row["note"], row["verdict"] == "inconclusive")

    def test_the_best_of_many_equal_times_is_not_taken_for_a_better_one(self):
        chance, groups = random.Random(2), range(1, 41)
        grid = f"scene: block\ngrid: {{height: {list(groups)}, speed: {list(range(15))}, solver: pn}}\n"
        rule = "measure: 'seconds[speed=0] / min(seconds[])', band: [1, 1.05]"
        sections = "claims:\n" + "".join(f"  c{i}: {{where: height={i}, {rule}}}\n" for i in groups)

        def seconds(row, _):
            return chance.lognormvariate(-2 * ((row["height"], row["speed"]) == ("40", "9")), 0.2)

        *equal, one_ahead = self.judge(grid + sections, seconds).values()
        self.assertGreater(statistics.median(float(row["measured"]) for row in equal), 1.1)
        self.assertLessEqual(sum(row["low"] != "1" for row in equal), 3)  # 1 is expected
        self.assertTrue(1.05 < float(one_ahead["low"]) < math.exp(2) < float(one_ahead["high"]))

    def test_a_difference_may_be_negative(self):
        sections = "claims: {gain: {measure: '1 - seconds[ppn] / seconds[pn]', direction: [0, 1], band: [0, 1]}}\n"
        ratios = (0.8, 1.1, 0.9, 1.05, 0.95)
        claim = self.judge(GRID % 1 + sections, lambda row, k: ratios[k] if row["method"] == "ppn" else 1)["gain"]
        self.assertTrue(float(claim["low"]) < 0 < float(claim["measured"]))
        self.assertEqual(claim["verdict"], "inconclusive")

    def test_an_interval_ends_where_a_share_must_and_nowhere_else(self):
        self.without_drawing()
        # Each measure with the end that its interval would pass, and whether it may.
        measures = {
            "projected_share[ppn]": (1, False),
            "100 * mean(projected_share[])": (100, False),
            "100 - max(projected_share[]) * 100": (0, False),
            "100 * seconds_solve[pn] / seconds[pn]": (100, False),
            "all.solving[] / 2": (50, False),
            "sum(projected_share[])": (2, False),
            "100 * seconds_solve[pn] / seconds[ppn]": (100, True),
            "seconds[pn] / seconds_solve[pn]": (1, True),
            "all.share_ratio[]": (1, True),
        }
        columns = "{solving: '100 * seconds_solve[pn] / seconds[pn]', share_ratio: 'projected_share[ppn] / 0.95'}"
        claims = "".join(f"  c{i}: {{measure: '{text}', band: [0, 1]}}\n" for i, text in enumerate(measures))
        self.write("mine.yaml", GRID % 1 + f"summaries: {{all: {{rows: {{a: {{}}}}, columns: {columns}}}}}\nclaims:\n{claims}")
        self.make_up(lambda _, row: row, "mine.yaml")
        path = self.folder / "out/tables/mine.csv"
        rows = read_csv(path)
        write_seeds(path, [[{**finished(row, 10, s, 1), "seconds_solve": s} for row in rows] for s in (0.8, 0.99, 0.95)])
        self.ppn("report", "out")
        for claim, (text, (end, may_pass)) in zip(self.claims().values(), measures.items(), strict=True):
            low, high = float(claim["low"]), float(claim["high"])
            self.assertTrue(low < end < high if may_pass else end in (low, high) and low < high, (text, low, high))
        self.assertEqual(read_csv(path)[1]["projected_share_high"], "1")
        self.assertEqual(read_csv(self.folder / "out/tables/mine-all.csv")[0]["solving_high"], "100")

    def test_every_total_of_a_run_is_a_mean_and_only_times_make_a_claim_of_time(self):
        self.without_drawing()
        grid = "scene: block\ngrid: {fall: {two-seconds: {height: 1}}, solver: pn}\n"
        self.write("mine.yaml", grid + "claims: {a: {measure: 'hessians[fall=two-seconds]', band: [0, 1]}}\n")
        self.make_up(lambda _, row: row, "mine.yaml")
        path = self.folder / "out/tables/mine.csv"
        (row,) = read_csv(path)
        totals = list(row)[list(row).index("steps") + 1 : list(row).index("stand_in")]
        write_seeds(path, [[{**finished(row, 1, 1, 1), **dict.fromkeys(totals, value)}] for value in (1, 9)])
        self.ppn("report", "out")
        self.assertEqual({name: read_csv(path)[0][name] for name in totals}, dict.fromkeys(totals, "3"))
        self.assertEqual(self.claims()["mine/a"]["kind"], "count")
        for table in (path, path.with_suffix(".seeds.csv")):
            self.assertEqual(list(read_csv(table)[0])[-1], "warnings")

    def test_a_lone_run_has_an_interval_only_where_a_spread_is_known(self):
        self.without_drawing()
        self.write("block.yaml", (SOURCE / "scenes/builtin/block.yaml").read_text(encoding="utf-8"))
        claim = "claims: {a: {measure: 'iterations_vs_pn[ppn]', band: [0, 2]}}\n"
        for scene, cells, width in (
            ("block", {"dofs": 273, "seconds_collide": 1}, "none"),
            ("block", {"dofs": 9000, "seconds_collide": 1}, "unknown"),
            ("block.yaml", {"dofs": 273, "seconds_collide": 1}, "unknown"),
            ("block.yaml", {"dofs": 273}, "some"),
            ("press", {"seconds_collide": 1}, "some"),
        ):
            shutil.rmtree(self.folder / "out", ignore_errors=True)
            self.write("mine.yaml", f"scene: {scene}\ngrid: {{solver: [pn, ppn]}}\n" + claim)
            self.make_up(lambda _, row, cells=cells: {**finished(row, 100, 0.1, 1), **cells}, "mine.yaml")
            self.ppn("report", "out")
            row = self.claims()["mine/a"]
            self.assertEqual("unknown" if not row["low"] else "none" if row["low"] == "1" else "some", width)
            self.assertEqual(row["verdict"], "inconclusive" if width == "unknown" else "reproduced")
