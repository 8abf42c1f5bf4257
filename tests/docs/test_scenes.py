"""The examples in docs/scenes.md, docs/meshes.md and docs/warnings.md."""

import os
import re
import shutil
import unittest
from xml.etree import ElementTree

import meshio
from ppn_test import BUILD, SOURCE, PpnTest


def blocks(page, language):
    text = (SOURCE / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


class Manual(PpnTest):
    def shell(self, script):
        path = f"{BUILD}{os.pathsep}{os.environ['PATH']}"
        env = {"PATH": path, "HOME": self.folder, "OMP_NUM_THREADS": 1}
        return self.call("sh", "-ec", script, env=env).stdout

    @unittest.skipUnless(shutil.which("gmsh"), "gmsh is not installed")
    def test_dropping_a_part(self):
        self.write("part.geo", blocks("scenes.md", "geo")[0])
        self.write("part.yaml", blocks("scenes.md", "yaml")[0])
        self.assertIn("volume: 192000", self.shell(blocks("scenes.md", "sh")[0]))
        listed = ElementTree.parse(self.folder / "soft/frames.pvd").iter("DataSet")
        frames = [meshio.read(self.folder / "soft" / entry.get("file")) for entry in listed]
        self.assertEqual(len(frames), 19)
        part = len(meshio.read(self.folder / "soft/final.vtu").points)
        lowest = [frame.points[:part, 2].min() for frame in frames]
        self.assertAlmostEqual(lowest[0], 0.1)
        self.assertTrue(0 < min(lowest) < 1e-3, lowest)

    def test_parameters(self):
        self.assertEqual(
            self.run_scene(self.write("a.yaml", blocks("scenes.md", "yaml")[1]))["dofs"], "75"
        )

    def test_a_warning(self):
        done = self.ppn("run", self.write("a.yaml", blocks("warnings.md", "yaml")[0]))
        self.assertEqual(done.stderr, blocks("warnings.md", "text")[0])

    def test_describing_a_mesh(self):
        self.assertEqual(self.shell(blocks("meshes.md", "sh")[0]), blocks("meshes.md", "text")[0])
