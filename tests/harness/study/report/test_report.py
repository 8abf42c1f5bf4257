"""The report's first screen says what claims.csv says, and its links lead somewhere."""

import re
from html.parser import HTMLParser

from made_up import PUBLISHED, MadeUpTest, finished, write_csv
from ppn_test import SOURCE, read_csv

VERDICTS = ["reproduced", "direction-only", "not-reproduced", "inconclusive", "not-run"]
TRAP = "</a></table><script>alert(1)</script> & $HOME %s \"quoted\" <!--"
GRID = "scene: bar\ngrid: {solver: [pn, pdn, ppn]}\n"
# Against `made_up`: one claim for each verdict, in another order, and two that are no main claims.
CLAIMS = f"""claims:
  unsure: {{headline: H4, text: t, measure: 'seconds_vs_pn[ppn]', paper: 0.8, band: ratio}}
  missing: {{headline: H5, text: t, measure: 'newton_iterations[pdn]', band: [0, 1]}}
  wrong: {{headline: H3, text: t, measure: 'iterations_vs_pn[ppn]', paper: 2, band: ratio}}
  weaker: {{headline: H2, text: t, measure: 'iterations_vs_pn[ppn]', paper: 0.1, band: ratio}}
  right: {{headline: '{TRAP}', text: t, measure: 'iterations_vs_pn[ppn]', paper: 0.5, band: ratio}}
  minor: {{text: t, measure: 'newton_iterations[pn]', band: [10, 9999]}}
  other: {{text: t, measure: 'newton_iterations[pn]', band: [0, 1]}}
"""


def made_up(_, row):
    if row["method"] == "pdn":
        return None
    figures = {"pn": (1000, 1, 10), "ppn": (500, 0.1, 9.5)}
    return {**finished(row, *figures[row["method"]]), "dofs": 1234}


def numbers(text):
    return [float(number.replace(",", "")) for number in re.findall(r"\d[\d,]*\.?\d*", text)]


class Page(HTMLParser):
    """The text of each element with an id and of each claim's cells, and what is folded."""

    def __init__(self, text):
        super().__init__()
        self.texts, self.rows, self.links, self.tags = {}, [], [], []
        self.folds, self.folded, self.sink = [], {}, None
        self.feed(text)
        self.main = [row for row in self.rows if "text" in row and "id" not in row]

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.append(tag)
        if tag == "details":
            self.folds.append("open" not in attributes)
        if "id" in attributes:
            self.folded[attributes["id"]] = any(self.folds)
        if "href" in attributes:
            self.links.append(attributes["href"])
        if tag == "tr":
            self.rows.append({**attributes, "folded": any(self.folds), "first link": len(self.links)})
        if tag in ("p", "h2", "th", "details"):
            self.sink = (self.texts, attributes.get("id", tag))
        elif tag == "td":
            self.sink = (self.rows[-1], attributes.get("class"))
        elif tag == "span":
            self.handle_data(" ")

    def handle_endtag(self, tag):
        if tag == "details":
            self.folds.pop()

    def handle_data(self, data):
        if self.sink:
            texts, key = self.sink
            texts[key] = texts.get(key, "") + data.replace("\xa0", " ")


