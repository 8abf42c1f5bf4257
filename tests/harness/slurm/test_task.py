"""What a task decides by itself, with scripts in the place of Slurm's commands."""

import signal

from harness_test import GridTest, is_running
from ppn_test import read_csv

TASK = {"SLURM_ARRAY_JOB_ID": 7, "SLURM_ARRAY_TASK_ID": 0, "SLURMD_NODENAME": "n1"}
COMMANDS = {
    "sbatch": "echo 7",
    "scontrol": '[ "$1" = show ] || echo "$@" >>scontrol.log',
    "sinfo": "echo ppn:16",
    "squeue": 'case "$*" in *%x) echo ppn:broken ;; *%h) echo "ppn:${SHARING:-OK}" ;; esac',
}


class Task(GridTest):
    def setUp(self):
        super().setUp()
        self.without_drawing()
        for name, body in COMMANDS.items():
            self.write(f"bin/{name}", f"#!/bin/sh\n{body}\n").chmod(0o755)
        self.write_experiment(("held:countdown=1",))
        self.asked = self.write("scontrol.log", "")

    def submit(self, out="out"):
        self.call(*self.command("--slurm", out=out))
        return next(self.folder.glob(f"{out}/slurm/runs-*.sh"))

    def stop_in_the_first_step(self, script, *signals):
        self.write("hold-1", "")
        held = self.write("held-1", "")
        task = self.start("sh", script, env=TASK)
        self.wait_until(held.read_text, "the run is held")
        for number in signals:
            task.send_signal(number)
        self.assertIn("stopping bar-held-", next(line for line in task.stderr if "stopping" in line))
        self.let_go(1)
        said = task.stderr.read()
        task.wait()
        self.assertFalse(is_running(int(held.read_text())))
        return said

    def test_a_step_that_outlasts_the_limit_is_given_up(self):
        script = self.submit()
        said = [self.stop_in_the_first_step(script, signal.SIGUSR1) for _ in range(3)]
        self.assertEqual(self.asked.read_text(), "requeue Incomplete 7_0\n" * 2)
        self.assertIn("raise sbatch's --time", said[2])
        self.assertEqual(self.finished(), {})

    def test_a_cancelled_task_does_not_requeue_itself(self):
        self.stop_in_the_first_step(self.submit(), signal.SIGTERM, signal.SIGUSR1)
        self.assertEqual((self.asked.read_text(), self.finished()), ("", {}))

    def test_it_leaves_a_node_with_another_cpu_unless_it_cannot(self):
        script = self.submit()
        self.write(next(self.folder.glob("out/slurm/nodes-*")) / "cpu", "Another CPU\n")
        for _ in range(2):
            self.assertIn("the other tasks have Another CPU", self.call("sh", script, env=TASK).stderr)
        self.assertEqual(self.finished(), {})
        self.assertRegex(self.asked.read_text(), "^requeue Incomplete 7_0\nupdate job 7 ExcNodeList=broken,n1")
        self.assertIn("its times will not be compared", self.call("sh", script, env=TASK).stderr)
        self.assertEqual(len(self.finished()), 1)

    def test_jobs_is_1_only_where_no_other_job_can_be(self):
        for number, (jobs, allocation) in enumerate((
            ("6", {"SLURM_CPUS_ON_NODE": 3}),
            ("1", {"SLURM_CPUS_ON_NODE": 16}),
            ("2", {"SLURM_CPUS_ON_NODE": 16, "SHARING": "YES"}),
            ("1", {"SLURM_CPUS_ON_NODE": 14, "SHARING": "NO"}),
            # From Slurm 26.05:
            ("8", {"SLURM_CPUS_ON_NODE": 2, "SHARING": "NO", "SLURM_JOB_EXCLUSIVE": "NO"}),
            ("8", {"SLURM_CPUS_ON_NODE": 2, "SHARING": "NO", "SLURM_JOB_EXCLUSIVE": "USER"}),
            ("1", {"SLURM_CPUS_ON_NODE": 14, "SHARING": "NO", "SLURM_JOB_EXCLUSIVE": "NODE"}),
        )):
            self.call("sh", self.submit(f"out{number}"), env={**TASK, **allocation})
            summary = next(self.folder.glob(f"out{number}/runs/bar-*/summary.csv"))
            self.assertEqual(read_csv(summary)[0]["jobs"], jobs)

    def test_options_that_would_submit_no_run_are_refused_before_anything_is_written(self):
        for option in ("--test-only", "--wrap=true", "-V", "--array=1,3", "--array=0-9:2", "--array=5-2", "-p", "-Z"):
            self.assertIn(option, self.call(*self.command("--slurm", f"--sbatch={option}"), status=2).stderr)
        self.assertFalse((self.folder / "out").exists())

    def test_another_cluster_is_asked_for_its_limit_and_its_job_number_is_read(self):
        self.write("bin/scontrol", '#!/bin/sh\n[ "$3" = --clusters=far ] && printf "Data\\nMaxArraySize = 1\\n"\n')
        self.write("bin/sbatch", '#!/bin/sh\necho "$@" >>asked\nprintf "2 notes\\n7;far\\n3 more\\n"\n')
        self.write_experiment()
        self.assertIn("4 runs as job array 7", self.call(*self.command("--slurm", "--sbatch=--cluster far")).stdout)
        self.assertRegex((self.folder / "out/slurm/asked").read_text(), "--array=0-0 -Mfar .*\n.*afterany:7 ")

    def test_a_queued_run_is_submitted_again_for_a_recording_that_it_lacks(self):
        script = self.submit()
        self.write("bin/squeue", f"#!/bin/sh\necho 'ppn:7 0 RUNNING {script}'\n")
        self.write("hold-1", "")
        held = self.write("held-1", "")
        task = self.start("sh", script, env=TASK)
        self.wait_until(held.read_text, "the run is held")
        self.write("grid.yaml", self.experiment.read_text() + "snapshots: {end: {}}\n")
        self.assertIn("submitted 1 run", self.call(*self.command("--slurm")).stdout)
        self.let_go(1)
        self.assertEqual(task.wait(), 0)
        (second,) = set(self.folder.glob("out/slurm/runs-*.sh")) - {script}
        self.call("sh", second, env=TASK)
        self.assertIn("0 of 1 runs", self.call(*self.command("--dry-run")).stderr)
