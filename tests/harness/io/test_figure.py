"""Names that mean something to gnuplot, CSV, SVG or a spreadsheet stay text in the figures."""

import json
import shutil
import unittest
from xml.etree import ElementTree

from harness_test import BAR_TEXT
from ppn_test import SOURCE, PpnTest, read_csv, settings

TWINS = str.maketrans({",": "‚", '"': "”", "\\": "∖", "\n": " "})
VARIANTS = (
    *("#soft", "soft", " soft", "soft ", "-10%s", "@x^2_{i}&~", "a;b", "it's", 'a "b", c'),
    *("back\\n\\", "two\nlines", "<b>Müller</b> ε", "`echo no`", "$1", "NaN"),
)


class Names(PpnTest):
    def texts(self, figure):
        nodes = ElementTree.parse(self.folder / figure).iter("{http://www.w3.org/2000/svg}text")
        return ["".join(node.itertext()).strip() for node in nodes]

    def reproduce(self, variants, **more):
        experiment = {
            "scene": "bar",
            "set": {"n": 1, "duration": 0.1},
            "grid": {"material": {name: {"young": 1e4} for name in variants}, "solver": "ppn"},
            **more,
        }
        text = json.dumps(experiment, ensure_ascii=False)
        self.ppn("reproduce", self.write("names.yaml", text), "--out", "out")

    def test_variants_and_captions(self):
        caption = '#1, "bent" & \\twisted'
        picture = {"caption": caption, "where": "material=#soft", "time": 0.1}
        self.reproduce(VARIANTS, snapshots={"bent": picture})
        rows = read_csv(self.folder / "out/tables/names.csv")
        self.assertEqual(tuple(row["material"].lstrip("'") for row in rows), VARIANTS)
        shown = self.texts("out/figures/names.svg")
        names = [name.translate(TWINS).strip() for name in VARIANTS]
        self.assertEqual([text for text in shown if text in names], names)
        self.assertEqual(shown.count("PPN"), len(VARIANTS))
        self.assertIn(caption.translate(TWINS) + ", 0.1 s", shown)
        self.assertNotIn("gave no result", " ".join(shown))

    def test_unknown_keys_a_title_and_a_long_shortening(self):
        words = [f"`word{i}`" for i in range(40)]
        grid = {"young": [1e4, 2e4], "solver": "ppn:rank=random,beta=inf"}
        self.reproduce([], grid=grid, title="@it's `mine`", shortened=" ".join(words))
        shown = self.texts("out/figures/names.svg")
        expected = {"@it's `mine`", "young = 10000", "PPN, rank = random, β = ∞"}
        self.assertLessEqual(expected, set(shown))
        self.assertIn(" ".join(words), " ".join(shown))
        self.assertLessEqual(max(map(len, shown)), 140)

    def test_an_own_script_finds_its_files_and_one_run_by_hand_sees_no_comment(self):
        self.write("out/tables/names-notes.csv", "# no table\n1,2\n")
        self.write("out/mine.gp", 'note = "found"')
        self.write(
            "own.gp",
            'call "style.gp" ARG1 ARG2\nload folder_of(table)."../mine.gp"\n'
            'notes = beside("notes"); unset datafile; set datafile separator comma\n'
            "stats notes using 2 nooutput; eval page(40, 20)\n"
            'set label sprintf("%s %d", note, int(STATS_max)) at 0, 0; eval annotate\n',
        )
        self.reproduce(["#soft"], figure="own.gp")
        self.assertIn("found 2", self.texts("out/figures/names.svg"))
        self.assertTrue((self.folder / "out/mine.gp").exists())

        self.call("gnuplot", "-c", SOURCE / "plots/bars.gp", "out/tables/names.csv", "hand.svg")
        self.assertIn("#soft", self.texts("hand.svg"))

    @unittest.skipUnless(shutil.which("fc-list"), "fontconfig is not installed")
    def test_a_character_without_a_font_is_spelt_out_except_in_svg(self):
        seen = self.folder / "seen"
        self.write(
            "own.gp",
            'call "style.gp" ARG1 ARG2\neval open("table"); eval texts("Case", "case")\n'
            f"set print '{seen}' append; print extension, ' ', Case[1]\n"
            "eval page(40, 20); eval annotate\n",
        )
        self.reproduce(["ε\U0003ff00"], figure="own.gp")  # which Unicode has not assigned
        expected = ["svg", "ε\U0003ff00", "pdf", "ε<U+3FF00>", "png", "ε<U+3FF00>"]
        self.assertEqual(seen.read_text(encoding="utf-8").split(), expected)

    def test_scenes_in_a_comparison(self):
        names = ("#1 it's", '-a "b", c; \\d_e')
        scenes = [self.write(f"{name}.yaml", BAR_TEXT) for name in names]
        solvers = ("--solver", "pn", "--solver", "ppn:alpha=0.9,beta=4")
        self.ppn("compare", *scenes, *settings(n=1, duration=0.1), *solvers, "--out", "out")
        rows = read_csv(self.folder / "out/tables/compare.csv")
        self.assertEqual(tuple(row["scene"].lstrip("'") for row in rows[::2]), names)
        titles = {f"{name.translate(TWINS)}, quick scale, {rows[0]['dofs']} DOF" for name in names}
        for figure in ("breakdown", "convergence"):
            shown = self.texts(f"out/figures/compare-{figure}.svg")
            self.assertLessEqual({*titles, "ppn:alpha=0.9 beta=4"}, set(shown))
            self.assertNotRegex(" ".join(shown), "failed|No run")
