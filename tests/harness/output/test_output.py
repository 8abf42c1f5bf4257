"""No command loses a file: neither a user's own, nor an earlier result."""

import hashlib
import os
import re
import resource
import shutil
import signal
from pathlib import Path

from harness_test import BAR_TEXT, allow_ctrl_c, limit_files_to_4_kb, plugin
from made_up import MadeUpTest, write_csv
from ppn_test import CC, PPN, SOURCE, read_csv, settings

# Both have three steps.
OLD = ("run", "block", *settings(n=1, duration=0.03), "--frames", "--keep-states=2")
BAR = ("bar", *settings(n=1, duration=0.1))
NEW = ("run", *BAR, "--frames")
RAISING = ("--plugin", plugin("raising"), "--solver=pn:line_search=raising", "--checkpoint=0")
COMPARE = ("compare", *BAR, "--solver=pn", "--solver=ppn")
BENCH = ("bench", "ordering", "--quick")
STUDY = "scene: bar\nset: {n: 1, duration: 0.1}\ngrid: {solver: [pn, ppn]}\n"

# Ends the process just before its Nth rename.
KILLER = """
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
int rename(const char *from, const char *to) {
    static int count;
    if (++count == atoi(getenv("LAST_RENAME"))) raise(SIGKILL);
    return renameat(AT_FDCWD, from, AT_FDCWD, to);
}
"""


class OutputTest(MadeUpTest):
    def setUp(self):
        super().setUp()
        self.out = self.folder / "out"
        self.write("mine.yaml", STUDY)

    def into(self, *arguments, **options):
        return self.ppn(*arguments, "--out=out", **options)

    def files(self, place="", leaving=("earlier", "unfinished")):
        """The digest of each file in a place of the output, without ppn's hidden ones."""
        top = self.out / place
        names = (path.relative_to(top) for path in top.rglob("*") if path.is_file())
        return {
            str(name): hashlib.sha256((top / name).read_bytes()).hexdigest()
            for name in names
            if name.parts[0] not in leaving and not name.parts[0].startswith(".ppn-")
        }

    def scene(self, place=""):
        (row,) = read_csv(self.out / place / "summary.csv")
        return row["scene"], row["status"]

    def assert_refused(self, *arguments, saying):
        before = self.files(leaving=())
        message = self.refused(*arguments, "--out=out", saying=saying)
        self.assertEqual(message.count("\n"), 1, message)
        self.assertEqual(self.files(leaving=()), before)

    def assert_in_the_way(self, names, *command):
        for name in names:
            with self.subTest(name):
                mine = self.write(self.out / name, "mine")
                self.assert_refused(*command, saying=f"out/{name} is in the way")
                mine.unlink()

    def killed_at(self, rename, *arguments):
        """Whether the command had that many renames."""
        if rename == 1:
            self.call(CC[0], "-shared", "-fPIC", self.write("killer.c", KILLER), "-o", "killer.so")
        options = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
        env = {"LD_PRELOAD": self.folder / "killer.so", "ASAN_OPTIONS": options, "LAST_RENAME": rename}
        status = self.into(*arguments, env=env, status=None).returncode
        self.assertIn(status, (0, -signal.SIGKILL))
        return status != 0

    def restore(self, copy):
        shutil.rmtree(self.out)
        shutil.copytree(copy, self.out)


