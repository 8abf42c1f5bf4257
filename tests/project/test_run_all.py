"""run_all.sh: its downloads from a file:// mirror, and its packages through stand-in tools."""

import os
import re
import shutil
import unittest
from pathlib import Path

from ppn_test import SOURCE, PpnTest

SCRIPT = SOURCE / "run_all.sh"
MESHES = re.findall(r'"[0-9a-f]{64} (\S+)"', SCRIPT.read_text())


@unittest.skipUnless(shutil.which("curl"), "curl is not installed")
class Data(PpnTest):
    def fetch(self, status):
        mirror = (self.folder / "mirror").as_uri()
        return self.call(SCRIPT, "data", status=status, env={"PPN_DATA_SOURCE": mirror})

    def fetched(self):
        return {path.name for path in (self.folder / "xdg/ppn/meshes").iterdir()}

    def test_a_missing_or_altered_file_is_refused_and_not_kept(self):
        self.assertIn("cannot download", self.fetch(status=2).stderr)
        self.write(f"mirror/{MESHES[0]}", "something else")
        self.assertIn("SHA-256", self.fetch(status=2).stderr)
        self.assertEqual(self.fetched(), set())

    @unittest.skipUnless(os.environ.get("PPN_DATA"), "PPN_DATA does not name the armadillo meshes")
    def test_the_meshes_arrive_once_where_the_scenes_look(self):
        for mesh in MESHES:
            self.write(f"mirror/{mesh}", Path(os.environ["PPN_DATA"], Path(mesh).name).read_bytes())
        brief = ("slingshot", "--set", "duration=1/30")
        self.assertEqual(self.run_scene(*brief)["stand_in"], "true")
        self.fetch(status=0)
        self.assertEqual(self.fetched(), {"Armadillo13K.msh", "armadillo_4k.ele", "armadillo_4k.node"})
        self.assertEqual(self.run_scene(*brief)["stand_in"], "false")
        shutil.rmtree(self.folder / "mirror")
        self.fetch(status=0)


class Packages(PpnTest):
    def build(self, apt_status, cmake_status, status, **env):
        """Only libyaml-dev is missing. Returns stderr and the calls that were made."""
        for name, body in {
            "dpkg-query": 'case "$*" in *libyaml-dev) exit 1 ;; *) echo installed ;; esac',
            "sudo": '[ "$1" = -n ] || exec "$@"',
            "apt-get": f'echo "apt-get $*" >> calls; exit {apt_status}',
            "cmake": f'echo "cmake $*" >> calls; exit {cmake_status}',
        }.items():
            self.write(f"bin/{name}", f"#!/bin/sh\n{body}\n").chmod(0o755)
        paths = {"PATH": f"{self.folder}/bin:{os.environ['PATH']}", "PPN_BUILD_DIR": "b"}
        self.environment.pop("CONDA_PREFIX", None)
        done = self.call(SCRIPT, "build", env={**paths, **env}, status=status)
        return done.stderr, (self.folder / "calls").read_text()

    def test_only_missing_packages_are_installed(self):
        _, calls = self.build(apt_status=0, cmake_status=0, status=0)
        self.assertRegex(calls, r"update\n.* install -y --no-install-recommends libyaml-dev\ncmake")

    def test_nothing_is_installed_for_a_conda_environment_with_a_compiler(self):
        conda = {"CONDA_PREFIX": self.folder, "CC": "cc"}
        self.assertIn("apt-get", self.build(0, 0, status=0, **conda)[1])
        (self.folder / "calls").unlink()
        self.write("bin/cc", "#!/bin/sh\n").chmod(0o755)
        self.assertRegex(self.build(0, 0, status=0, **conda)[1], r"\Acmake")

    def test_without_rights_it_prints_the_command(self):
        message, _ = self.build(apt_status=100, cmake_status=1, status=2)
        self.assertRegex(message, r"sudo apt-get install --no-install-recommends libyaml-dev\n$")
