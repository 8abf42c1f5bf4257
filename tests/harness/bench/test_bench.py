"""ppn bench at its quick sizes: the rows and their arithmetic, and never a speed."""

import operator
import re

from ppn_test import PpnTest, read_csv

RIVALS = ("lbfgs", "ncg", "vbd", "kinetic", "steihaug", "lagged")
VARIANTS = """barrier=log barrier=inverse material=neo-hookean material=corotational material=stvk element=quadratic
              bending_model=dihedral bending_model=shell model=accurate"""


def sized(names, target=""):
    return {f"{name} ({size})": target for name in names for size in ("small", "large")}


TARGETS = {
    "projection batched": "at least 8",
    "projection analytic": "at least 25",
    "projection under PN": "at least 5",
    "product in cache": "at least 2",
    "product beyond cache": "at least 0.8",
    "nested dissection": "at least 2",
    "single precision": "at least 1.5",
    "two-level CG on slingshot": "at least 3",
    "two-level time on slingshot": "at least 2",
    "two-level CG on U-turn": "at least 3",
    "two-level time on U-turn": "at least 2",
    "validation by PCG": "at least 2",
    "fast": "at least 2",
    "two threads": "at least 1.7",
    "serial share sampled": "",
    "serial share by Amdahl": "",
    "collision in Press": "under 0.25",
    "collision in the tumbler": "under 0.5",
    "checks for warnings": "under 0.03",
    "checkpoints": "under 0.01",
    "tenfold evaluation": "at most 12",
    "tenfold assembly": "at most 12",
    "tenfold projection": "at most 12",
    "tenfold collision": "at most 12",
    "tenfold CG iteration": "at most 12",
    "tenfold memory": "at most 12",
    "kB a tetrahedron": "under 1",
    "kB a tetrahedron under fast": "under 2",
    **sized([f"ccd on {scene}" for scene in ("press", "cloth", "tumbler", "drop")], "at most 1.5"),
    **sized(VARIANTS.split()),
    **sized(["fast", "pn", "pdn", "shift", *RIVALS]),
    **{f"two threads: fast on {scene}": "at least 1.7" for scene in ("press", "cloth", "uturn")},
    **{f"two threads: {rival} on sphere": "at least 1.7" for rival in RIVALS},
    **sized([f"reading {name}" for name in ("Gmsh", "MEDIT", "OBJ", "PLY")]),
    **{f"set-up of model={model} (small)": "" for model in ("paper", "accurate")},
    **{f"ppn {words} (small)": "" for words in ("run", "run --out", "run --frames", "run --animate", "report")},
}
BOUNDS = {"at least": operator.ge, "at most": operator.le, "under": operator.lt}
NEED_TWO_CORES = [name for name in TARGETS if name.startswith("two threads") or "Amdahl" in name]


class Bench(PpnTest):
    def bench(self, *arguments, folder="results/local/bench", **options):
        printed = self.ppn("bench", "--quick", *arguments, **options).stdout
        return printed, {row["row"]: row for row in read_csv(self.folder / folder / "bench.csv")}

    def check_arithmetic(self, row):
        above, below = (float(row[column]) for column in row["ratio_of"].split("/"))
        ratio = float(row["ratio"])
        self.assertEqual(ratio, above / below)
        if not row["bound"]:
            self.assertEqual(row["verdict"], "no target")
            return
        self.assertGreater(ratio, 0)
        met = BOUNDS[row["bound"]](ratio, float(row["target"]))
        self.assertEqual(row["verdict"], "met" if met else "missed")
        is_speedup = row["bound"] == "at least" and row["unit"] != "GB/s"
        self.assertEqual(row["ratio_of"], "baseline/ours" if is_speedup else "ours/baseline")

    def test_every_row_is_measured_judged_and_drawn(self):
        printed, rows = self.bench()
        self.assertEqual(list(rows), list(TARGETS))
        figure = self.folder / "results/local/bench/bench.svg"
        drawn = figure.read_text(encoding="utf-8")
        for name, row in rows.items():
            with self.subTest(name):
                self.assertEqual(f"{row['bound']} {row['target']}".strip(), TARGETS[name])
                self.assertRegex(printed, rf"(?m)^{re.escape(name)} .* {TARGETS[name]} +{row['verdict']}$")
                self.assertIn(name, drawn)
                self.assertEqual(row["sizes"], "quick")
                self.assertIn(f"{row['cpu']}, SIMD path {row['simd']}", printed)
                self.assertTrue(row["method"])
                if row["ours"] or name not in NEED_TWO_CORES:
                    self.check_arithmetic(row)
        self.assertIn("Quick sizes", printed)
        self.assertIn("Quick sizes", drawn)
        self.assertEqual(figure.with_suffix(".png").read_bytes()[:4], b"\x89PNG")
        self.assertEqual(figure.with_suffix(".pdf").read_bytes()[:4], b"%PDF")

        for name in ("serial share sampled", "collision in Press", "collision in the tumbler"):
            self.assertLess(float(rows[name]["ratio"]), 1, name)
        if speedup := rows["two threads"]["ratio"]:
            serial = float(rows["serial share by Amdahl"]["ratio"])
            self.assertAlmostEqual(1 / (serial + (1 - serial) / 2), float(speedup))
        for name in ("tenfold collision", "tenfold memory"):
            sizes = re.search(r"(\d+) tetrahedra .*against (\d+)", rows[name]["method"])
            self.assertEqual(int(sizes[1]), 10 * int(sizes[2]))
        # The peak is taken with contact, and a whole process for so few tetrahedra misses the target.
        self.assertRegex(rows["kB a tetrahedron"]["method"], r"up to [1-9]\d* contacts")
        self.assertEqual(rows["kB a tetrahedron"]["verdict"], "missed")

    def test_one_group_on_one_core(self):
        _, rows = self.bench(
            "Press", "--out", "own", "--cache", 3, folder="own", env={"OMP_NUM_THREADS": 1}
        )
        first = list(TARGETS).index("two threads")
        self.assertEqual(list(rows), list(TARGETS)[first : first + 4])
        for name, row in rows.items():
            self.assertEqual(row["verdict"] == "not measured", name in NEED_TWO_CORES)
            self.assertEqual((row["cache_mib"], row["cache_source"]), ("3", "given"))

    def test_bad_usage_is_refused_before_any_work(self):
        self.refused("bench", "product", "projektion", saying="did you mean 'projection'")
        self.refused("bench", "--cache", 0, saying="--cache")
        self.refused("bench", "--peak-of", "bar", saying="unknown case")
        self.assertFalse((self.folder / "results").exists())
        message = self.refused("bench", "--out", self.write("file", "") / "out", saying="file/out")
        self.assertNotIn("measuring", message)
