#!/usr/bin/env python3
"""Holds the estimates of sampled grids against whole runs of the same grids, and prints a CSV table.

    results/check_sampling.py WHOLE.csv SAMPLED.csv [WHOLE.csv SAMPLED.csv]...

Each file is an experiment's main table. For each solver, its ratio to PN is judged, or its ratio to
the reference where the grid has no PN.
"""

import csv
import math
import statistics
import sys
from pathlib import Path

Row = dict[str, str]
MEASURES = {"iterations": "newton_iterations", "projections": "projected_hessians", "seconds": "seconds"}


def read_rows(path: str) -> list[Row]:
    with open(path, newline="", encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["status"] == "converged"]


def point(row: Row) -> tuple[str, str]:
    return row["case"], row["method"]


def base_of(row: Row, rows: list[Row]) -> tuple[str, Row]:
    """The name of the ratio's column, and the row that it divides by."""
    group = [other for other in rows if Path(other["run"]).parent == Path(row["run"]).parent]
    for other in group:
        if other["method"] == "pn" and other["case"] == row["case"]:
            return "pn", other
    for other in group:
        if other["solver"] == row["replayed_from"]:
            return "reference", other
    sys.exit(f"the grid has neither PN nor the reference, {row['replayed_from']}, to take ratios to")


def judge(whole: list[Row], sampled: list[Row], measure: str) -> dict[str, object]:
    truth = {point(row): float(row[MEASURES[measure]]) for row in whole}
    errors, reaches, covered, total_errors = [], [], 0, []
    for row in sampled:
        name, base = base_of(row, sampled)
        column = f"{measure}_vs_{name}"
        if row is base or not truth.get(point(row)) or not truth.get(point(base)):
            continue
        ratio = truth[point(row)] / truth[point(base)]
        if not row[f"{column}_low"]:  # an estimate of 0 has no interval, and so is a miss
            reaches.append(math.nan)
            continue
        low, high = float(row[f"{column}_low"]), float(row[f"{column}_high"])
        covered += low <= ratio <= high
        reaches.append(math.log(high / low) / 2)
        errors.append(math.log(float(row[column]) / ratio))
        total_errors.append(math.log(float(row[MEASURES[measure]]) / truth[point(row)]))
    return {
        "measure": measure,
        "ratios": len(reaches),
        "covered": covered,
        "mean_error": f"{math.expm1(statistics.fmean(errors)):.3f}",
        "rms_error": f"{math.sqrt(statistics.fmean(error**2 for error in errors)):.3f}",
        "median_reach": f"{math.expm1(statistics.median(r for r in reaches if not math.isnan(r))):.3f}",
        "mean_error_of_totals": f"{math.expm1(statistics.fmean(total_errors)):.3f}",
    }


def main(paths: list[str]) -> None:
    if not paths or len(paths) % 2:
        sys.exit(__doc__)
    table = []
    for whole_path, sampled_path in zip(paths[::2], paths[1::2]):
        whole = read_rows(whole_path)
        sampled = [row for row in read_rows(sampled_path) if row.get("replayed_from")]
        for measure in MEASURES:
            names = {"experiment": Path(sampled_path).stem, "reference": sampled[0]["replayed_from"]}
            table.append(names | judge(whole, sampled, measure))
    writer = csv.DictWriter(sys.stdout, table[0].keys(), lineterminator="\n")
    writer.writeheader()
    writer.writerows(table)


if __name__ == "__main__":
    main(sys.argv[1:])
