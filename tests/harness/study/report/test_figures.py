"""Every built-in figure draws, whole and with runs that failed or are missing."""

import shutil
import xml.etree.ElementTree as ElementTree

from made_up import MadeUpTest, finished
from ppn_test import SOURCE

EXPERIMENTS = sorted(path.stem for path in (SOURCE / "harness/experiments").iterdir())


def texts(path):
    nodes = ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")
    return ["".join(node.itertext()).strip() for node in nodes]


class Figures(MadeUpTest):
    def test_all_draw_and_show_a_failed_run_and_a_warning(self):
        seen = {}

        def first_fails(experiment, row):
            seen[experiment] = seen.get(experiment, 0) + 1
            row = finished(row, 1000 + 10 * seen[experiment], 0.25, 2 + seen[experiment] / 10)
            row["warnings"] = "tunnelling;thin_selection" if row["method"] == "ppn" else ""
            return {**row, "status": "stalled"} if seen[experiment] == 1 else row

        self.make_up(first_fails)
        shutil.rmtree(self.folder / "out/runs")
        self.ppn("report", "out")
        self.assertEqual(len(EXPERIMENTS), 18)
        for name in EXPERIMENTS:
            with self.subTest(name):
                stem = self.folder / "out/figures" / name
                self.assertEqual(stem.with_suffix(".png").read_bytes()[:4], b"\x89PNG")
                self.assertEqual(stem.with_suffix(".pdf").read_bytes()[:4], b"%PDF")
                shown = "\n".join(texts(stem.with_suffix(".svg")))
                self.assertIn("Scale: quick", shown)
                self.assertIn("† Warnings: tunnelling, thin_selection", shown)
                if name not in ("heuristic", "sphere", "teaser"):  # whose curves are not made up
                    self.assertGreater(shown.count("†"), 1)
                if name != "overview":
                    self.assertRegex(shown, r"1 of \d+ runs gave no result")
        self.assertEqual(self.page().count("data:image/svg+xml;base64,"), 18)
        self.assertNotRegex(self.page(), r"""(src|href)=["']?(?!["']?(data:|#))""")
        self.assertFalse((self.folder / "out/runs").exists())

    def test_a_script_runs_by_hand_on_part_of_its_table(self):
        def one_run(_, row):
            wanted = row["method"] == "ppn" and row["case"] == case
            return finished(row, 4321, 0.125, 7) if wanted else None

        for experiment, script, case, expected in (
            (
                "ablation-slingshot",
                "ablation",
                "linear=pcg · alpha=0.5 · beta=2",
                ["4,321", "12.5%", "(3,911)"],
            ),
            ("slingshot", "bars", "eigen=lapack", ["43.2", "12.5%", "2.6%"]),
            (
                "quasistatic",
                "quasistatic",
                "fine · poisson=0.49 · filter=mirror",
                ["4,321", "coarse: not run"],
            ),
            (
                "sweep",
                "sweep",
                "fine · dt=0.01 · tolerance=0.001",
                ["fine (1,000 DOF)", "coarse (not run)"],
            ),
        ):
            self.make_up(one_run, experiment, out=script)
            table = f"{script}/tables/{experiment}.csv"
            self.call("gnuplot", "-c", SOURCE / "plots" / f"{script}.gp", table, "by hand.svg")
            shown = texts(self.folder / "by hand.svg")
            self.assertLessEqual(set(expected), set(shown), experiment)
            self.assertEqual("stand-in" in " ".join(shown), "slingshot" in experiment)
