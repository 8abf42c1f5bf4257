"""Builds are told apart, and one build's results outlast the next."""

import shutil

from harness_test import BAR_TEXT, GridTest
from ppn_test import read_csv

CHOLMOD = "int cholmod_version(int v[3]) { if (v) v[0] = 99, v[1] = v[2] = 0; return 99000; }"
OPENBLAS = """
char *openblas_get_config(void) { return "OpenBLAS %s DYNAMIC_ARCH %s MAX_THREADS=64"; }
char *openblas_get_corename(void) { return "%s"; }
"""


class EarlierBuilds(GridTest):
    def setUp(self):
        super().setUp()
        self.without_drawing()
        self.write("mine.yaml", BAR_TEXT)
        self.write("grid.yaml", "scene: mine.yaml\nset: {n: 1, duration: 0.1}\ngrid: {solver: [pn, ppn]}")

    def rows(self, name="tables/grid.csv"):
        return read_csv(self.folder / "out" / name)

    def test_the_key_follows_the_libraries_but_not_the_cpus_kernel(self):
        def openblas(version, kernel):
            return self.preloading(OPENBLAS % (version, kernel, kernel))

        self.call(*self.command(), env=openblas("0.3.21", "Zen"))
        dry_run = self.command("--dry-run")
        self.assertIn("0 of 2 runs", self.call(*dry_run, env=openblas("0.3.21", "SkylakeX")).stderr)
        self.assertIn("2 of 2 runs", self.call(*dry_run, env=openblas("0.3.22", "Zen")).stderr)

    def test_a_comment_in_the_scene_changes_nothing(self):
        self.call(*self.command())
        rows = self.rows()
        self.write("mine.yaml", f"# A comment\n\n{BAR_TEXT}")
        self.assertEqual(self.call(*self.command("--collect")).stderr, "")
        self.assertEqual(self.rows(), rows)
        self.assertIn("0 of 2 runs", self.call(*self.command("--dry-run")).stderr)

    def test_another_builds_results_stay_under_its_name(self):
        self.call(*self.command(), env=self.preloading(CHOLMOD))
        old = self.rows()
        for removed in ("figures", "tables", "runs"):
            shutil.rmtree(self.folder / "out" / removed)
            if removed == "tables":
                (self.folder / "out/builds.csv").unlink()
            said = self.call(*self.command("--collect")).stderr
            self.assertRegex(said, f"2 of 2 rows come from another build.* {old[0]['build']}")
            self.assertEqual(self.rows(), old)
        cholmod = {row["build"]: row["cholmod"] for row in self.rows("builds.csv")}
        self.assertEqual((len(cholmod), cholmod[old[0]["build"]]), (1, "99.0.0"))

        self.assertIn("1 of 2 rows come from", self.call(*self.command("--only=solver=ppn")).stderr)
        pn, ppn = self.rows()
        self.assertEqual(pn, old[0])
        self.assertNotEqual(ppn["build"], pn["build"])
        self.assertEqual((ppn["iterations_vs_pn"], ppn["seconds_vs_pn"]), (old[1]["iterations_vs_pn"], ""))
        self.assertEqual(self.rows("earlier/grid.csv"), old[1:])

    def test_a_changed_scene_takes_no_earlier_result(self):
        self.call(*self.command(), env=self.preloading(CHOLMOD))
        old = self.rows()
        self.write("mine.yaml", BAR_TEXT.replace("0.1 * t", "0.2 * t"))
        self.assertIn("moved 2 rows", self.call(*self.command("--collect"), status=1).stderr)
        self.assertEqual(self.statuses(), ["missing"] * 2)
        self.assertEqual(self.rows("earlier/grid.csv"), old)
        self.write("mine.yaml", BAR_TEXT)
        self.call(*self.command("--collect"))
        self.assertEqual(self.rows(), old)

    def test_a_run_stays_when_only_the_code_that_records_it_has_changed(self):
        self.write("grid.yaml", self.experiment.read_text() + "\ndata: {distances: {reference: pn}}")
        self.call(*self.command())
        rows = self.rows()
        for probes in self.folder.glob("out/runs/*/.probes"):
            probes.write_text("0" * 64 + "\n")
        shutil.rmtree(self.folder / "out/tables")
        self.assertIn("2 of 2 rows lack a recording, or", self.call(*self.command("--collect")).stderr)
        self.assertEqual(self.rows(), rows)
