"""The committed results follow from their tables, and the README and the manual quote them rightly."""

import re
import statistics
import unittest
from collections import Counter

from made_up import PUBLISHED, MadeUpTest
from ppn_test import SOURCE, read_csv

RESULTS = SOURCE / "results"
CLAIMS = {
    scale: {row["claim"]: row for row in read_csv(RESULTS / scale / "claims.csv")} for scale in ("paper", "medium")
}
VERDICTS = ("reproduced", "direction-only", "not-reproduced", "inconclusive", "not-run")
NUMBER = r"\d+(?:,\d{3})*(?:\.\d+)?"


def section(page, heading):
    """Its text, with the sections under it, and without the targets of links."""
    text = (SOURCE / page).read_text(encoding="utf-8")
    level, body = re.search(rf"^(#+) {re.escape(heading)}\n(.*)", text, re.M | re.S).groups()
    return re.sub(r"\]\([^)]*\)", "]", re.split(rf"^#{{1,{len(level)}}} ", body, flags=re.M)[0])


def table_rows(text):
    lines = [line for line in text.splitlines() if line.startswith("|")]
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[2:]]


def find_row(path, **cells):
    [row] = [row for row in read_csv(path) if cells.items() <= row.items()]
    return row


def with_interval(row, column, factor=1):
    ends = ("low", "high") if column == "measured" else (f"{column}_low", f"{column}_high")
    return [factor * float(row[name]) for name in (column, *ends)]


def gain_over_stark(fast):
    """On one thread. Every case has as many rounds, so one mean does for both."""
    rows = [row for row in read_csv(RESULTS / "peers/stark.csv") if row["threads"] == "1"]
    theirs = {(row["case"], row["round"]): float(row["seconds"]) for row in rows if row["program"] == "stark"}
    ours = [row for row in rows if row["program"] == "ppn" and (row["solver"] == "fast") == fast]
    return statistics.geometric_mean(theirs[row["case"], row["round"]] / float(row["seconds"]) for row in ours)


def tally(scale):
    counts = Counter(row["verdict"] for row in CLAIMS[scale].values())
    return [counts[verdict] for verdict in VERDICTS]


class Quoting(unittest.TestCase):
    def assert_rounded(self, text, values):
        """The numbers in the text are these values, to the digits that it shows."""
        numbers = re.findall(NUMBER, text)
        self.assertEqual(len(numbers), len(values), f"'{text}' should give {values}")
        for number, value in zip(numbers, values):
            half_a_digit = 0.5001 * 10 ** -len(number.partition(".")[2])
            error = abs(float(number.replace(",", "")) - float(value))
            self.assertLessEqual(error, half_a_digit, f"'{text}' should give {values}")

    def says(self, words, *values):
        """Checks the passage in which each # stands for a value, and strikes it out."""
        found = re.search(re.escape(words).replace(r"\#", NUMBER), self.text)
        self.assertTrue(found, f"the page should say '{words}' with {values}")
        self.assert_rounded(found[0], values)
        self.text = self.text.replace(found[0], "", 1)


