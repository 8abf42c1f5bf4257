"""Result folders with made-up numbers, for tests of claims and figures that simulate nothing."""

import csv
import os

from ppn_test import SOURCE, PpnTest, read_csv

PUBLISHED = SOURCE / "results" / "published"
PHASES = ("evaluate", "assemble", "project", "solve", "collide", "line_search")


def write_csv(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0].keys())
        writer.writeheader()
        writer.writerows(rows)


def write_seeds(path, seeds):
    """Beside an experiment's table, that of its seeds: a list of rows for each."""
    rows = [{"seed_number": number, **row} for number, rows in enumerate(seeds, 1) for row in rows]
    write_csv(path.with_suffix(".seeds.csv"), rows)


def finished(row, iterations, share, seconds):
    """The row of a run that converged with these figures."""
    return {
        **row,
        **{f"seconds_{phase}": 0 if phase == "collide" else seconds / 5 for phase in PHASES},
        "status": "converged",
        "dofs": 1000,
        "steps": 100,
        "newton_iterations": iterations,
        "hessians": iterations * 1000,
        "projected_hessians": round(iterations * 1000 * share),
        "projected_share": share,
        "seconds": seconds,
        "cpu": "Made-up CPU",
        "threads": 1,
        "jobs": 1,
    }


class MadeUpTest(PpnTest):
    def without_drawing(self):
        """Puts in gnuplot's place a program that writes only the end of a figure, which is much faster."""
        self.write("bin/gnuplot", '#!/bin/sh\nfor last; do :; done\necho "</svg>%%EOF IEND" >"$last"\n').chmod(0o755)
        self.environment["PATH"] = f"{self.folder / 'bin'}{os.pathsep}{os.environ['PATH']}"

    def make_up(self, fill, *experiments, out="out"):
        """Lets ppn lay out the tables, then replaces each row by fill(experiment, row)."""
        self.ppn("reproduce", *experiments, "--collect", "--out", out, status=1)
        for path in (self.folder / out / "tables").iterdir():
            if "method" not in read_csv(path)[0]:
                continue  # a summary, from an earlier call
            rows = [fill(path.stem, row) for row in read_csv(path)]
            write_csv(path, [row for row in rows if row])

    def claims(self, out="out"):
        return {row["claim"]: row for row in read_csv(self.folder / out / "claims.csv")}

    def page(self, out="out"):
        return (self.folder / out / "report.html").read_text(encoding="utf-8")
