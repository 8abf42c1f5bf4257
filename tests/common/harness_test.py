"""What the harness's tests share: small scenes, the faulty plugins, and a grid to interrupt."""

import csv
import os
import resource
import signal
from pathlib import Path

from made_up import MadeUpTest
from ppn_test import BUILD, CC, PPN, SOURCE, counts, read_csv, settings

# Twisted so fast that its Hessian turns indefinite.
SMALL_BAR = settings(n=1, duration=0.3, speed=3000)
BAR_TEXT = next(SOURCE.glob("scenes/**/bar.yaml")).read_text(encoding="utf-8")


def plugin(name):
    return BUILD / "tests" / "harness" / f"{name}.so"


def write_csv(path, rows):
    with open(path, "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, rows[0].keys())
        writer.writeheader()
        writer.writerows(rows)


def is_running(process_id):
    try:
        return Path(f"/proc/{process_id}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def allow_ctrl_c():
    """For preexec_fn: a test that runs in the background inherits an ignored SIGINT."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def limit_files_to_4_kb():
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))


class GridTest(MadeUpTest):
    """An experiment of four equally long runs, which therefore start in the order of the file."""

    SOLVERS = ("ppn", "held:countdown=1", "pdn", "held:countdown=2")

    def write_experiment(self, solvers=SOLVERS):
        text = "scene: bar\nset: {n: 1, duration: 0.3, speed: 3000}\ngrid:\n"
        self.experiment = self.write("grid.yaml", f"{text}  solver: {list(solvers)}\n")

    def setUp(self):
        super().setUp()
        self.write_experiment()

    def command(self, *options, out="out", loading="held"):
        fixed = ("--plugin", plugin(loading), "--threads", 1, "--out", out)
        return [PPN, "reproduce", self.experiment, *fixed, *options]

    def table(self, out="out"):
        return [counts(row) for row in read_csv(self.folder / out / "tables" / "grid.csv")]

    def statuses(self, out="out"):
        return [row["status"] for row in self.table(out)]

    def undisturbed(self):
        self.call(*self.command(out="undisturbed"))
        self.assertEqual(self.statuses("undisturbed"), ["converged"] * 4)
        return self.table("undisturbed")

    def finished(self, out="out"):
        """Each finished run's name, with the time at which it was written."""
        summaries = (self.folder / out / "runs").glob("[!.]*/summary.csv")
        return {path.parent.name: path.stat().st_mtime_ns for path in summaries}

    def start_and_hold(self, number, **options):
        """Starts the grid. Returns it and its worker once held:countdown=NUMBER is under way."""
        self.write(f"hold-{number}", "")
        held = self.write(f"held-{number}", "")
        process = self.start(*self.command("--jobs", 1), **options)
        self.wait_until(lambda: held.read_text() or process.poll() is not None, "a run is held")
        self.assertIsNone(process.poll())
        return process, int(held.read_text())

    def preloading(self, source):
        """The environment in which these C functions replace the libraries' own."""
        self.call(CC[0], "-shared", "-fPIC", self.write("preloaded.c", source), "-o", "preloaded.so")
        options = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        return {"LD_PRELOAD": str(self.folder / "preloaded.so"), "ASAN_OPTIONS": options}

    def let_go(self, number):
        (self.folder / f"hold-{number}").unlink()
