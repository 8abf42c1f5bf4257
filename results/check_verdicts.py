#!/usr/bin/env python3
"""Counts the verdicts of `ppn compare` where the truth is known, and prints a CSV table.

    results/check_verdicts.py > results/verdicts.csv

PPN meets a twin that differs only by round-off, and the same twin with 15% more work. All runs
share one core with a process that loads it in bursts. The status is 1 if a target is missed.
"""

import argparse
import csv
import multiprocessing
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from pathlib import Path
from typing import NamedTuple

RESULTS = Path(__file__).resolve().parent
ROOT = RESULTS.parent

SCENE = ("press", "--set=n=1", "--set=duration=3", "--threads=1")
SLOWDOWN = 1.15
SEEDS = 5
JUDGED = f"--paired --repeat {SEEDS}"
MODES = ("--repeat 1", "--paired --repeat 1", f"--repeat {SEEDS}", JUDGED)
MEASURES = ("newton_iterations", "seconds")
VERDICTS = ("better", "tie", "inconclusive", "worse")
BURST_SECONDS, PAUSE_SECONDS = (0.1, 2), (0.1, 4)

MOST_FALSE_CALLS, LEAST_CATCHES = 0.1, 0.8

Row = dict[str, str]


class Case(NamedTuple):
    options: str
    rival: str  # "twin" or "slower"
    measure: str


class Bench(NamedTuple):
    ppn: Path
    folder: Path

    def build_plugin(self) -> None:
        flags = ["-shared", "-fPIC", "-O2", f"-I{ROOT}/solvers/include"]
        subprocess.run(["cc", *flags, RESULTS / "slowed.c", "-o", self.folder / "slowed.so"], check=True)

    def compare(self, rivals: list[str], options: str, seed: int) -> list[Row]:
        with tempfile.TemporaryDirectory(dir=self.folder) as out:
            command = [self.ppn, "compare", *SCENE, f"--set=seed={seed}", *options.split(), "--out", out]
            command += ["--plugin", self.folder / "slowed.so", *(f"--solver={spec}" for spec in ["ppn", *rivals])]
            # Without a PATH there is no gnuplot, so ppn ends after the tables, with status 2.
            done = subprocess.run(command, capture_output=True, text=True, check=False, env={**os.environ, "PATH": out})
            path = Path(out, "tables", "compare.csv")
            if not path.exists() or "FAILED" in done.stdout:
                sys.exit(done.stdout + done.stderr)
            with open(path, newline="", encoding="utf-8") as file:
                return list(csv.DictReader(file))


def slowed(slopes: float) -> str:
    return f"ppn:line_search=slowed,slopes={slopes}"


def calibrate(bench: Bench) -> float:
    """Scales down from a large slowdown, which noise hardly blurs. `mean_ratio` shows the result."""
    many = 20
    slowdown = float(bench.compare([slowed(many)], JUDGED, 0)[1]["seconds_ratio"])
    slopes = round(many * (SLOWDOWN - 1) / (slowdown - 1), 2)
    print(f"the slower solver evaluates {slopes} useless slopes an iteration", file=sys.stderr)
    return slopes


def load_in_bursts(parent: int) -> None:
    dice = random.Random(1)
    while os.getppid() == parent:
        time.sleep(dice.uniform(*PAUSE_SECONDS))
        end = time.monotonic() + dice.uniform(*BURST_SECONDS)
        while time.monotonic() < end:
            pass


def run_trials(bench: Bench, rivals: dict[str, str], trials: int) -> dict[Case, list[Row]]:
    outcomes: dict[Case, list[Row]] = defaultdict(list)
    seed = SEEDS  # the calibration has used those before
    for trial in range(trials):
        for options in MODES:
            for rival, row in zip(rivals, bench.compare(list(rivals.values()), options, seed)[1:]):
                for measure in MEASURES if rival == "twin" else ("seconds",):
                    outcomes[Case(options, rival, measure)].append(row)
            seed += SEEDS
        last = outcomes[Case(JUDGED, "slower", "seconds")][-1]
        interval = f"[{last['seconds_ratio_low']}, {last['seconds_ratio_high']}]"
        print(f"trial {trial + 1} of {trials}: the slower is {last['seconds_verdict']}, {interval}", file=sys.stderr)
    return outcomes


def tally(case: Case, rows: list[Row]) -> dict[str, object]:
    verdicts = Counter(row[f"{case.measure}_verdict"] for row in rows)
    ratios, highs = ([float(row[f"{case.measure}_ratio{end}"]) for row in rows] for end in ("", "_high"))
    target = ""
    if case.rival == "twin":
        target = "met" if verdicts["better"] + verdicts["worse"] <= MOST_FALSE_CALLS * len(rows) else "missed"
    elif case.options == JUDGED:
        target = "met" if verdicts["worse"] >= LEAST_CATCHES * len(rows) else "missed"
    return {
        **case._asdict(),
        "trials": len(rows),
        **{verdict: verdicts[verdict] for verdict in VERDICTS},
        "target": target,
        "mean_ratio": f"{statistics.geometric_mean(ratios):.3f}",
        "median_reach": f"{statistics.median(high / ratio for ratio, high in zip(ratios, highs)):.3f}",
        "dofs": rows[0]["dofs"],
        "steps": rows[0]["steps"],
        "cpu": rows[0]["cpu"],
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--ppn", type=Path, default=ROOT / "build/ppn", help="the program (build/ppn)")
    parser.add_argument("--trials", type=int, default=20, help="for each rate (20)")
    arguments = parser.parse_args()
    if arguments.trials < 1:
        parser.error("--trials must be at least 1")

    os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})  # every process started here inherits it
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.ppn.resolve(), Path(folder))
        bench.build_plugin()
        rivals = {"twin": slowed(0), "slower": slowed(calibrate(bench))}
        multiprocessing.get_context("fork").Process(target=load_in_bursts, args=(os.getpid(),), daemon=True).start()
        table = [tally(case, rows) for case, rows in run_trials(bench, rivals, arguments.trials).items()]
    writer = csv.DictWriter(sys.stdout, table[0].keys(), lineterminator="\n")
    writer.writeheader()
    writer.writerows(table)
    sys.exit(any(row["target"] == "missed" for row in table))


if __name__ == "__main__":
    main()
