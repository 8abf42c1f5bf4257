#!/usr/bin/env python3
"""Times ppn and STARK in turns, on the same meshes, and writes a row for each run.

It needs stark_driver.cpp as a program, meshio, and a quiet machine. Rows that the table already has are kept,
so a race that was stopped goes on.
"""

import argparse
import csv
import math
import statistics
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from stark_worlds import CASES, DT, Case, Frame, read_frame

HERE = Path(__file__).resolve().parent
# STARK's PPN projects before an iteration's first solve, and it has no validation.
SPECS = {"pn": "pn:validate=false", "ppn": "ppn:carry=true,validate=false", "fast": "fast"}
COLUMNS = ["case", "dofs", "steps", "threads", "round", "program", "solver"]
COLUMNS += ["seconds", "newton_iterations", "distance", "cpu"]

Row = dict[str, str]


class Start(NamedTuple):
    """The folder of a run that kept the state at which the case starts, and that state."""

    folder: Path
    frame: Frame


def read_csv(path: Path) -> list[Row]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def call(*words: object, commands: str = "") -> None:
    done = subprocess.run([str(word) for word in words], input=commands, capture_output=True, text=True, check=False)
    if done.returncode:
        raise SystemExit(f"{words[0]} ended with status {done.returncode}: {(done.stdout + done.stderr)[-1000:]}")


def prepare(ppn: Path, case: Case, folder: Path) -> Start:
    steps = max(case.start, 1)
    settings = [f"--set={item}" for item in (*case.settings.split(), f"duration={steps * DT}")]
    call(ppn, "run", case.scene, *settings, "--solver=fast", "--frames", f"--keep-states={steps}", "--out", folder)
    return Start(folder, read_frame(folder / f"frames/frame_{case.start:05}.vtu"))


def totals(folder: Path) -> Row:
    steps = read_csv(folder / "steps.csv")
    seconds = sum(float(step["seconds"]) + float(step.get("seconds_validate", 0)) for step in steps)
    iterations = sum(int(step["newton_iterations"]) for step in steps)
    return {"steps": str(len(steps)), "seconds": f"{seconds:.4g}", "newton_iterations": str(iterations)}


def race(ppn: Path, driver: Path, case: Case, start: Start, solver: str, threads: int, ours_first: bool) -> list[Row]:
    """One turn each. `distance` is the farthest that a vertex of ours ends from STARK's, in metres."""
    theirs, ours = start.folder.parent / "stark", ["ppn", "fast"] if solver == "ppn" else [solver]

    def run_stark() -> None:
        commands = "\n".join(case.commands(start.frame))
        call(driver, theirs, threads, solver, DT, case.gravity, case.contact_stiffness, commands=commands)

    def run_ppn() -> None:
        for name in ours:
            stretch = ("--step", case.start, "--steps", case.steps, f"--set=duration={(case.start + case.steps) * DT}")
            options = ("--set=step_filter=intersection", "--solver", SPECS[name], "--threads", threads)
            call(ppn, "run", "--from", start.folder, *stretch, *options, "--out", theirs.with_name(name))

    for run in (run_ppn, run_stark) if ours_first else (run_stark, run_ppn):
        run()
    summary = read_csv(theirs.with_name(solver) / "summary.csv")[0]
    shared = {"case": f"{case.name} {solver}", "dofs": summary["dofs"], "threads": str(threads), "cpu": summary["cpu"]}
    rows = [{**shared, "program": "stark", "solver": solver, **totals(theirs)}]
    with (theirs / "final.csv").open(encoding="ascii") as file:
        their_end = [[float(text) for text in line] for line in csv.reader(file)]
    for name in ours:
        distance = max(map(math.dist, read_frame(theirs.with_name(name) / "final.vtu").positions, their_end))
        row = {**shared, "program": "ppn", "solver": name, "distance": f"{distance:.2g}"}
        rows.append(row | totals(theirs.with_name(name)))
    return rows


def speed_ups(rows: list[Row]) -> dict[tuple[str, str, str], list[float]]:
    """STARK's time over ours in each round, by case, threads and whether ours is `fast` or STARK's own solver."""
    theirs = {(row["case"], row["threads"], row["round"]): row for row in rows if row["program"] == "stark"}
    ratios = defaultdict(list)
    for row in (row for row in rows if row["program"] == "ppn"):
        seconds = float(theirs[row["case"], row["threads"], row["round"]]["seconds"])
        kind = "fast" if row["solver"] == "fast" else "same"
        ratios[row["case"], row["threads"], kind].append(seconds / float(row["seconds"]))
    return ratios


def describe(rows: list[Row]) -> Iterator[str]:
    means = defaultdict(list)
    for (case, threads, kind), ratios in speed_ups(rows).items():
        mean = statistics.geometric_mean(ratios)
        means[threads, kind].append(mean)
        yield f"{case}, {threads} thread(s), {kind} solver: {mean:.1f}x ({min(ratios):.1f} to {max(ratios):.1f})"
    for (threads, kind), values in means.items():
        yield f"geometric mean, {threads} thread(s), {kind} solver: {statistics.geometric_mean(values):.1f}x"


def write_table(path: Path, rows: list[Row]) -> None:
    part = path.with_name(path.name + ".part")
    with part.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    part.replace(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("driver", type=Path, help="the program made of stark_driver.cpp")
    parser.add_argument("--ppn", type=Path, default=HERE.parent.parent / "build/ppn")
    parser.add_argument("--out", type=Path, default=HERE.parent / "local/stark.csv", help="the table")
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--case", action="append", choices=[case.name for case in CASES], help="by default, all")
    arguments = parser.parse_args()
    if not arguments.driver.is_file():
        parser.error(f"there is no program {arguments.driver}")
    ppn, driver = arguments.ppn.resolve(), arguments.driver.resolve()
    arguments.out.parent.mkdir(parents=True, exist_ok=True)
    rows = read_csv(arguments.out) if arguments.out.exists() else []

    with tempfile.TemporaryDirectory() as scratch:
        for case in (case for case in CASES if case.name in (arguments.case or [case.name])):
            done = {(row["case"], row["round"], row["threads"]) for row in rows}
            turns = [(s, r, t) for s in case.solvers for r in range(1, arguments.rounds + 1) for t in (1, 2)]
            start = None
            for solver, number, threads in turns:
                if (f"{case.name} {solver}", str(number), str(threads)) in done:
                    continue
                print(f"{case.name} {solver}: round {number}, {threads} thread(s)", flush=True)
                start = start or prepare(ppn, case, Path(scratch, case.name))
                turn = race(ppn, driver, case, start, solver, threads, ours_first=number % 2 == 0)
                rows += [row | {"round": str(number)} for row in turn]
                write_table(arguments.out, rows)
    print(*describe(rows), sep="\n")


if __name__ == "__main__":
    main()