class FirstScreen(MadeUpTest):
    def report(self, fill, *arguments):
        self.without_drawing()
        self.make_up(fill, *arguments)
        self.ppn("report", "out")
        page = Page(self.page())
        self.assertLessEqual({link[1:] for link in page.links}, set(page.folded))
        return page

    def assert_rows_match(self, page):
        claims = list(self.claims().values())
        main = sorted((claim for claim in claims if claim["headline"]), key=lambda c: VERDICTS.index(c["verdict"]))
        self.assertEqual(len(page.main), len(main))
        for row, claim in zip(page.main, main):
            with self.subTest(claim["claim"]):
                self.assertFalse(row["folded"])
                self.assertTrue(row["text"].startswith(claim["headline"]), row["text"])
                self.assertIn(claim["note"], row["text"])
                self.assertEqual(row["outcome"].strip(), claim["verdict"])
                self.assertEqual(page.links[row["first link"]], f"#claim-{claims.index(claim) + 1}")
                figures = [float(claim[key]) for key in ("measured", "low", "high", "seeds") if claim[key]]
                if claim["verdict"] == "not-run":
                    self.assertNotIn("ours", row)
                    continue
                self.assertEqual(numbers(row["size"])[0], float(claim["dofs"]))
                for figure in figures:
                    self.assertTrue(any(abs(shown - figure) <= 0.005 * figure for shown in numbers(row["ours"])), row)
        verdicts = [claim["verdict"] for claim in claims]
        self.assertEqual(numbers(page.texts["tally"]), [len(claims), *map(verdicts.count, VERDICTS)])
        every = {row["id"]: row["outcome"].strip() for row in page.rows if "id" in row}
        self.assertEqual(every, {f"claim-{place + 1}": verdict for place, verdict in enumerate(verdicts)})

    def test_a_users_main_claims_stand_first_and_their_text_stays_text(self):
        self.write("mine.yaml", GRID + CLAIMS)
        page = self.report(made_up, "mine.yaml")
        self.assert_rows_match(page)
        self.assertEqual([row["outcome"].strip() for row in page.main], VERDICTS)
        self.assertIn(TRAP, page.main[0]["text"])
        self.assertEqual(page.tags.count("script"), 1)
        self.assertNotIn("paper", page.texts["h2"] + page.texts["size"])
        self.assertEqual(
            page.texts["which"].strip(),
            "1 of 5 is shown to hold. 1 holds in direction only. 1 does not hold. 1 is undecided. 1 was not run.",
        )
        self.assertEqual(page.texts["size"].strip(), "4 ran with 1,234 unknowns (DOF).")
        self.assertRegex(page.texts["sure"], r"decide 3 of 4\. 1 needs more .* 4 have a 95% interval, from one seed")
        self.assertEqual(numbers(page.texts["reproduced"]), [2, 2, 1234])
        self.assertTrue(page.folded["claims"])

    def test_the_papers_claims_stand_beside_its_sizes_with_their_caveats(self):
        def changed(name, row):
            row = made_up(name, row)
            return row and {**row, "stand_in": "true", "shortened": "It never lets go"}

        page = self.report(changed, "slingshot", "--scale=medium")
        self.assert_rows_match(page)
        self.assertIn("the paper's main claims", page.texts["h2"])
        size = page.texts["size"]
        self.assertRegex(size, r"None ran at paper scale\. 1 ran at medium scale, with 1,234 .* 71,000\.")
        self.assertIn("1 rests on a stand-in mesh. 1 rests on a shortened scene.", size)
        self.assertRegex(page.main[0]["size"], r"medium scale stand-in shortened +paper's: 71,000")
        self.assertIn("It never lets go", self.page())
        self.assertTrue(page.folded["experiment-slingshot"])

    def test_the_tally_says_what_ran_at_paper_scale(self):
        page = self.report(made_up, "slingshot", "--scale=paper")
        count = [claim["verdict"] for claim in self.claims().values()].count("reproduced")
        self.assertIn(f"Of the {count} reproduced: {count} ran at paper scale, with 1,234", page.texts["reproduced"])

    def test_seeds_show_in_the_answer_and_in_the_command(self):
        self.write("mine.yaml", GRID + CLAIMS)
        self.without_drawing()
        self.make_up(made_up, "mine.yaml")
        rows = read_csv(self.folder / "out/tables/mine.csv")
        runs = [{"seed_number": seed, **row} for seed in (1, 2, 3) for row in rows]
        write_csv(self.folder / "out/tables/mine.seeds.csv", runs)
        self.ppn("report", "out")
        page = Page(self.page())
        self.assert_rows_match(page)
        self.assertIn("4 have a 95% interval, from 3 seeds (repeats of each run).", page.texts["sure"])
        self.assertIn("ppn reproduce mine.yaml --scale quick --repeat 3<", self.page())

    def test_the_command_of_estimates_takes_their_sample(self):
        self.write("mine.yaml", GRID + "seeds: 3\n")
        self.report(lambda _, row: {**finished(row, 9, 1, 1), "sampled": 11 / 151}, "mine.yaml", "--repeat=1")
        self.assertIn("mine.yaml --scale quick --sample 0.0728 --repeat 1<", self.page())

    def test_only_a_long_experiment_with_missing_runs_gets_a_slurm_command(self):
        self.write("long.yaml", GRID + "cpu_minutes: 600\nseeds: 3\n")
        self.write("short.yaml", GRID + "cpu_minutes: 6\n")
        self.report(made_up, "long.yaml", "short.yaml")
        self.assertIn("one seed of the whole experiment: 10 CPU-hours", self.page())
        self.assertIn("one seed of the whole experiment: 6 CPU-minutes", self.page())
        commands = re.findall(r"<pre>([^<]*--slurm)<", self.page())
        self.assertEqual(commands, ["ppn reproduce long.yaml --scale quick --slurm"])

    def test_without_main_claims_nothing_is_hidden(self):
        self.write("mine.yaml", GRID + re.sub(r"headline: ('.*?'|H\d), ", "", CLAIMS))
        page = self.report(made_up, "mine.yaml")
        self.assertEqual((page.main, numbers(page.texts["which"])), ([], [2, 7, 1, 2, 1, 1]))
        self.assertFalse(page.folded["claims"])

        self.write("mine.yaml", GRID)
        page = self.report(made_up, "mine.yaml")
        self.assertEqual(page.folded, {"experiment-mine": False, "machines": True})

    def test_the_page_leaves_the_solvers_colours_to_the_figures(self):
        series = re.search(r"array series.*", (SOURCE / "plots/style.gp").read_text())[0]
        solvers = {colour.lower() for colour in re.findall(r"0x(\w{6})", series)}
        style = (SOURCE / "harness/study/report/report.css").read_text().lower()
        self.assertTrue(solvers)
        self.assertFalse(solvers & set(re.findall(r"#(\w{6})", style)))

    def test_the_sizes_of_single_scenes_are_those_of_table_1(self):
        table = {row["dofs"] for row in read_csv(PUBLISHED / "overview-scenes.csv")}
        sizes = {row["dofs_max"] for row in read_csv(PUBLISHED / "sizes.csv") if row["dofs_min"] == row["dofs_max"]}
        self.assertEqual(sizes, table - {""})
