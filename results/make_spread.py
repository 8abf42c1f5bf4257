#!/usr/bin/env python3
"""Measures how far seeds move the totals of the built-in scenes, and writes results/spread.csv.

    results/make_spread.py [SCENE]...

With scenes, only their rows are made again. ppn embeds the table, and takes from it the interval of
a run that was made with one seed. A cell is the standard deviation of the total's logarithm.
"""

import csv
import math
import os
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

Row = dict[str, str]

ROOT = Path(__file__).resolve().parent.parent
PROGRAM = Path(os.environ.get("PPN_BUILD_DIR", ROOT / "build")) / "ppn"
TABLE = ROOT / "results/spread.csv"
SEEDS = 8
STRATEGIES = ("pn", "pdn", "ppn")
COLUMNS = ("newton_iterations", "projected_hessians", "projected_share", "cg_iterations", "failed_solves")
SCENES = "bar block cloth drop extrusion jelly press slingshot sphere tumbler uturn".split()
# Settings of the experiments under which a scene is wilder than at its defaults.
VARIANTS = {"press": ["dt=0.1"], "extrusion": ["poisson=0.499"]}


def deviation(values: list[float]) -> str:
    if min(values) == max(values):
        return "0"
    return f"{statistics.stdev(map(math.log, values)):.2g}" if min(values) > 0 else ""


def measure(scene: str, setting: str) -> list[Row]:
    with tempfile.TemporaryDirectory() as out:
        command = [str(PROGRAM), "compare", scene, f"--repeat={SEEDS}", "--threads=1", f"--out={out}"]
        command += [f"--solver={name}" for name in STRATEGIES] + [f"--set={setting}"] * bool(setting)
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        with open(f"{out}/tables/compare-runs.csv", newline="", encoding="utf-8") as file:
            runs = list(csv.DictReader(file))
    key, _, value = setting.partition("=")
    rows = []
    for name in STRATEGIES:
        own = [run for run in runs if run["solver"] == name]
        names = {"scene": scene, "key": key, "value": value, "strategy": name}
        spreads = {column: deviation([float(run[column]) for run in own]) for column in COLUMNS}
        rows.append(names | {"dofs": own[0]["dofs"], "seeds": str(len(own))} | spreads)
    return rows


def main(scenes: list[str]) -> None:
    if set(scenes) - set(SCENES):
        sys.exit(__doc__)
    for scene in scenes or SCENES:
        rows = [row for setting in ["", *VARIANTS.get(scene, [])] for row in measure(scene, setting)]
        with open(TABLE, newline="", encoding="utf-8") as file:
            rows += [row for row in csv.DictReader(file) if row["scene"] != scene]
        with open(TABLE, "w", newline="", encoding="utf-8") as file:
            writer = csv.DictWriter(file, rows[0].keys(), lineterminator="\n")
            writer.writeheader()
            writer.writerows(sorted(rows, key=lambda row: row["scene"]))


if __name__ == "__main__":
    main(sys.argv[1:])