class Runs(OutputTest):
    def stop(self, by=signal.SIGINT, *options):
        """The new run, stopped in its last step."""
        self.write("signal", f"4 {by:d}")
        return self.into(*NEW, *RAISING, *options, status=-by, preexec_fn=allow_ctrl_c).stderr

    def test_a_second_command_is_refused_while_a_run_is_at_work(self):
        self.start(PPN, "run", "bar", *settings(n=1, duration=1e5), "--out=out")
        self.wait_until((self.out / "checkpoints").exists, "the run has started")
        for command in (NEW, COMPARE, BENCH, ("reproduce", "mine.yaml"), ("check",)):
            self.refused(*command, "--out", "./out/", saying="another ppn is working in ./out/")

    def test_the_earlier_run_moves_aside_for_one_generation(self):
        self.into(*OLD)
        old = self.files()
        mine = [self.write(self.out / name, "mine") for name in ("a.txt", "frames/frame_1.vtu", "earlier/a.txt")]
        self.assertIn("out/earlier", self.into("run", *BAR).stderr)
        self.assertLessEqual(old.items(), self.files("earlier").items())
        self.assertEqual(set(self.files()) & set(old), {name for name in old if not re.match("frames|states", name)})
        self.ppn("run", "--from=out/earlier", "--step=2")
        self.into(*NEW)
        self.assertEqual(self.scene("earlier"), ("bar", "converged"))
        self.assertEqual(len(self.files("earlier")), 6)
        self.assertEqual([path.read_text() for path in mine], ["mine"] * 3)
        self.assertEqual([path.name for path in self.out.glob(".*")], [".ppn-manifest"])

    def test_a_finished_run_stays_however_often_the_next_is_stopped(self):
        self.into(*OLD)
        old = self.files()
        self.into(*NEW, "--time-limit=1e-9", status=1)
        self.assertEqual(self.scene("unfinished"), ("bar", "time_limit"))
        self.stop(signal.SIGKILL)
        self.assertIn("out/unfinished", self.stop())
        self.assertEqual(self.files(), old)
        self.assertIn("going on after step", self.into("run", "--resume", *RAISING[:2]).stderr)
        self.assertEqual((self.scene(), self.files("earlier")), (("bar", "converged"), old))
        self.assertEqual(len(list(self.out.glob("frames/*"))), 4)
        self.assertFalse((self.out / "unfinished").exists())

    def test_forgetting_resume_twice_loses_no_checkpoint(self):
        self.stop()
        stopped = self.files()
        self.assertIn("--resume --out out/earlier", self.into(*NEW, "--time-limit=1e-9", status=1).stderr)
        self.into(*NEW)
        self.assertEqual(self.files("earlier"), stopped)
        self.assertIn("going on after", self.ppn("run", "--resume", "--out=out/earlier", *RAISING[:2]).stderr)
        self.assert_refused(*NEW, saying="out/earlier/")

    def test_a_full_disk_leaves_the_old_run(self):
        self.into(*OLD)
        old = self.files()
        for command in (NEW, ("run", *BAR), (*NEW, "--resume")):
            self.refused(*command, "--out=out", preexec_fn=limit_files_to_4_kb, saying="cannot write")
            self.assertEqual(self.files(), old)

    def test_a_kill_at_any_rename_loses_neither_run(self):
        short = ("run", "block", *settings(n=1, duration=0.01), "--frames")
        self.into(*short)
        self.into(*short, *settings(friction=0.1))
        old, start = self.files(), shutil.copytree(self.out, self.folder / "start")
        new = (*NEW, *settings(duration=1 / 30), "--resume")
        for rename in range(1, 100):
            self.restore(start)
            if not self.killed_at(rename, *new):
                break
            with self.subTest(rename=rename):
                if (self.out / "summary.csv").exists():
                    self.assertIn(old, (self.files(), self.files("earlier")))
                    self.assertLessEqual(set(old), set(self.files()))
                self.into(*new)
                self.assertEqual((self.scene(), self.files("earlier")), (("bar", "converged"), old))
                self.assertEqual(set(self.files()), set(old))
                self.assertEqual(list(self.out.glob("unfinished/**/*")), [])
        self.assertGreater(rename, 20)

    def test_the_users_files_are_refused_by_name_or_left_alone(self):
        names = ("summary.csv", "frames.pvd", "frames/frame_00002.vtu", "states/request.json", "checkpoints")
        self.assert_in_the_way(names, *OLD)
        mine = [self.write(self.out / name, "mine") for name in ("frames.pvd", "checkpoints/model_1.checkpoint")]
        self.into("run", *BAR)
        self.assert_in_the_way(("earlier", "earlier/steps.csv", "unfinished/run.json", "final.vtu"), "run", *BAR)
        self.into("run", *BAR)
        self.assertEqual([path.read_text() for path in mine], ["mine"] * 2)

    def test_a_link_is_the_users_but_a_linked_folder_is_used(self):
        elsewhere = self.write("elsewhere/summary.csv", "mine")
        self.out.mkdir()
        (self.out / "summary.csv").symlink_to(elsewhere)
        self.assert_refused(*OLD, saying="out/summary.csv is in the way")
        (self.out / "summary.csv").unlink()
        (self.out / "frames").symlink_to(elsewhere.parent)
        self.into(*OLD)
        self.into(*NEW)
        self.assertEqual(len(list(self.out.glob("earlier/frames/*"))), 4)
        self.assertEqual((len(list(elsewhere.parent.iterdir())), elsewhere.read_text()), (5, "mine"))

    def test_an_output_that_is_an_input_is_refused_under_any_name(self):
        self.into(*OLD)
        self.into(*OLD)
        (self.folder / "link.vtu").symlink_to("out/final.vtu")
        for mesh in ("link.vtu", "./out/earlier/final.vtu"):
            self.write("scene.yaml", f"bodies:\n  - {{name: a, mesh: {mesh}}}\n")
            self.assert_refused("run", "scene.yaml", saying="would overwrite")
        for origin in ("out/.", "out/earlier"):
            self.assert_refused("run", "--from", origin, "--step=2", saying="would overwrite")

    def test_a_refused_run_leaves_no_folder_and_a_newer_manifest_is_refused(self):
        self.refused("run", "block", "--set=height=0.04", "--out=new/er")
        self.assertFalse((self.folder / "new").exists())
        self.write("out/.ppn-manifest", "ppn manifest, format_version 2\n")
        self.assert_refused(*NEW, saying="needs a newer ppn")

    def test_a_checkpoint_does_not_grow_with_the_steps(self):
        sizes = []
        for searches in (5, 60):
            self.write("signal", f"{searches} {signal.SIGINT:d}")
            self.into(*NEW[:-1], *settings(duration=3), *RAISING[:-1], status=-signal.SIGINT, preexec_fn=allow_ctrl_c)
            sizes.append(max(self.out.glob("checkpoints/*.checkpoint")).stat().st_size)
        self.assertLess(sizes[1] - sizes[0], 100)


