"""The command line: help, refusals, and forms that mean the same."""

import re
import shutil

from harness_test import SMALL_BAR, plugin
from ppn_test import BUILD, PpnTest, counts


class Options(PpnTest):
    def test_every_command_has_help(self):
        commands = re.findall(r"^  (\w+) ", self.ppn("--help").stdout, re.MULTILINE)
        expected = {"list", "run", "compare", "reproduce", "report", "check", "mesh"}
        self.assertLessEqual(expected, set(commands))
        for command in commands:
            text = self.ppn(command, "--help").stdout
            self.assertIn(f"Usage: ppn {command}", text)
            self.assertIn("--plugin", text)
        self.assertRegex(self.ppn("--version").stdout, r"^ppn \d+\.\d+\.\d+ ")

    def test_list_names_what_there_is(self):
        everything = self.ppn("list").stdout
        for topic, name in (("scenes", "tumbler"), ("solvers", "pdn"), ("experiments", "teaser")):
            self.assertIn(f"  {name} ", self.ppn("list", topic).stdout)
            self.assertIn(f"  {name} ", everything)

    def test_bad_usage_is_refused_with_its_cause(self):
        for line, cause in {
            "": "no command given",
            "rnu bar": "did you mean 'run'",
            "list scene": "did you mean 'scenes'",
            "run": "needs SCENE",
            "run bar block": "unexpected argument 'block'",
            "run pres": "'press'",
            "run bar --sovler pn": "did you mean '--solver'",
            "run bar -threads 1": "did you mean '--threads'",
            "run bar --solver": "--solver needs a value",
            "run bar --out --frames": "--out needs a value",
            "run bar --frames=no --out x": "--frames takes no value",
            "run bar --frames": "--frames needs --out",
            "run bar --threads 0": "at least 1 and at most",
            "run bar --threads 2.5": "whole number",
            "run bar --scale papr": "did you mean 'paper'",
            "run bar --solver pn --solver ppn": "ppn compare",
            "run bar --solver ppn:alpha=1": "alpha",
            "run bar --set yuong=1": "did you mean 'young'",
            "compare bar --solver pn": "two solvers or more",
            "compare bar block --solver pn --solver ppn --set yuong=1": "did you mean 'young'",
            "reproduce slingshot --sbatch=--time=1": "--sbatch needs --slurm",
            "check --solver-option eigen=lapak": "did you mean 'lapack'",
            "check --update": "--baseline",
            "check --baseline none.csv": "none.csv",
        }.items():
            with self.subTest(line):
                self.refused(*line.split(), saying=cause)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_spellings_give_the_same_run(self):
        clean = self.run_scene("bar", *SMALL_BAR, "--solver", "ppn:alpha=0.25")
        other = self.run_scene("Bar", *SMALL_BAR, "--solver=PPN:Alpha=1/4", out="ça va/b")
        self.assertEqual(counts(other), counts(clean))

    def test_an_unused_key_is_reported(self):
        done = self.ppn("run", "bar", *SMALL_BAR, "--solver", "pn:alpha=0.9")
        self.assertIn("pn has no use for alpha", done.stderr)


class Plugins(PpnTest):
    def test_a_plugin_may_stand_anywhere_and_acts_like_a_built_in_strategy(self):
        shutil.copy(plugin("held"), self.folder)
        self.assertIn("  held ", self.ppn("--plugin", "held.so", "list", "solvers").stdout)
        ours = self.run_scene("bar", *SMALL_BAR, "--solver", "held", "--plugin", "held.so")
        theirs = self.run_scene("bar", *SMALL_BAR, "--solver", "pn")
        self.assertEqual(counts(ours), {**counts(theirs), "solver": "held"})

    def test_fast_has_its_own_defaults_which_keys_put_back(self):
        def run(spec, *more):
            return counts(self.run_scene("bar", *SMALL_BAR, *more, "--solver", spec))

        parts = "preconditioner=two-level,inexact=0.05,predict=true,local=auto"
        fast = run(f"fast:{parts}")
        self.assertEqual(fast["solver"], "fast")
        self.assertEqual({**run(f"ppn:{parts}"), "solver": "fast"}, fast)
        plain = run("fast:preconditioner=block-jacobi,inexact=0,predict=false,local=false")
        self.assertEqual({**plain, "solver": ""}, {**run("ppn"), "solver": ""})
        self.assertNotEqual(plain["cg_iterations"], fast["cg_iterations"])

        large = ("--set=n=5", "--set=duration=0.07")  # of 1,256 nodes
        fast = run("fast", *large)
        self.assertEqual({**run(f"ppn:alpha=0.25,carry=true,{parts}", *large), "solver": "fast"}, fast)
        self.assertGreater(min(int(fast["local_iterations"]), int(fast["failed_solves"])), 0)

    def test_bad_plugins_are_refused(self):
        for path, cause in (
            ("none.so", "none.so"),
            (self.write("text.so", "hello\n" * 100), "cannot load the plugin"),
            (next(BUILD.rglob("libppn.so")), "does not define ppn_plugin"),
            (plugin("future"), "rebuild it"),
            (plugin("rival"), "already a strategy named 'ppn'"),
        ):
            self.refused("list", "--plugin", path, saying=cause)
