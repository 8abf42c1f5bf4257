"""reproduce --repeat: what is run, what the tables hold, and what a later call keeps."""

import shutil
import statistics

from made_up import MadeUpTest, write_csv
from ppn_test import counts, read_csv

STUDY = """\
scene: press
set: {n: 1, duration: 0.2}
grid: {solver: [pn, ppn]}
shortened: {quick: Ends before the press moves.}
data:
  steps: {columns: [time]}
  distances: {reference: pn}
claims:
  fewer: {measure: "iterations_vs_pn[ppn]", band: [0, 10]}
  close: {measure: "max(distances.max_distance[])", band: [0, 1]}
"""


class Seeds(MadeUpTest):
    def reproduce(self, *options, text=STUDY, out="out", **keywords):
        self.without_drawing()
        self.write("mine.yaml", text)
        return self.ppn("reproduce", "mine.yaml", "--threads=1", "--jobs=1", "--out", out, *options, **keywords)

    def table(self, name="mine", out="out"):
        return read_csv(self.folder / out / "tables" / f"{name}.csv")

    def test_a_row_is_the_mean_of_its_seeds_which_later_calls_keep(self):
        self.reproduce()
        self.assertEqual(self.claims()["mine/close"]["verdict"], "inconclusive")
        self.assertIn("4 of 6 runs to make", self.reproduce("--repeat=3").stderr)
        means, seeds = self.table(), self.table("mine.seeds")
        self.assertEqual([row["seed_number"] for row in seeds], list("112233"))
        alone = self.run_scene("press", "--set=n=1", "--set=duration=0.2", "--set=seed=2", out="alone")
        self.assertLessEqual(counts(alone).items(), seeds[-1].items())
        self.assertAlmostEqual(
            float(means[1]["seconds"]), statistics.geometric_mean(float(row["seconds"]) for row in seeds[1::2])
        )
        self.assertEqual((means[1]["seeds"], means[1]["shortened"]), ("3", "Ends before the press moves."))
        self.assertEqual(len(self.table("mine-distances.seeds")), 3)
        self.assertFalse((self.folder / "out/tables/mine-steps.seeds.csv").exists())  # no claim reads it
        claims = self.claims()
        self.assertEqual({(row["seeds"], row["verdict"]) for row in claims.values()}, {("3", "reproduced")})

        shutil.rmtree(self.folder / "out/runs")
        self.reproduce("--collect")
        self.ppn("report", "out", "--out", "copy")
        for out in ("out", "copy"):
            self.assertEqual((self.table(out=out), self.claims(out)), (means, claims))

        self.reproduce(text=STUDY.replace("0.2}", "0.1}"))
        self.assertEqual(len(read_csv(self.folder / "out/earlier/mine.csv")), 6)
        self.assertEqual(list((self.folder / "out/tables").glob("*.seeds.csv")), [])

    def test_one_bad_seed_speaks_for_its_row_and_a_missing_or_foreign_one_is_left_out(self):
        self.reproduce("--repeat=3")
        path, rows = self.folder / "out/tables/mine.seeds.csv", self.table("mine.seeds")
        for cells, status, seeds, verdict in (
            ({"status": "max_iterations"}, "max_iterations", "3", "not-reproduced"),
            ({"status": "time_limit"}, "time_limit", "3", "not-run"),
            ({"status": "missing"}, "converged", "2", "reproduced"),
            ({"build": "another"}, "converged", "2", "reproduced"),
        ):
            write_csv(path, [*rows[:-1], {**rows[-1], **cells}])
            self.ppn("report", "out")
            row, claim = self.table()[1], self.claims()["mine/fewer"]
            self.assertEqual((row["status"], row["seeds"], claim["verdict"]), (status, seeds, verdict))
        write_csv(path, [*rows[:-1], {**rows[-1], "seed_number": "0"}])
        self.refused("report", "out", saying="mine.seeds.csv:7:")

    def test_a_time_rests_on_the_seeds_of_one_machine_and_a_count_on_all(self):
        timed = """\
  faster: {measure: "seconds_vs_pn[ppn]", band: [0, 1000]}
  stepping: {measure: "sum(steps.seconds[ppn])", band: [0, 1000]}
"""
        self.reproduce("--repeat=3", text=STUDY.replace("[time]", "[seconds]") + timed)
        path, rows = self.folder / "out/tables/mine.seeds.csv", self.table("mine.seeds")
        cpu, iterations = rows[0]["cpu"], self.table()[1]["newton_iterations"]
        self.assertNotIn("timed_seeds", self.table()[1])
        for seed, cells in (
            ("3", {"cpu": "Another CPU"}),
            ("2", {"threads": "7"}),
            ("1", {"cpu": f"{cpu} + Another CPU"}),  # it moved, so the second seed's machine counts
        ):
            changed = [{**row, **cells, "seconds": "500"} if row["seed_number"] == seed else row for row in rows]
            write_csv(path, changed)
            self.ppn("report", "out")
            row, claims = self.table()[1], self.claims()
            self.assertEqual(
                [row[name] for name in ("seeds", "timed_seeds", "cpu", "threads", "newton_iterations")],
                ["3", "2", cpu, "1", iterations],
            )
            kept = [float(row["seconds"]) for row in rows[1::2] if row["seed_number"] != seed]
            self.assertAlmostEqual(float(row["seconds"]), statistics.geometric_mean(kept))
            self.assertEqual([claims[f"mine/{name}"]["seeds"] for name in ("fewer", "faster", "stepping")], list("322"))
            self.assertIn("different CPUs", (self.folder / "out/report.html").read_text(encoding="utf-8"))
        for moved in (rows[1::2], rows):  # each solver on a machine of its own; no seed on just one
            write_csv(path, [{**row, "cpu": "A + B" if moved is rows else "B"} if row in moved else row for row in rows])
            self.ppn("report", "out")
            self.assertEqual((self.table()[1]["seconds_vs_pn"], self.claims()["mine/faster"]["verdict"]), ("", "not-run"))

    def test_seeds_made_apart_merge_into_the_table_of_one_call(self):
        self.reproduce("--repeat=3")
        self.reproduce("--repeat=3", "--only=seed_number!=3", out="a")
        self.assertIn("2 of 2 runs to make", self.reproduce("--repeat=3", "--only=seed_number=3", out="b").stderr)
        self.assertEqual([row["seed_number"] for row in self.table("mine.seeds", "b")], ["3", "3"])
        shutil.rmtree(self.folder / "a/runs")
        self.ppn("report", "b", "a", "--out", "both")
        for name in ("mine.seeds", "mine-distances.seeds", "mine-steps"):
            self.assertEqual(*([counts(row) for row in self.table(name, out)] for out in ("both", "out")))
        self.assertEqual(self.claims("both"), self.claims())
        self.assertIn("no run", self.reproduce("--repeat=3", "--only=seed_number=4", status=2).stderr)

    def test_a_whole_run_goes_before_an_estimate_by_the_same_build(self):
        text = STUDY[: STUDY.index("data:")].replace("0.2}", "0.4}")
        self.reproduce("--repeat=1", "--sample=0.5", text=text, out="sample")
        self.reproduce("--repeat=1", "--only=solver=ppn", text=text)
        for folders in (("sample", "out"), ("out", "sample")):
            self.ppn("report", *folders, "--out", "both")
            self.assertEqual([row["sampled"] for row in self.table(out="both")], ["0.5", "1"])
        write_csv(self.folder / "out/tables/mine.csv", [{**row, "build": "0123456789ab"} for row in self.table()])
        self.ppn("report", "sample", "out", "--out", "other")
        self.assertEqual([row["sampled"] for row in self.table(out="other")], ["0.5", "0.5"])

    def test_parts_merge_and_each_seed_has_its_own_sample(self):
        text = STUDY[: STUDY.index("data:")].replace("0.2}", "0.4}")
        self.reproduce("--repeat=2", "--only=solver=pn", text=text, out="a")
        self.reproduce("--repeat=3", "--only=solver=ppn", text=text, out="b")
        self.ppn("report", "a", "b", "--out", "both")
        self.assertEqual([row["seeds"] for row in self.table(out="both")], ["2", "3"])
        self.reproduce("--repeat=2", "--sample=0.5", text=text)
        self.assertEqual(len({row["run"].partition("/")[0] for row in self.table("mine.seeds")}), 2)
        self.assertEqual({(row["seeds"], row["sampled"]) for row in self.table()}, {("2", "0.5")})
