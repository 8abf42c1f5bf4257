"""Source that follows a release's manual compiles and runs today. Its binaries are refused."""

import math
import re
from pathlib import Path

from harness_test import SMALL_BAR
from ppn_test import BUILD, CC, SOURCE, PpnTest, read_csv

RELEASE = Path(__file__).resolve().parent / "1.1"


def names(header):
    return set(re.findall(r"\b[a-zA-Z_]\w*", re.sub(r"//.*", "", header)))


class Release(PpnTest):
    def test_its_examples_build_by_their_own_cmake_file_and_run(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        options = (f"-DCMAKE_PREFIX_PATH={self.folder}/prefix", f"-DCMAKE_C_FLAGS={' '.join(CC[1:])}")
        self.call("cmake", "-S", RELEASE / "examples", "-B", "made", *options)
        self.call("cmake", "--build", "made")

        # At the minimum, the tethers' pull towards radius 2 balances the springs' towards 1.
        springs = 100 * (2 * math.sin(math.pi / 24)) ** 2
        radius = float(self.call("made/energy", "ppn").stdout.split()[-1])
        self.assertAlmostEqual(radius, (2 + springs) / (1 + springs), places=5)
        self.assertIn("[libppn.so.2]", self.call("readelf", "--dynamic", "made/energy").stdout)

        plugins = [f"--plugin={path}" for path in self.folder.glob("made/*.so")]
        specs = ["ppn", "decades", "ppn:linear=cr", "ppn:preconditioner=diagonal", "ppn:line_search=interpolating"]
        self.ppn("compare", "bar", *SMALL_BAR, *plugins, *(f"--solver={spec}" for spec in specs), "--out=out")
        rows = read_csv(self.folder / "out/tables/compare-runs.csv")
        self.assertEqual([(row["solver"], row["status"]) for row in rows], [(spec, "converged") for spec in specs])
        self.assertEqual(len({(row["cg_iterations"], row["projected_hessians"]) for row in rows}), len(specs))

    def test_a_plugin_built_for_it_is_told_to_rebuild(self):
        for name in ("plugin", "line_search"):  # one for each of a plugin's two symbols
            self.call(*CC, "-shared", "-fPIC", "-I", RELEASE / "include", RELEASE / f"examples/{name}.c", "-o", name)
            message = self.refused("run", "bar", "--plugin", name, saying=(name, "rebuild it"))
            self.assertEqual(len(message.splitlines()), 1)

    def test_the_header_keeps_every_name_that_programs_could_use(self):
        public = (RELEASE / "include/ppn.h").read_text().split("// ---- How structs can grow")[0]
        today = names((SOURCE / "solvers/include/ppn.h").read_text())
        self.assertEqual(names(public) - today, {"PPN_INLINE", "static", "inline"})

    def test_the_library_exports_every_function_of_the_header(self):
        declared = re.findall(r"^PPN_API .*?(\w+)\(", (SOURCE / "solvers/include/ppn.h").read_text(), re.M)
        exported = self.call("nm", "--dynamic", "--defined-only", BUILD / "solvers/libppn.so.2").stdout
        self.assertEqual(set(declared), set(re.findall(r" T (ppn_\w+)", exported)))
