"""Programs and plugins that were compiled against a release's header run with today's build."""

import math
import re
from pathlib import Path

from ppn_test import BUILD, CC, SOURCE, PpnTest

RELEASE = Path(__file__).resolve().parent / "1.0"
LIBRARY = BUILD / "solvers/libppn.so.1"


class OldBinaries(PpnTest):
    HEADER = RELEASE / "include"

    def compile(self, name, *options):
        self.call(*CC, "-I", self.HEADER, RELEASE / f"programs/{name}.c", *options, "-o", name)
        return self.folder / name

    def program(self, name):
        return self.compile(name, LIBRARY, f"-Wl,-rpath,{LIBRARY.parent}", "-lm")

    def test_a_program_minimises_its_energy(self):
        # At the minimum, the tethers' pull towards radius 2 balances the springs' towards 1.
        springs = 100 * (2 * math.sin(math.pi / 24)) ** 2
        program = self.program("energy")
        for strategy in ("pn", "pdn", "ppn", "shift"):
            radius = float(self.call(program, strategy).stdout.split()[-1])
            self.assertAlmostEqual(radius, (2 + springs) / (1 + springs), places=5)

    def test_a_program_simulates_as_it_did(self):
        expected = (RELEASE / "programs/simulate.txt").read_text()
        self.assertEqual(self.call(self.program("simulate")).stdout, expected)

    def test_plugins_project_what_they_did_and_see_every_key(self):
        plugins = [f"--plugin={self.compile(name, '-shared', '-fPIC')}" for name in ("plugin", "borrower")]
        # As release 1.0 counted them. The seed breaks the scene's symmetry, where round-off decides.
        for solver, projected in {
            "decades": 60,
            "borrower": 43,
            "borrower:alpha=0.1": 60,
            "borrower:countdown=1": 69,
        }.items():
            row = self.run_scene(RELEASE / "stored/scene.yaml", "--set=seed=1", *plugins, "--solver", solver)
            self.assertEqual((row["solver"], int(row["projected_hessians"])), (solver, projected))


class OldSources(OldBinaries):
    """The same, recompiled."""

    HEADER = SOURCE / "solvers/include"


class Header(PpnTest):
    def layout(self, folder):
        """Each struct's size and members, and each constant's value, as the compiler sees them."""
        text = re.sub(r"//.*", "", (folder / "ppn.h").read_text())
        lines = []
        for struct, body in re.findall(r"struct (ppn_\w+) \{(.*?)\}", text, re.S):
            lines.append(f'printf("{struct} 0 %zu\\n", sizeof({struct}));')
            for declaration in body.split(";")[:-1]:
                names = re.findall(r"\(\*(\w+)\)", declaration)[:1]
                for name in names or re.findall(r"(\w+)(?:\[\w+\])?\s*(?:,|$)", declaration):
                    place = f"offsetof({struct}, {name}), sizeof((({struct} *)0)->{name})"
                    lines.append(f'printf("{struct}.{name} %zu %zu\\n", {place});')
        for name in re.findall(r"PPN_\w+", " ".join(re.findall(r"enum \w+ \{(.*?)\}", text, re.S))):
            lines.append(f'printf("{name} %d 0\\n", {name});')
        self.write("layout.c", "#include <stdio.h>\n#include <ppn.h>\nint main(void) {%s}" % "\n".join(lines))
        self.call(*CC, "-I", folder, "layout.c", "-o", "layout")
        rows = map(str.split, self.call("./layout").stdout.splitlines())
        return {name: (int(place), int(size)) for name, place, size in rows}

    def test_nothing_has_moved_and_new_members_lie_behind_the_old_struct(self):
        old, new = self.layout(RELEASE / "include"), self.layout(SOURCE / "solvers/include")
        self.assertEqual(old["ppn_body.velocity"][1], 24)
        for name, (place, size) in old.items():
            self.assertEqual(new[name][0], place, name)
            # ppn_counts is the one struct that may grow inside another.
            if "." in name and name != "ppn_result.counts":
                self.assertEqual(new[name][1], size, name)
        for name in new.keys() - old.keys():
            struct, dot, _ = name.partition(".")
            if dot and struct in old:
                self.assertGreaterEqual(new[name][0], old[struct][1], f"{name} lies in old padding")

    def test_every_function_is_still_exported(self):
        declared = re.findall(r"^PPN_API .*?(\w+)\(", (RELEASE / "include/ppn.h").read_text(), re.M)
        exported = self.call("nm", "--dynamic", "--defined-only", LIBRARY).stdout.split()
        self.assertIn("ppn_world_default", declared)
        self.assertLessEqual(set(declared), set(exported))
