"""The claim rules, on the paper's own tables and on tables that contradict it."""

import shutil

from made_up import PUBLISHED, MadeUpTest, finished
from ppn_test import read_csv

RAW_TABLES = ("breakdown", "mirroring", "jelly", "slingshot", "cloth", "drop", "tumbler")


def as_published(experiment, row):
    for theirs in read_csv(PUBLISHED / f"{experiment}.csv"):
        if theirs["label"] == row["label"] and theirs["case"] in row["case"]:
            share, seconds = (float(theirs[key] or 1) for key in ("projected_share", "seconds"))
            return finished(row, int(theirs["newton_iterations"]), share, seconds)
    return None


def ppn_loses(_, row):
    figures = {"pn": (1000, 1, 10), "pdn": (1000, 0.3, 10), "ppn": (1500, 0.9, 20)}
    return finished(row, *figures[row["strategy"]])


def changed(method, **cells):
    """The published rows, with these cells changed for one solver."""
    return lambda name, row: {
        **as_published(name, row),
        **(cells if row["method"] == method else {}),
    }


class Claims(MadeUpTest):
    def setUp(self):
        super().setUp()
        self.without_drawing()

    def judge(self, fill, *experiments):
        shutil.rmtree(self.folder / "out", ignore_errors=True)
        self.make_up(fill, *experiments)
        self.ppn("report", "out")
        return {key: row for key, row in self.claims().items() if row["experiment"] in experiments}

    def verdicts(self, fill, experiment):
        claims = self.judge(fill, experiment)
        return {key.partition("/")[2]: row["verdict"] for key, row in claims.items()}

    def test_the_papers_tables_give_the_papers_values(self):
        claims = self.judge(as_published, *RAW_TABLES)
        measured = {key: row for key, row in claims.items() if "distance" not in key}
        self.assertEqual(len(measured), 30)
        for key, row in measured.items():
            with self.subTest(key):
                self.assertAlmostEqual(float(row["measured"]) / float(row["paper"]), 1, delta=1e-3)
                self.assertEqual(row["verdict"], "reproduced")

    def test_a_table_in_which_ppn_loses_reproduces_nothing(self):
        claims = self.judge(ppn_loses, "slingshot", "breakdown", "drop", "tumbler")
        self.assertEqual(len(claims), 19)
        self.assertEqual({row["verdict"] for row in claims.values()}, {"not-reproduced"})
        self.assertIn("<b>19</b> not-reproduced", self.page())

    def test_too_small_or_too_large_a_gain_has_only_the_direction(self):
        for iterations, verdict in (
            (7500, "direction-only"),
            (4000, "reproduced"),
            (1000, "direction-only"),
            (7958, "not-reproduced"),
        ):
            verdicts = self.verdicts(changed("ppn", newton_iterations=iterations), "slingshot")
            self.assertEqual(verdicts["iterations-pn"], verdict, iterations)

    def test_time_is_judged_under_lapack_and_counts_under_batched(self):
        def slow_unless_lapack(name, row):
            return as_published(name, row) if row["eigen"] == "lapack" else ppn_loses(name, row)

        claims = self.judge(slow_unless_lapack, "slingshot").values()
        self.assertEqual(
            {(row["kind"], row["eigen"], row["verdict"]) for row in claims},
            {("time", "lapack", "reproduced"), ("count", "", "not-reproduced")},
        )

    def test_a_solver_that_gives_up_refutes_its_claims_and_a_crash_does_not(self):
        for status, verdict in (("max_iterations", "not-reproduced"), ("crashed", "not-run")):
            verdicts = self.verdicts(changed("ppn", status=status), "slingshot")
            self.assertEqual(verdicts.pop("pdn-share"), "reproduced")
            self.assertEqual(set(verdicts.values()), {verdict})

    def test_a_mean_over_part_of_a_grid_is_no_verdict(self):
        def all_but_one(name, row):
            left_out = (row["method"], row["n"], row["dt"], row["tolerance"]) == (
                "ppn",
                "1",
                "0.1",
                "0.01",
            )
            return None if left_out else ppn_loses(name, row)

        verdicts = self.verdicts(all_but_one, "sweep")
        self.assertEqual(verdicts["iterations"], "not-run")
        self.assertEqual(verdicts["iterations-slice"], "not-reproduced")
        self.assertIn("1 of 54 runs", self.page())

    def test_times_of_runs_that_changed_machine_are_not_compared_with_each_other(self):
        for cells in ({"cpu": "One CPU + Another"}, {"jobs": ""}):
            claims = self.judge(lambda name, row, cells=cells: {**as_published(name, row), **cells}, "drop")
            self.assertEqual(claims["drop/time-pn"]["verdict"], "not-run")

    def test_times_of_different_machines_are_never_compared(self):
        for cells in ({"cpu": "Another CPU"}, {"threads": 2}, {"jobs": 2}, {"build": "0123456789ab"}):
            claims = self.judge(changed("ppn", **cells), "drop")
            self.assertEqual(claims["drop/share"]["verdict"], "reproduced")
            for key in ("drop/time-pn", "drop/time-pdn"):
                self.assertEqual((claims[key]["verdict"], claims[key]["measured"]), ("not-run", ""))
                self.assertIn(
                    "machine" if key.endswith("-pn") else "different CPUs", claims[key]["note"]
                )
            self.assertIn("different CPUs", self.page())
            ratios = [
                row["seconds_vs_pn"] != "" for row in read_csv(self.folder / "out/tables/drop.csv")
            ]
            self.assertEqual(ratios, [True, True, False])

    def test_experiments_left_out_are_not_run_with_their_cost(self):
        self.judge(changed("pdn", status="not-run"), "drop", "--scale=medium")
        claims = self.claims()
        self.assertRegex(claims["drop/time-pdn"]["note"], r"PDN.*not-run; about [\d.]+ CPU-minutes")
        self.assertEqual(claims["drop/share"]["note"], "")
        self.assertEqual(list(claims["drop/share"])[:4], ["claim", "paper", "measured", "verdict"])
        self.assertEqual(
            set(claims), {row["claim"] for row in read_csv(PUBLISHED / "statements.csv")}
        )
        for row in claims.values():
            if row["experiment"] not in ("drop", "overview"):
                self.assertEqual(row["verdict"], "not-run")
                self.assertRegex(row["note"], r"left out; about [\d.]+ CPU-minutes")
        self.assertEqual(self.page().count("Estimated cost"), 17)

    def test_the_overview_of_the_papers_tables_is_near_its_overall_table(self):
        self.judge(as_published, "drop", "tumbler")
        ours = {row["row"]: row for row in read_csv(self.folder / "out/tables/overview.csv")}
        self.assertEqual(ours["Press"]["status"], "not-run")
        for theirs in read_csv(PUBLISHED / "overview.csv")[-2:]:
            for column, delta in (
                ("avoided_percent", 1),
                ("fewer_iterations_percent", 0.5),
                ("speed_up", 0.005),
            ):
                self.assertAlmostEqual(
                    float(ours[theirs["row"]][column]), float(theirs[column]), delta=delta
                )
