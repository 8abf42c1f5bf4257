"""The Slurm route, against real one-node clusters that listen on loopback only."""

import contextlib
import getpass
import itertools
import json
import os
import shutil
import signal
import socket
import unittest
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness_test import GridTest
from ppn_test import read_csv

PATH = os.pathsep.join([os.environ.get("PATH", ""), "/usr/sbin"])
TOOLS = ("munged", "slurmctld", "slurmd", "sbatch", "squeue", "sinfo", "scancel", "scontrol")
INHERITED = ("SLURM_", "SBATCH_", "SQUEUE_", "SCANCEL_", "SINFO_")

CONFIGURATION = """\
ClusterName=ppntest
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser={user}
SlurmdUser={user}
AuthInfo=socket={folder}/munge.socket
KillWait=1
StateSaveLocation={folder}/state
SlurmdSpoolDir={folder}/spool
SlurmctldPidFile={folder}/slurmctld.pid
SlurmdPidFile={folder}/slurmd.pid
SlurmctldLogFile={folder}/slurmctld.log
SlurmdLogFile={folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0,max_array_tasks={array_tasks}
MaxArraySize={array_size}
SlurmdParameters=config_overrides
ReturnToService=2
NodeName={host} NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=ALL Default=YES State=UP
"""


# Below the ports that clients are given, one of which could take a daemon's before it listens.
PORTS = itertools.count(20000 + os.getpid() % 100 * 100)


def free_port():
    while True:
        port = next(PORTS)
        with socket.socket() as listener, contextlib.suppress(OSError):
            listener.bind(("127.0.0.1", port))
            return port


def listens(port):
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


class SideBySide(unittest.TestSuite):
    """Slurm acts once a second, so these tests mostly wait. Each has a cluster of its own."""

    def run(self, result, debug=False):
        with ThreadPoolExecutor(self.countTestCases()) as threads:
            list(threads.map(lambda test: test(result), self))
        return result


def load_tests(loader, tests, pattern):
    return SideBySide(loader.loadTestsFromTestCase(Slurm))


