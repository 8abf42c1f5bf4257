#!/usr/bin/env python3
"""Runs clang-tidy on each file, unless it has passed with the same text, headers, flags and checks."""

import argparse
import hashlib
import json
import os
import shlex
import subprocess
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
TIDY = ["clang-tidy", "--quiet", "--extra-arg=-Wno-unknown-warning-option", "--extra-arg=-fno-caret-diagnostics"]

Entry = dict[str, str]  # of compile_commands.json


@cache
def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def fingerprint(entry: Entry, checker: str) -> str:
    words = shlex.split(entry["command"])
    flags = words[: words.index("-o")]
    rule = subprocess.check_output([*flags, "-M", entry["file"]], cwd=entry["directory"], text=True)
    inputs = [Path(entry["directory"], name) for name in shlex.split(rule.replace("\\\n", " "))[1:]]
    parts = [checker, *flags, entry["file"], *map(digest, inputs)]
    return hashlib.sha256("\0".join(parts).replace(str(ROOT), "").encode()).hexdigest()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("database", type=Path, help="the compile_commands.json to read")
    parser.add_argument("out", type=Path, help="the folder for one with a single command for each file")
    parser.add_argument("passed", type=Path, help="the folder that remembers what has passed")
    parser.add_argument("files", type=Path, nargs="+")
    arguments = parser.parse_args()

    # A file that is compiled once for each SIMD path is tidied once.
    entries: dict[Path, Entry] = {}
    for entry in json.loads(arguments.database.read_bytes()):
        entries.setdefault(Path(entry["file"]).resolve(), entry)
    (arguments.out / "compile_commands.json").write_text(json.dumps(list(entries.values())))
    arguments.passed.mkdir(parents=True, exist_ok=True)
    settings = [Path(__file__), *ROOT.glob(".clang-tidy"), *ROOT.glob("*/.clang-tidy")]
    version = subprocess.check_output([TIDY[0], "--version"], text=True).partition("Host CPU")[0]
    checker = version + "".join(map(digest, sorted(settings)))

    # A process for each file, because the va_list check is wrong about every file but the first.
    def passes(file: Path) -> bool:
        entry = entries.get(file.resolve())
        mark = entry and arguments.passed / fingerprint(entry, checker)
        if mark and mark.exists():
            return True
        passed = subprocess.run([*TIDY, "-p", arguments.out, file], check=False).returncode == 0
        if mark and passed:
            mark.touch()
        return passed

    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as threads:
        raise SystemExit(not all(list(threads.map(passes, arguments.files))))


if __name__ == "__main__":
    main()