class Results(OutputTest):
    def reproduce(self, *options, **keywords):
        return self.into("reproduce", "mine.yaml", *options, **keywords)

    def results(self):
        return self.files(leaving=("runs",))

    def test_a_full_disk_leaves_the_old_results(self):
        self.reproduce("--only=solver=pn")
        self.ppn("reproduce", "mine.yaml", "--out=there")
        shutil.copytree(self.folder / "there/runs", self.out / "runs", dirs_exist_ok=True)
        old = self.results()
        # The second has room for all that is there, but not for the new figure.
        for size in (4096, (self.out / "figures/mine.svg").stat().st_size):
            def limit(size=size):
                resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

            for command in (("reproduce", "mine.yaml"), ("report", "there")):
                self.refused(*command, "--out=out", preexec_fn=limit, saying="write")
                self.assertEqual(self.results(), old)

    def test_a_figure_that_gnuplot_cut_off_replaces_nothing(self):
        self.without_drawing()
        self.reproduce("--only=solver=pn")
        old = self.results()
        self.write("bin/gnuplot", '#!/bin/sh\nfor last; do :; done\necho "<svg" >"$last"\n')
        self.assertIn("disk full", self.reproduce(status=2).stderr)
        self.assertEqual(self.results(), old)

    def test_after_a_kill_the_next_call_tidies_up(self):
        self.without_drawing()
        self.reproduce("--only=solver=pn")
        self.ppn("reproduce", "mine.yaml", "--only=solver=ppn", "--out=there")
        mine = self.write("out/tables/.notes.1.tmp", "mine")
        names, start = set(self.results()), shutil.copytree(self.out, self.folder / "start")
        for rename in range(1, 100):
            self.restore(start)
            if not self.killed_at(rename, "report", "there"):
                break
            with self.subTest(rename=rename):
                self.write("out/tables/.mine.csv.123.tmp", "as release 1.1 left it")
                self.into("report", "there")
                self.assertEqual([row["method"] for row in read_csv(self.out / "tables/mine.csv")], ["pn", "ppn"])
                self.assertEqual((set(self.results()), mine.exists()), (names, True))
                self.assertFalse((self.out / ".ppn-work").exists())
        self.assertGreater(rename, 15)

    def test_the_users_files_are_refused_by_name_before_any_run(self):
        self.without_drawing()
        names = ("report.html", "claims.csv", "figures", "figures/mine.png", "tables/mine.csv", "earlier/mine.csv")
        self.assert_in_the_way((*names, "definitions/mine.yaml"), "reproduce", "mine.yaml")
        mine = [self.write(self.out / name, "mine") for name in ("figures/photo.png", "tables/notes.csv")]
        self.reproduce()
        self.assertEqual([path.read_text() for path in mine], ["mine"] * 2)
        self.assert_refused("reproduce", "out/definitions/mine.yaml", saying="would overwrite")
        self.assert_in_the_way(("figures/mine.svg", "report.html"), "report", "out")

    def test_a_report_keeps_the_rows_that_its_output_had(self):
        self.without_drawing()
        self.reproduce()
        here = read_csv(self.out / "tables/mine.csv")
        self.ppn("reproduce", "mine.yaml", "--only=solver=ppn", "--out=there")
        (there,) = read_csv(self.folder / "there/tables/mine.csv")
        self.assertIn("moved 1 row to out/earlier/mine.csv", self.into("report", "there").stderr)
        rows = read_csv(self.out / "tables/mine.csv") + read_csv(self.out / "earlier/mine.csv")
        self.assertEqual([row["seconds"] for row in rows], [row["seconds"] for row in (here[0], there, here[1])])
        write_csv(self.folder / "there/tables/mine.csv", [{**there, "scale": "paper"}])
        self.assert_refused("report", "there", saying="cannot be merged")

    def test_the_committed_results_are_redrawn_in_place(self):
        self.without_drawing()
        shutil.copytree(SOURCE / "results/medium", self.out, ignore=shutil.ignore_patterns(".ppn-*", "runs"))
        before, claims = self.results(), self.claims()
        self.ppn("report", "out")
        self.assertEqual((set(self.results()), self.claims()), (set(before), claims))


