"""The installed tree and the .deb: movable, whole, and free of the source tree."""

import math
import os
import re
import shutil
import unittest

from harness_test import SMALL_BAR
from ppn_test import BUILD, CC, SANITIZED, SOURCE, PpnTest, read_csv

FLAGS = ["-fsanitize=address,undefined"] if SANITIZED else []


class Installed(PpnTest):
    def test_the_examples_build_against_a_moved_tree_and_run(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        examples = prefix / "share/doc/ppn/examples"
        self.assertLess(len((examples / "plugin.c").read_text().splitlines()), 60)
        options = (f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_C_FLAGS={' '.join(FLAGS)}")
        self.call("cmake", "-S", examples, "-B", "made", *options)
        self.call("cmake", "--build", "made")

        # At the minimum, the tethers' pull towards radius 2 balances the springs' towards 1.
        springs = 100 * (2 * math.sin(math.pi / 24)) ** 2
        for strategy in ("pn", "pdn", "ppn", "shift"):
            radius = float(self.call("made/energy", strategy).stdout.split()[-1])
            self.assertAlmostEqual(radius, (2 + springs) / (1 + springs), places=5)
        self.assertIn("indefinite", self.call("made/energy", "newton", status=1).stdout)

        decades = ("--plugin", "made/decades.so", "--solver", "decades")
        text = self.call(prefix / "bin/ppn", "run", "bar", *SMALL_BAR, *decades).stdout
        self.assertTrue(0 < float(re.search(r"projected_share: (\S+)", text)[1]) < 1)

        folder = next(prefix.rglob("ppn.pc")).parent
        paths = {"PKG_CONFIG_PATH": folder, "LD_LIBRARY_PATH": folder.parent}
        found = self.call("pkg-config", "--cflags", "--libs", "ppn", env=paths).stdout.split()
        self.call(*CC, examples / "energy.c", *found, "-lm")
        self.assertIn("converged", self.call("./a.out", env=paths).stdout)

    def test_no_library_is_loaded_from_the_current_folder(self):
        self.write("libz.so.1", "")
        self.ppn("--version")
        for path in (BUILD / "ppn", BUILD / "solvers/libppn.so"):
            for folders in re.findall(r"R(?:UN)?PATH.*\[(.*)\]", self.call("readelf", "-d", path).stdout):
                self.assertTrue(all(folder.startswith("/") for folder in folders.split(":")), folders)

    def test_cmake_takes_any_earlier_version_and_no_later_one(self):
        self.call("cmake", "--install", BUILD, "--prefix", self.folder / "prefix")
        major, minor = map(int, re.match(r"ppn (\d+)\.(\d+)", self.ppn("--version").stdout).groups())
        wishes = {f"{major}.0": 0, f"{major}.{minor + 1}": 1, f"{major - 1}.1": 0, f"{major + 1}.0": 1}
        for version, status in wishes.items():
            text = f"cmake_minimum_required(VERSION 3.18)\nproject(p C)\nfind_package(ppn {version} REQUIRED)\n"
            self.write("user/CMakeLists.txt", text)
            self.call("cmake", "-S", "user", "-B", "made", f"-DCMAKE_PREFIX_PATH={self.folder}/prefix", status=status)

    @unittest.skipIf(SANITIZED, "a sanitized build is not packaged")
    @unittest.skipUnless(shutil.which("dpkg-shlibdeps"), "dpkg-dev is not installed")
    def test_the_package_reproduces_an_experiment_on_its_own(self):
        if "\nCHOLMOD_LIBRARY:FILEPATH=/usr/lib/" not in (BUILD / "CMakeCache.txt").read_text():
            self.skipTest("the libraries are not the distribution's")
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", self.folder / "packed")
        package = next(self.folder.glob("packed/ppn_*.deb"))
        self.assertIn("libcholmod", self.call("dpkg-deb", "--field", package, "Depends").stdout)
        self.call("dpkg-deb", "--extract", package, "root")
        source = os.fsencode(f"{SOURCE}/")
        files = [path for path in (self.folder / "root").rglob("*") if path.is_file()]
        self.assertEqual([path for path in files if source in path.read_bytes()], [])

        self.call("root/usr/bin/ppn", "reproduce", "slingshot", "--only", "solver=ppn")
        results = self.folder / "results/local/quick"
        statuses = {row["status"] for row in read_csv(results / "tables/slingshot.csv")}
        self.assertEqual(statuses, {"converged"})
        self.assertTrue((results / "figures/slingshot.png").read_bytes().startswith(b"\x89PNG"))