class Readme(Quoting):
    def says_claim(self, words, name):
        """The words are followed by our value, the paper's and the verdict."""
        claim = CLAIMS["paper"][name]
        self.says(
            f"{words} # (#–#), and # in the paper: `{claim['verdict']}`",
            *with_interval(claim, "measured"),
            claim["paper"],
        )

    def check_press(self):
        table = RESULTS / "paper/tables/breakdown.csv"
        ours = [find_row(table, method=name, linear="pcg", eigen="batched") for name in ("pdn", "ppn", "fast")]
        pn, *theirs = (find_row(PUBLISHED / "breakdown.csv", method=name, linear="pcg") for name in ("pn", "pdn", "ppn"))
        self.assertEqual({row["sampled"] for row in ours}, {"1"})
        self.says("whole runs at its full # degrees", ours[0]["dofs"])
        self.says("| Seeds | # | # | # |", *(row["seeds"] for row in ours))
        self.says("| of them timed | # | # | # |", *(row["timed_seeds"] for row in ours))
        self.says(
            "| Hessians projected | #% (#–#) | #% (#–#) | #% (#–#) | | in the paper | #% | #% | |",
            *(value for row in ours for value in with_interval(row, "projected_share", 100)),
            *(100 * float(row["projected_share"]) for row in theirs),
        )
        for title, ratio, total in (
            ("Newton iterations", "iterations_vs_pn", "newton_iterations"),
            ("Time", "seconds_vs_pn", "seconds"),
        ):
            self.says(
                f"| {title} over PN's | # (#–#) | # (#–#) | # (#–#) | | in the paper | # | # | |",
                *(value for row in ours for value in with_interval(row, ratio)),
                *(float(row[total]) / float(pn[total]) for row in theirs),
            )
        for words, name in (
            ("share of projections is", "teaser/share"),
            ("saving in iterations is", "breakdown/iterations"),
            ("saving in time is", "teaser/time"),
        ):
            self.says(f"{words} `{CLAIMS['paper'][name]['verdict']}`")
        self.says(f"default eigensolver, `{CLAIMS['paper']['teaser/time']['eigen']}`")

    def test_every_number_among_the_results_is_that_of_a_table(self):
        self.text = " ".join(section("README.md", "Results").split())
        self.says("#% intervals", 95)
        self.check_press()

        self.says("paper's # claims", len(CLAIMS["paper"]))
        self.says("| The paper's | # | # | # | # | # |", *tally("paper"))
        self.says("| Coarser (`medium`) | # | # | # | # | # |", *tally("medium"))

        self.says("full slingshot (# DOF, # seed", *map(CLAIMS["paper"]["slingshot/speed-up-pdn"].get, ("dofs", "seeds")))
        self.says_claim("speed-up over PDN is", "slingshot/speed-up-pdn")
        self.says_claim("Over PN it is", "slingshot/speed-up-pn")

        self.says("coarsest mesh (# DOF, # seeds", *map(CLAIMS["paper"]["cloth/time-pdn"].get, ("dofs", "seeds")))
        self.says_claim("its time over PDN's is", "cloth/time-pdn")
        self.says_claim("Over PN's it is", "cloth/time-pn")

        table = RESULTS / "medium/tables/overview-eigensolvers.csv"
        lapack, analytic = (find_row(table, row=f"Press · {eigen}") for eigen in ("lapack", "analytic"))
        self.says("coarser Press (# DOF, # seeds", lapack["dofs"], lapack["seeds"])
        self.says("# (#–#) times as fast as PN with LAPACK's", *with_interval(lapack, "speed_up_over_pn"))
        self.says("# (#–#) times with closed-form", *with_interval(analytic, "speed_up_over_pn"))

        fast, rival = (find_row(RESULTS / "league/tables/compare-league.csv", rank=rank) for rank in "12")
        self.assertEqual((fast["solver"], rival["solver"]), ("fast", "steihaug"))
        self.says("[# small problems],** `fast` takes # (#–#)", fast["problems"], *with_interval(fast, "seconds_ratio"))
        self.says("a trust region, # (#–#)", *with_interval(rival, "seconds_ratio"))

        self.says("ppn is # times as fast with the same solver, and # times", *map(gain_over_stark, (False, True)))

        self.assertEqual(re.findall(r"\S*\d\S*", self.text), [], "these numbers are held against no table")