@unittest.skipUnless(all(shutil.which(tool, path=PATH) for tool in TOOLS), "Slurm is not installed")
class Slurm(GridTest):
    def start_cluster(self, array_size=1001, array_tasks=1001):
        self.without_drawing()
        cluster = self.folder / "cluster"
        for name in ("state", "spool"):
            (cluster / name).mkdir(parents=True)
        host = socket.gethostname().partition(".")[0]
        ports = free_port(), free_port()
        limits = {"array_size": array_size, "array_tasks": array_tasks}
        text = CONFIGURATION.format(host=host, ports=ports, user=getpass.getuser(), folder=cluster, **limits)
        # Without a configuration, every Slurm command would look for a controller elsewhere.
        self.environment = {
            **{key: value for key, value in self.environment.items() if not key.startswith(INHERITED)},
            "SLURM_CONF": str(self.write("cluster/slurm.conf", text)),
            "PATH": os.pathsep.join([self.environment["PATH"], PATH]),
        }
        key = self.write("cluster/munge.key", os.urandom(128))
        key.chmod(0o600)
        files = [f"--{option}={cluster}/munge.{option}" for option in ("socket", "pid-file", "seed-file")]
        # --force lets it serve from a scratch folder that other users cannot enter.
        self.start_daemon("munged", "--foreground", "--force", f"--key-file={key}", *files)
        self.wait_until((cluster / "munge.socket").exists, "munged listens")
        self.start_daemon("slurmctld", "-D")
        self.wait_until(lambda: listens(ports[0]), "slurmctld listens")  # or clients back off for a second
        node = self.start_daemon("slurmd", "-D")

        def is_idle():
            self.assertIsNone(node.poll(), (cluster / "daemons.log").read_text())
            return self.ask("sinfo", "%T", status=None) == ["idle"]

        self.wait_until(is_idle, "the node is idle", 0.1)
        self.addCleanup(self.cancel_all)

    def start_daemon(self, *command):
        with open(self.folder / "cluster/daemons.log", "a", encoding="utf-8") as log:
            return self.start(*command, stdout=log, stderr=log)

    def ask(self, command, columns, **options):
        return self.call(command, "--noheader", f"--format={columns}", **options).stdout.split()

    def wait_for_all_jobs(self):
        self.wait_until(lambda: not self.ask("squeue", "%i"), "the queue is empty", pause=0.1)

    def cancel_all(self):
        self.call("scancel", "--partition=main")
        self.wait_for_all_jobs()

    def test_cancelled_midway_and_submitted_again_it_gives_the_local_counts(self):
        self.start_cluster()
        out = "it's $(touch ran) `touch ran` 100%j"
        refused = self.call(*self.command("--slurm", "--sbatch=-p none", out=out), status=2)
        self.assertIn("invalid partition", refused.stderr.lower())

        hold, held = self.write("hold-1", ""), self.write("held-1", "")
        submit = self.command("--slurm", "--sbatch", "--job-name=mine", "--sbatch=--time=10", out=out)
        array = self.call(*submit).stdout.splitlines()[0]
        self.assertRegex(array, r"^submitted 4 runs as job array \d+$")
        self.wait_until(lambda: held.read_text() and len(self.finished(out)) == 3, "one run is left")
        self.assertEqual(set(self.ask("squeue", "%j,%l")), {"mine,10:00"})
        self.assertFalse((self.folder / out / "report.html").exists())
        self.call("scancel", array.split()[-1])
        self.wait_for_all_jobs()  # so it was not requeued
        self.assertEqual(self.statuses(out), ["converged", "missing", "converged", "converged"])

        hold.unlink()
        self.assertIn("submitted 1 run", self.call(*submit).stdout)
        self.wait_for_all_jobs()
        self.assertEqual(self.table(out), self.undisturbed())
        self.assertTrue((self.folder / out / "report.html").exists())
        self.assertEqual(list(self.folder.rglob("ran")), [])

    def test_a_small_array_makes_all_runs_and_wait_returns_with_the_report(self):
        self.start_cluster(array_size=3)
        options = ("--sbatch=--quiet", "--sbatch=--wait")
        said = self.call(*self.command("--slurm", *options)).stdout
        self.assertRegex(said, r"^submitted 4 runs as job array \d+\nsubmitted the report as job \d+")
        self.assertEqual(self.statuses(), ["converged"] * 4)
        self.assertEqual(len(list(self.folder.glob("out/slurm/run-*.log"))), 3)

    def test_an_exclusive_task_has_one_job_and_keeps_to_the_time_limit(self):
        self.start_cluster()
        self.write_experiment(("held:countdown=1",))
        self.write("hold-1", "")
        submit = self.command("--slurm", "--time-limit=0.1", "--sbatch=--exclusive")
        self.assertRegex(self.call(*submit, env={"SBATCH_WAIT": 1}, status=2).stderr, r"job \d+ ended with status 1")
        (row,) = read_csv(self.folder / "out/tables/grid.csv")
        self.assertEqual((row["status"], row["jobs"]), ("time_limit", "1"))

    def test_the_array_keeps_to_the_limits_of_the_cluster_and_the_user(self):
        self.start_cluster(array_tasks=3)
        for number, (tasks, options) in enumerate((
            ("0-2", ("--sbatch=-vvvQH",)),
            ("0-2%2", ("--jobs=2", "--sbatch=--array=0-99", "--sbatch=-H")),
            ("0-2%1", ("--jobs=2", "--sbatch=--array=%1", "--sbatch=--qui", "--sbatch=-H")),
            ("0-1%1", ("--sbatch=-Ha 1-2%1",)),
        )):
            self.call(*self.command("--slurm", *options, out=f"out{number}"), env={"SBATCH_ARRAY_INX": "0-1"})
            self.assertEqual(set(self.ask("squeue", "%j,%K")), {f"ppn-runs,{tasks}", "ppn-report,N/A"})
            self.cancel_all()

    def test_a_cluster_without_arrays_is_refused(self):
        self.start_cluster(array_size=0)
        self.assertIn("MaxArraySize", self.call(*self.command("--slurm"), status=2).stderr)
        self.assertEqual(self.ask("squeue", "%i"), [])

    def log(self):
        return "".join(path.read_text() for path in self.folder.glob("out/slurm/run-*.log"))

    def test_a_queued_run_is_not_submitted_again_and_goes_on_after_the_early_signal(self):
        self.start_cluster()
        self.write_experiment(("pn:line_search=raising",))
        cue = self.write("signal", f"60 {signal.SIGSTOP:d}")
        submit = self.command("--slurm", "--threads=4", "--sbatch=--cpus-per-task=2", loading="raising")
        first = self.call(*submit).stdout.split()[6]
        self.wait_until(lambda: not cue.exists(), "the run is some steps in")
        worker = int(next(self.folder.glob("out/runs/.work/*.lease")).read_text().split()[2])
        self.wait_until(lambda: ") T " in Path(f"/proc/{worker}/stat").read_text(), "it stands still")
        in_use = [*self.folder.glob("out/slurm/*.sh"), *self.folder.glob("out/runs/.work/*.json")]
        written = [path.stat().st_mtime_ns for path in in_use]
        again = self.call(*submit, env={"SQUEUE_STATES": "FAILED"}).stdout
        self.assertRegex(again, r"^1 run is queued already\nsubmitted the report")
        self.write_experiment(("pn:line_search=raising", "pn"))
        self.assertIn("already\nsubmitted 1 run as", self.call(*submit).stdout)
        self.assertEqual([path.stat().st_mtime_ns for path in in_use], written)
        self.assertEqual(self.ask("squeue", "%j").count("ppn-report"), 1)

        self.call("scancel", "--batch", "--signal=USR1", f"{first}_0")
        self.wait_until(lambda: "stopping bar-pn" in self.log(), "the worker has been told")
        os.kill(worker, signal.SIGCONT)
        self.wait_until(lambda: f"{first}_0,PENDING" in self.ask("squeue", "%i,%T"), "it is requeued", 0.1)
        self.assertFalse((self.folder / "out/report.html").exists())
        self.call("scontrol", "update", "job", f"{first}_0", "StartTime=now+1")  # not in two minutes
        self.wait_for_all_jobs()
        rows = read_csv(self.folder / "out/tables/grid.csv")
        self.assertEqual([(row["status"], row["threads"], row["jobs"]) for row in rows], [("converged", "2", "2")] * 2)
        record = json.loads((self.folder / "out/runs" / rows[0]["run"] / "run.json").read_text())
        before, after = record["sittings"]
        self.assertGreater(before["to_step"], 0)
        self.assertEqual(after["from_step"], before["to_step"])
