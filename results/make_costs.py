#!/usr/bin/env python3
"""Writes results/costs.csv: what a time step of each scene takes under PPN, at each size that ran.

Without arguments it runs ./run_all.sh, which wants a quiet machine, and reads that command's
results and the committed ones. Otherwise it reads only the folders of results that are named.
"""

import argparse
import csv
import statistics
import subprocess
from collections import defaultdict
from pathlib import Path

RESULTS = Path(__file__).resolve().parent
ROOT = RESULTS.parent
PLAIN = {"status": "converged", "strategy": "ppn", "linear": "pcg", "eigen": "batched"}

Size = tuple[str, int, float]  # scene, dofs and dt


def measure(folders: list[Path]) -> dict[Size, dict[str, float]]:
    """The seconds a step, by run. Several tables may hold one run."""
    sizes: dict[Size, dict[str, float]] = defaultdict(dict)
    for path in (path for folder in folders for path in sorted(folder.glob("tables/*.csv"))):
        with path.open(newline="", encoding="utf-8") as file:
            for row in csv.DictReader(file):
                if PLAIN.items() <= row.items() and (ROOT / f"scenes/builtin/{row['scene']}.yaml").exists():
                    seconds = float(row["seconds"]) + float(row["seconds_validate"])
                    size = (row["scene"], int(row["dofs"]), float(f"{float(row['dt']):.3g}"))
                    sizes[size][row["run"]] = seconds / int(row["steps"])
    return sizes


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
    sizes = measure(folders)
    with arguments.out.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["scene", "dofs", "dt", "step_seconds"])
        writer.writerows([*size, f"{statistics.mean(runs.values()):.3g}"] for size, runs in sorted(sizes.items()))
    print(f"wrote {len(sizes)} sizes to {arguments.out}")


if __name__ == "__main__":
    main()
