#!/usr/bin/env python3
"""Writes results/costs.csv, the measured runs from which ppn estimates how long others take.

Without arguments it runs ./run_all.sh, which wants a quiet machine, and reads that command's
results and the committed ones. Otherwise it reads only the folders of results that are named.
"""

import argparse
import csv
import re
import statistics
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

RESULTS = Path(__file__).resolve().parent
ROOT = RESULTS.parent

# As in harness/run/: pace.h, cost_table.h and cost.c.
REFERENCE_PACE = 1e-6
PROFILE_PARTS = 20
SERIAL_SHARE = 0.105

Row = dict[str, str]


class Case(NamedTuple):
    """Runs that differ in nothing else, such as only in PPN's α, are averaged."""

    scene: str
    dofs: int
    dt: float
    steps: int
    settings: str
    strategy: str
    linear: str
    filter: str
    eigen: str


class Measurement(NamedTuple):
    seconds: float
    seconds_validate: float
    step_seconds: list[float]  # empty if they were not kept


def read_csv(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def read_tables(folder: Path) -> tuple[list[Row], dict[str, list[Row]]]:
    """The converged runs of built-in scenes, and the timed steps that tables hold, by run."""
    runs: dict[str, Row] = defaultdict(dict)
    steps: dict[str, dict[int, Row]] = defaultdict(dict)
    for path in sorted(folder.glob("tables/*.csv")):
        for row in read_csv(path):
            if row.get("status") == "converged" and scene_file(row.get("scene", "")).exists():
                runs[row["run"]].update({key: value for key, value in row.items() if value})
            elif {"run", "step", "seconds"} <= row.keys():
                steps[row["run"]][int(row["step"])] = row
    return list(runs.values()), {run: [rows[i] for i in sorted(rows)] for run, rows in steps.items()}


def scene_file(scene: str) -> Path:
    return ROOT / "scenes" / "builtin" / f"{scene}.yaml"


def case_of(run: Row) -> Case:
    text = scene_file(run["scene"]).read_text(encoding="utf-8")
    parameters = ["tolerance", *re.findall(r"^  (\w+): \{default:", text, re.MULTILINE)]
    settings = [f"{name}={float(run[name]):g}" for name in parameters if name in run and name != "mesh"]
    size = (int(run["dofs"]), float(f"{float(run['dt']):.6g}"), int(run["steps"]))
    solver = (run["strategy"], run["linear"], run["filter"], run["eigen"])
    return Case(run["scene"], *size, " ".join(settings), *solver)


def on_one_thread(seconds: float, run: Row) -> float:
    return seconds / (SERIAL_SHARE + (1 - SERIAL_SHARE) / int(run["threads"]))


def paces_of(runs: list[Row], folder: Path) -> dict[str, float]:
    """What harness/run/pace.c measures, for each CPU that made some of these runs."""
    paces: dict[str, list[float]] = defaultdict(list)
    for run in runs:
        if (run["scene"], run["strategy"], run["eigen"]) == ("extrusion", "pn", "batched"):
            seconds = on_one_thread(float(run["seconds"]) - float(run["seconds_solve"]), run)
            paces[run["cpu"]].append(seconds / int(run["hessians"]))
    if not paces:
        raise SystemExit(f"{folder} lacks the experiment 'quasistatic', which gives its machine's pace")
    return {cpu: statistics.median(values) for cpu, values in paces.items()}


def measure(cases: dict[Case, list[Measurement]], folder: Path) -> None:
    runs, tabled_steps = read_tables(folder)
    paces = paces_of(runs, folder)
    for cpu in sorted({run["cpu"] for run in runs} - paces.keys()):
        print(f"{folder}: left out the runs on {cpu}, where 'quasistatic' did not run", file=sys.stderr)
    for run in runs:
        if run["cpu"] not in paces:
            continue
        factor = REFERENCE_PACE / paces[run["cpu"]]
        # A sample lacks most steps, so the profile is that of its reference's whole run.
        kept = folder / "runs" / run["run"].partition("/")[0] / "steps.csv"
        steps = read_csv(kept) if kept.exists() else tabled_steps.get(run["run"], [])
        cases[case_of(run)].append(
            Measurement(
                factor * on_one_thread(float(run["seconds"]), run),
                factor * float(run["seconds_validate"]),
                [float(step["seconds"]) + float(step.get("seconds_validate", 0)) for step in steps],
            )
        )


def profile_of(measurements: list[Measurement]) -> str:
    """The thousandths of the time that each equal part of the steps took."""
    parts = [0.0] * PROFILE_PARTS
    for measurement in measurements:
        count = len(measurement.step_seconds)
        for piece in range(count * PROFILE_PARTS if count > 1 else 0):
            parts[piece // count] += measurement.step_seconds[piece // PROFILE_PARTS]
    total = sum(parts)
    return " ".join(str(max(1, round(1000 * part / total))) for part in parts) if total else ""


def write_table(cases: dict[Case, list[Measurement]], path: Path) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow([*Case._fields, "seconds", "seconds_validate", "profile"])
        for case, measurements in sorted(cases.items()):
            seconds = statistics.mean(item.seconds for item in measurements)
            validate = statistics.mean(item.seconds_validate for item in measurements)
            writer.writerow([*case, f"{seconds:.4g}", f"{validate:.4g}", profile_of(measurements)])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", nargs="*", type=Path, metavar="DIR")
    parser.add_argument("--out", type=Path, default=RESULTS / "costs.csv", metavar="FILE")
    arguments = parser.parse_args()
    folders: list[Path] = arguments.folders
    if not folders:
        folders = [RESULTS / "local" / "quick", RESULTS / "medium", RESULTS / "paper"]
        if subprocess.run([ROOT / "run_all.sh", "--out", folders[0]], check=False).returncode != 0:
            raise SystemExit("./run_all.sh failed, so the table is unchanged")
    cases: dict[Case, list[Measurement]] = defaultdict(list)
    for folder in folders:
        measure(cases, folder)
    write_table(cases, arguments.out)
    print(f"wrote {len(cases)} cases to {arguments.out}")


if __name__ == "__main__":
    main()
