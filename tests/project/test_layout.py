"""Includes point one way, between folders and between the files of a folder."""

import graphlib
import re
import unittest
from pathlib import PurePath

from ppn_test import SOURCE

# Each may include only itself and those before it.
LAYERS = ("solvers", "scenes", "harness")
STUDY = ("definition", "tables", "claims", "render", "report")

# (from, to), where a source file and its header count as one.
INCLUDES = {
    (PurePath(path.relative_to(SOURCE)).with_suffix(""), PurePath(target))
    for layer in LAYERS
    for path in (SOURCE / layer).rglob("*.[ch]")
    for target in re.findall(r'#include "(\S+/\S+)\.h"', path.read_text(encoding="utf-8"))
}


class Layout(unittest.TestCase):
    def assert_no_circle(self, group):
        graph = graphlib.TopologicalSorter()
        for source, target in INCLUDES:
            if group(source) != group(target):
                graph.add(group(source), group(target))
        self.assertGreater(len(list(graph.static_order())), 10)  # raises CycleError, with the circle

    def test_no_files_form_a_circle(self):
        self.assert_no_circle(str)

    def test_no_folders_form_a_circle(self):
        for depth in (2, 3):
            self.assert_no_circle(lambda file: file.parent.parts[:depth])

    def test_layers_use_only_earlier_ones(self):
        for source, target in INCLUDES:
            self.assertLessEqual(LAYERS.index(target.parts[0]), LAYERS.index(source.parts[0]), source)
            if source.parts[1] == target.parts[1] == "study":
                self.assertLessEqual(STUDY.index(target.parts[2]), STUDY.index(source.parts[2]), source)

    def test_only_commands_know_the_command_line(self):
        readers = {source.parts[1] for source, target in INCLUDES if target.parts[1] == "cli"}
        self.assertEqual(readers, {"cli", "commands"})

    def test_the_tests_folders_mirror_the_source(self):
        tests = [path for layer in LAYERS for path in (SOURCE / "tests" / layer).rglob("test_*")]
        self.assertTrue(tests)
        for test in tests:
            self.assertTrue((SOURCE / test.parent.relative_to(SOURCE / "tests")).is_dir(), test)
