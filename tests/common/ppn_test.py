"""What the end-to-end tests share. CTest puts this folder on PYTHONPATH and sets PPN."""

import csv
import os
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
PPN = Path(os.environ.get("PPN", SOURCE / "build" / "ppn")).resolve()
BUILD = PPN.parent
SANITIZED = os.environ.get("PPN_SANITIZE", "").upper() in ("ON", "1", "TRUE")
# The command that compiles a program or a plugin for this build.
CC = [os.environ.get("CC", "cc"), *(["-fsanitize=address,undefined"] if SANITIZED else [])]
TIMEOUT = 1200  # seconds; only catches a hang, so it allows for sanitizers on a slow CPU


def read_csv(path):
    """The rows of a CSV file, as dictionaries of text."""
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, strict=True))


def counts(row):
    """A summary row without the cells that depend on the clock or the machine."""
    return {
        key: value
        for key, value in row.items()
        if not key.startswith("seconds") and key not in ("cpu", "threads", "jobs")
    }


def settings(**values):
    """settings(n=2, dt=0.1) gives the arguments --set n=2 --set dt=0.1."""
    return [word for key, value in values.items() for word in ("--set", f"{key}={value}")]


class PpnTest(unittest.TestCase):
    """Runs the program in `self.folder`, a scratch folder, where it finds no downloaded mesh."""

    maxDiff = None

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="ppn-test-")
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name).resolve()
        self.environment = {
            **{key: value for key, value in os.environ.items() if key != "PPN_DATA"},
            "XDG_DATA_HOME": str(self.folder / "xdg"),
            "OMP_WAIT_POLICY": "passive",
        }

    def write(self, name, content):
        """Writes text or bytes into the scratch folder, and returns the path."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def _options(self, env, options):
        return {
            "cwd": self.folder,
            "env": {**self.environment, **{key: str(value) for key, value in (env or {}).items()}},
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "encoding": "utf-8",
            "errors": "replace",
            **options,
        }

    def call(self, *command, status=0, env=None, **options):
        """Runs any program and checks its exit status, unless `status` is None."""
        command = [str(word) for word in command]
        done = subprocess.run(command, timeout=TIMEOUT, check=False, **self._options(env, options))
        if status is not None:
            self.assertEqual(done.returncode, status, f"{command}\n{done.stdout}\n{done.stderr}")
        self.assertNotRegex(done.stderr or "", r"Sanitizer|runtime error:")
        return done

    def ppn(self, *arguments, **options):
        return self.call(PPN, *arguments, **options)

    def refused(self, *arguments, saying=(), **options):
        """Expects status 2 and a message with each of these texts. Returns the message."""
        message = self.ppn(*arguments, status=2, **options).stderr
        for text in [saying] if isinstance(saying, str) else saying:
            self.assertIn(text, message)
        return message

    def run_scene(self, scene, *arguments, status=0, out="out", **options):
        """`ppn run` on one thread into `self.folder / out`. Returns the summary's row."""
        self.ppn("run", scene, "--threads", 1, *arguments, "--out", out, status=status, **options)
        return read_csv(self.folder / out / "summary.csv")[0]

    def start(self, *command, env=None, **options):
        """Starts a program in the background. It is killed when the test ends."""
        process = subprocess.Popen([str(word) for word in command], **self._options(env, options))
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def wait_until(self, condition, what, pause=0.01):
        deadline = time.monotonic() + TIMEOUT / 4
        while not condition():
            self.assertLess(time.monotonic(), deadline, f"gave up waiting until {what}")
            time.sleep(pause)
