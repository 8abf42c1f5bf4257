"""CMake on a machine without cmocka, or with parts of two CHOLMODs."""

import os
import shutil

from ppn_test import SOURCE, PpnTest


class WithoutCmocka(PpnTest):
    def configure(self, *options, status):
        script = f'#!/bin/sh\ncase "$*" in *cmocka*) exit 1 ;; esac\nexec "{shutil.which("pkg-config")}" "$@"\n'
        self.write("pkg-config", script).chmod(0o755)
        hidden = f"-DPKG_CONFIG_EXECUTABLE={self.folder}/pkg-config"
        return self.call("cmake", "-S", SOURCE, "-B", "build", hidden, *options, status=status)

    def test_the_tests_are_left_out_unless_they_are_asked_for(self):
        self.assertIn("Leaving out the tests", self.configure(status=0).stdout)
        self.assertNotIn("tests", os.listdir(self.folder / "build"))
        self.assertIn("cmocka", self.configure("-DPPN_TESTS=ON", status=1).stderr)


class Cholmod(PpnTest):
    def test_a_header_of_another_version_than_the_library_is_refused(self):
        self.write(
            "include/cholmod.h",
            "#define CHOLMOD_MAIN_VERSION 1\n#define CHOLMOD_SUB_VERSION 7\n"
            "int cholmod_l_version(int version[3]);\n",
        )
        header = f"-DCHOLMOD_INCLUDE_DIR={self.folder}/include"
        message = self.call("cmake", "-S", SOURCE, "-B", "build", header, status=1).stderr
        self.assertIn("CHOLMOD's header does not match its library", message)
        self.assertIn("include/cholmod.h is version 1.7", message)