class Others(OutputTest):
    def test_a_comparison_moves_the_one_before_aside(self):
        self.without_drawing()
        self.assert_in_the_way(("tables/compare.csv", "figures/compare-costs.pdf"), *COMPARE)
        self.into(*COMPARE)
        old, runs = self.files(leaving=("runs",)), self.files("runs", leaving=(".format_version",))
        self.into(*COMPARE, preexec_fn=limit_files_to_4_kb, status=2)
        self.assertEqual((self.files(leaving=("runs",)), self.files("runs/.earlier")), (old, runs))
        self.into(*COMPARE)
        self.assertEqual((self.files("earlier"), self.files("runs/.earlier")), (old, runs))

    def test_a_benchmark_moves_the_one_before_aside(self):
        self.without_drawing()
        self.assert_in_the_way(("bench.csv", "bench.png"), *BENCH)
        self.into(*BENCH)
        old = self.files()
        self.into(*BENCH)
        self.assertEqual(self.files("earlier"), old)

    def test_junit_replaces_only_an_earlier_report(self):
        scene = self.write("scene.yaml", BAR_TEXT)
        baseline = self.write("g.csv", "scene,settings,solver\nscene.yaml,n=1 duration=0.1,pn\n")
        self.ppn("check", "--baseline=g.csv", "--update", "--seeds=2")
        os.link(baseline, self.folder / "linked.xml")
        library = Path(shutil.copy(plugin("held"), self.folder))
        before = [path.read_bytes() for path in (scene, baseline, library)]
        check = ("check", "--baseline=g.csv", "--plugin", library, "--junit")
        for name in ("g.csv", "./linked.xml", "scene.yaml", library.name):
            self.refused(*check, name, saying="would overwrite")
        for name in ("mine.yaml", "."):
            self.refused(*check, name, saying="in the way")
        self.assertEqual([path.read_bytes() for path in (scene, baseline, library)], before)
        for name in ("new/g.xml", "new/g.xml", self.write("empty.xml", ""), "/dev/null"):
            self.ppn(*check, name)

    def test_a_baseline_that_is_edited_during_an_update_stays(self):
        self.write("g.csv", "scene,settings,solver\nbar,n=1 duration=0.1,held:countdown=1\n")
        hold, held = self.write("hold-1", ""), self.write("held-1", "")
        process = self.start(PPN, "check", "--baseline=g.csv", "--update", "--seeds=2", "--plugin", plugin("held"))
        self.wait_until(held.read_text, "a run is held")
        edited = self.write("g.csv", "edited")
        hold.unlink()
        self.assertIn("changed meanwhile", process.communicate()[1])
        self.assertEqual((process.returncode, edited.read_text()), (2, "edited"))