class Reproduction(Quoting):
    PAGE = "docs/reproduction.md"
    HEADINGS = {
        "reproduced": "What holds",
        "direction-only": "What holds in direction only",
        "not-reproduced": "What does not hold",
        "inconclusive": "What is undecided",
    }

    def listed(self):
        """The page's rows of claims, each with the verdict of its section and its row of claims.csv."""
        for verdict, heading in self.HEADINGS.items():
            for _, theirs, ours, size, name in table_rows(section(self.PAGE, heading)):
                scale = {"Full": "paper", "Medium": "medium"}[size.partition(":")[0]]
                yield verdict, theirs, ours, size, CLAIMS[scale][name.strip("`")]

    def test_each_claim_stands_under_its_verdict_with_its_numbers(self):
        for verdict, theirs, ours, size, claim in self.listed():
            with self.subTest(claim["claim"]):
                self.assertEqual(verdict, claim["verdict"])
                factor = 100 if "%" in ours else 1000 if "mm" in ours else 1
                exact = claim["low"] == claim["high"]  # or without an interval
                values = [factor * float(claim["measured"])] if exact else with_interval(claim, "measured", factor)
                self.assert_rounded(ours, values)
                self.assertEqual("†" in ours, bool(claim["warnings"]))
                self.assert_rounded(size, [claim["dofs"], claim["seeds"]])
                self.assertEqual("sampled" in size, claim["sampled"] != "1")
                numeric = re.fullmatch(r"[\d.e-]+", claim["paper"])
                self.assert_rounded(theirs, [factor * float(claim["paper"])] if numeric else [])

    def test_no_main_claim_and_no_failed_one_is_left_out(self):
        listed = [claim for *_, claim in self.listed()]
        for name, claim in CLAIMS["paper"].items():
            largest = CLAIMS["medium"][name] if claim["verdict"] == "not-run" else claim
            if largest["headline"] or largest["verdict"] == "not-reproduced":
                self.assertIn(largest, listed)

    def test_the_totals_of_press_are_those_of_its_table(self):
        rows = table_rows(section(self.PAGE, "Press at full size"))
        self.assertTrue(rows)
        for label, *cells in rows:
            case = {"label": label, "linear": "pcg"}
            ours = find_row(RESULTS / "paper/tables/breakdown.csv", **case, eigen="batched")
            theirs = [] if label == "fast" else [find_row(PUBLISHED / "breakdown.csv", **case)["newton_iterations"]]
            counts = [*with_interval(ours, "newton_iterations"), *theirs, ours["cg_iterations"], ours["failed_solves"]]
            times = [*with_interval(ours, "seconds"), 100 * float(ours["seconds_project"]) / float(ours["seconds"])]
            self.assert_rounded(" ".join(cells), [ours["seeds"], *counts, *times])

    def test_the_starts_of_the_longest_scenes_are_those_of_their_tables(self):
        rows = table_rows(section(self.PAGE, "The four longest scenes"))
        runs = {(run["start"], run["method"]): run for run in read_csv(RESULTS / "paper/tables/starts.csv")}
        all_steps = read_csv(RESULTS / "paper/tables/starts-steps.csv")
        for start, solver, *cells in rows:
            run = runs.pop((start.strip("`"), solver.strip("`† ")))
            steps = [step for step in all_steps if step["run"] == run["run"]]
            planned = round(float(run["duration"]) / float(run["dt"]))
            pairs = max(int(step["contacts"]) for step in steps)
            seconds = statistics.mean(float(step["seconds"]) + float(step["seconds_validate"]) for step in steps)
            self.assert_rounded(" ".join(cells), [run["dofs"], run["steps"], planned, pairs, seconds])
            self.assertEqual("†" in solver, bool(run["warnings"]))
        self.assertEqual(list(runs), [])

    def test_the_time_on_the_middle_cloth_is_that_of_its_table(self):
        text = " ".join(section(self.PAGE, "What does not hold").split())
        row = find_row(RESULTS / "paper/tables/cloth.csv", resolution="middle", method="ppn")
        quoted = re.search(r"It takes .*? times PN's time \(.*?\)", text)[0]
        self.assert_rounded(quoted, [*with_interval(row, "seconds_vs_pn"), row["dofs"], row["seeds"]])

    def test_the_verdicts_are_counted_rightly(self):
        rows = table_rows(section(self.PAGE, "The verdicts"))
        self.assertEqual([[int(cell) for cell in row[1:]] for row in rows], [tally("paper"), tally("medium")])


class Verification(Quoting):
    PAGE = "docs/verification.md"

    def setUp(self):
        self.checks = {row["row"]: row for row in read_csv(RESULTS / "medium/tables/verification-checks.csv")}

    def test_every_check_stands_there_with_its_numbers(self):
        rows = table_rows(section(self.PAGE, "Verification"))
        listed = {row[-1].strip("`"): row[:-1] for row in rows if row[-1].strip("`") in self.checks}
        self.assertEqual(listed.keys(), self.checks.keys())
        for name, (text, *cells) in listed.items():
            check = self.checks[name]
            self.assertEqual(text, check["text"])
            values = float(check["measured"]), float(check["reference"]), 100 * float(check["error"])
            for cell, value in zip(cells, values):
                self.assert_rounded(cell, [abs(value)])
                if re.search("[1-9]", cell):
                    self.assertEqual(cell.startswith("−"), value < 0, name)

    def test_the_tally_and_the_drift_are_those_of_the_tables(self):
        text = " ".join(section(self.PAGE, "Verification").split())
        met = sum(check["status"] == "met" for check in self.checks.values())
        self.assertIn(f"{met} of {len(self.checks)} checks are met, and no run has a warning", text)
        self.assertEqual({row["warnings"] for row in read_csv(RESULTS / "medium/tables/verification.csv")}, {""})
        end = find_row(RESULTS / "medium/tables/verification-track.csv", problem="slope-holds", time="2.5")
        self.assert_rounded(re.search(r"drifts \S+ mm", text)[0], [1000 * float(end["ux"])])


class Committed(MadeUpTest):
    def test_report_gives_back_the_committed_claims(self):
        self.without_drawing()
        for scale, claims in CLAIMS.items():
            self.ppn("report", RESULTS / scale, "--out", scale)
            self.assertEqual(self.claims(scale), claims)
        for table in ("medium/tables/verification-checks.csv", "medium/tables/verification-errors.csv"):
            self.assertEqual(read_csv(self.folder / table), read_csv(RESULTS / table))

    def test_the_folders_describe_exactly_the_builds_of_their_tables(self):
        for scale in CLAIMS:
            tables = (read_csv(path) for path in RESULTS.glob(f"{scale}/tables/*.csv"))
            used = {row["build"] for table in tables for row in table if "build" in row}
            self.assertEqual({row["build"] for row in read_csv(RESULTS / scale / "builds.csv")}, used)
