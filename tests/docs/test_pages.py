"""The manual's short examples run. Blocks marked `console` are not meant to."""

import os
import re
import sys

from ppn_test import BUILD, SOURCE, PpnTest, read_csv, settings


def page(name):
    return (SOURCE / "docs" / f"{name}.md").read_text(encoding="utf-8")


def anchors(path):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


class Manual(PpnTest):
    def test_the_examples_run(self):
        for name in ("docs", "solvers"):
            (self.folder / name).symlink_to(SOURCE / name)
        path = {"PATH": f"{BUILD}{os.pathsep}{os.environ['PATH']}"}
        for name in ("outputs", "method", "comparing", "plugins", "ci-gate", "clusters", "checkpoints"):
            blocks = re.findall(r"^```(sh|python)\n(.*?)^```", page(name), re.MULTILINE | re.DOTALL)
            self.assertTrue(blocks, name)
            for language, text in blocks:
                with self.subTest(text):
                    runner = ("bash", "-ec") if language == "sh" else (sys.executable, "-c")
                    self.assertTrue(self.call(*runner, text, env=path).stdout)

    def test_every_column_and_solver_key_is_described(self):
        self.run_scene("bar", *settings(n=1, duration=0.1))
        for table in ("summary", "steps", "iterations"):
            for column in read_csv(self.folder / f"out/{table}.csv")[0]:
                self.assertIn(f"{column.replace('seconds_', '_')}`", page("outputs"))
        for key in re.findall(r"^  (\w+)=", self.ppn("list", "solvers").stdout, re.MULTILINE):
            self.assertIn(f"| `{key}` |", page("comparing"))

    def test_links_lead_somewhere(self):
        for path in [*SOURCE.glob("*.md"), *SOURCE.glob("docs/*.md")]:
            for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)", path.read_text(encoding="utf-8")):
                target = path.parent / file if file else path
                self.assertTrue(target.exists(), f"{path.name}: {file}")
                if anchor:
                    self.assertIn(anchor, anchors(target), f"{path.name}: {file}")

    def test_the_readme_lists_every_page(self):
        readme = (SOURCE / "README.md").read_text(encoding="utf-8")
        for path in SOURCE.glob("docs/*.md"):
            self.assertIn(f"](docs/{path.name}) |", readme)
