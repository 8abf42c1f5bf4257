"""Awkward mesh files are read as the clean ones are, and broken ones are refused."""

import sys

import numpy as np
from mesh_test import (
    CUBE,
    CUBE_POINTS,
    CUBE_QUADS,
    CUBE_SURFACE,
    CUBE_TETRAHEDRA,
    CUBE_TRIANGLES,
    SURFACE_WRITERS,
    WRITERS,
    MeshTest,
)

SOLID = [("tetra", CUBE_TETRAHEDRA)]
SURFACE = [("triangle", CUBE_TRIANGLES)]
GMSH = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n{}\n$EndNodes\n$Elements\n{}\n$EndElements\n"
VTK = "# vtk DataFile Version 3.0\n\nASCII\nDATASET {}\n"


class Awkward(MeshTest):
    def test_ways_of_saving_text(self):
        rewrites = {
            "crlf": lambda text: text.replace("\n", "\r\n").encode(),
            "cr": lambda text: text.replace("\n", "\r").encode(),
            "bom": lambda text: text.encode("utf-8-sig"),
            "utf-16": lambda text: text.encode("utf-16"),
            "utf-16-be": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-be"),
            "tabs": lambda text: text.replace(" ", "\t").encode(),
            "blank lines": lambda text: ("\n" + text.replace("\n", " \n\n")).encode(),
            "comments": lambda text: text.replace("\n", "\n# 1 2 é\n").encode("latin-1"),
            "no last newline": lambda text: text.rstrip().encode(),
        }
        meshes = [(self.save(name, SOLID), CUBE) for name in WRITERS if "text" in name]
        meshes.append((self.save("a.obj", [("quad", CUBE_QUADS)]), CUBE_SURFACE))
        meshes += [(self.save(f"{x}-text.{x}", SURFACE), CUBE_SURFACE) for x in ("stl", "ply")]
        for path, expected in meshes:
            for how, rewrite in rewrites.items():
                if how == "comments" and path.suffix == ".vtu":
                    continue  # XML has its own, and meshio writes one
                with self.subTest(file=path.name, how=how):
                    for part in self.folder.glob(f"{path.stem}.*"):
                        self.write(f"ä b/{part.name.upper()}", rewrite(part.read_text()))
                    self.assert_mesh(self.folder / "ä b" / path.name.upper(), expected)

    def test_a_mark_before_binary_data(self):
        path = self.save("ply-binary.ply", SURFACE)
        self.assert_mesh(self.write("a.ply", "\ufeff".encode() + path.read_bytes()), CUBE_SURFACE)

    def test_unused_vertices_and_repeated_cells(self):
        points = np.vstack([[[9, 9, 9]], CUBE_POINTS])
        cells = [("tetra", np.vstack([CUBE_TETRAHEDRA, CUBE_TETRAHEDRA[:1, ::-1]]) + 1)]
        for name in WRITERS:
            notes = ["unused vertices (1)", "repeated cells (1)"]
            self.assert_mesh(self.save(name, cells, points), CUBE, notes)

    def test_tetrahedra_with_points_of_their_own(self):
        corners = CUBE_POINTS[CUBE_TETRAHEDRA]
        # Each cut into eight, over its corners and the middles of its edges.
        pairs = np.array([(a, b) for a in range(4) for b in range(a, 4)])
        eighths = [[0, 1, 2, 3], [1, 4, 5, 6], [2, 5, 7, 8], [3, 6, 8, 9]]
        eighths += [[2, 6, *edge] for edge in ((1, 3), (3, 8), (8, 5), (5, 1))]
        for own, cells, expected in (
            (corners, [[0, 1, 2, 3]], CUBE),
            (corners[:, pairs].mean(axis=2), eighths, {"vertices": 27, "tetrahedra": 48, "volume": 3}),
        ):
            points = own.reshape(-1, 3) + np.random.default_rng(1).normal(0, 1e-12, (own.size // 3, 3))
            cells = np.vstack([np.add(cells, i * own.shape[1]) for i in range(6)])
            for name in ("vtu-zlib.vtu", "vtk4.2-text.vtk", "gmsh2.2-text.msh"):
                self.assert_mesh(self.save(name, [("tetra", cells)], points), expected, ["joined vertices"])
        self.write("a.yaml", f"parameters: {{duration: dt}}\nbodies: [{{mesh: {name}}}]")
        self.assertEqual(self.run_scene("a.yaml")["dofs"], "81")

    def test_parts_that_touch_stay_apart(self):
        points = np.vstack([CUBE_POINTS, CUBE_POINTS + [2, 0, 0]])
        cells = [("tetra", np.vstack([CUBE_TETRAHEDRA, CUBE_TETRAHEDRA + 8]))]
        self.assert_mesh(self.save("a.vtu", cells, points), {"vertices": 16, "volume": 6})

    def test_gaps_in_the_numbering(self):
        nodes = "4\n9000000000 0 0 0\n7 1 0 0\n30 0 2 0\n8 0 0 3.0D+00"
        path = self.write("a.msh", GMSH.format(nodes, "1\n5 4 0 9000000000 7 30 8"))
        self.assert_mesh(path, {"vertices": 4, "volume": 1}, ["renumbered"])
        self.write("a.node", "4 3 0 0\n" + nodes[2:])
        self.assert_mesh(self.write("a.ele", "1 4 0\n1 7 8 30 9000000000"), {"volume": 1})

    def test_polygons_that_are_not_convex(self):
        outline = [(0, 0), (1, 0), (3, 0), (3, 2), (2, 2), (2, 1), (1, 1), (1, 2), (0, 2)]
        vertices = "".join(f"v {x} 5 {z}\n" for x, z in outline)
        for start in range(len(outline)):
            face = " ".join(f"{(start + i) % len(outline) + 1}//1" for i in range(len(outline)))
            found = self.assert_mesh(self.write("a.obj", f"f {face}\n{vertices}"), {"area": 5})
            self.assertEqual((found["triangles"], found["closed"]), ("7", "no"))

    def test_vtk_polygons_and_strips(self):
        text = VTK.format("POLYDATA") + (
            "FIELD FieldData 1\nTIME 1 1 double\n0\nPOINTS 6 int\n0 0 0 1 0 0 0 1 0 1 1 0 0 2 0 1 2 0\n"
            "LINES 1 3\n2 0 5\nPOLYGONS 1 5\n4 0 1 3 2\nTRIANGLE_STRIPS 1 5\n4 2 3 4 5\n"
        )
        self.assert_mesh(self.write("a.vtk", text), {"triangles": 4, "area": 2})


class Broken(MeshTest):
    def test_other_cell_types(self):
        kinds = {"hexahedron": (8, "hexahedra"), "wedge": (6, "prisms"), "pyramid": (5, "pyramids")}
        for name in WRITERS:
            for kind, (corners, cause) in kinds.items():
                cells = [(kind, np.array([range(corners)]))]
                if "tetgen" in name or (kind == "pyramid" and "medit" in name):
                    continue  # meshio does not write these
                with self.subTest(name=name, kind=kind):
                    self.assert_refused(self.save(name, cells), cause)
                    if "gmsh4.1" not in name:  # where meshio writes one cell type only
                        self.assert_refused(self.save(name, SOLID + cells), cause)

    def test_bad_cells_and_coordinates(self):
        for name in WRITERS:
            with self.subTest(name=name):
                for cell, cause in (
                    ([0, 1, 2, 3], "zero volume"),
                    ([0, 1, 1, 7], "zero volume"),
                    ([0, 1, 2, 8], "out of range"),
                    ([0, 1, 2, -5], "out of range"),
                ):
                    if min(cell) < 0 and "gmsh4.1-text" in name:
                        continue  # meshio writes these indices unsigned
                    cells = [("tetra", np.vstack([CUBE_TETRAHEDRA, [cell]]))]
                    self.assert_refused(self.save(name, cells), cause)
                for value, cause in ((np.nan, "NaN"), (np.inf, "infinite")):
                    points = CUBE_POINTS.copy()
                    points[5, 1] = value
                    self.assert_refused(self.save(name, SOLID, points), cause)

    def test_a_sliver_that_joining_turns_over(self):
        base = [[0, 0, 0], [1, 0, 0], [0, 1, 0]]
        points = [[1, 1, -1e-5], [2, 1, 0], [1, 2, 0], [1, 1, 1], *base, [1, 1, 1e-5]]
        path = self.save("a.vtu", [("tetra", np.arange(8).reshape(2, 4))], np.array(points))
        self.refused("mesh", path, saying="a.vtu: tetrahedron 2 has no volume")

    def test_bad_faces(self):
        vertices = "v 0 0 0\nv 1 0 0\nv 2 0 0\nv 0 1 0\n"
        for face, cause in (
            ("f 1 2 3", "zero area"),
            ("v 2 1 0\nf 1 5 3 4", "crosses itself"),
            ("f 1 2 0", "out of range"),
            ("f 1 2 -5", "out of range"),
            ("f 1 2", "only 2 corners"),
            ("v 1 2\n3", "line ends"),
            ("v 0 0 1.#QNAN", "NaN"),
            ("v 0,5 1 1", "decimal point"),
        ):
            self.assert_refused(self.write("a.obj", vertices + face), cause)

    def test_files_that_are_cut_off(self):
        for name in [*WRITERS, *SURFACE_WRITERS]:
            path = self.save(name, SOLID if name in WRITERS else SURFACE)
            if "tetgen" in name:
                path = path.with_suffix(".ele")
            whole = path.read_bytes()
            for size in range(0, len(whole) - 12, len(whole) // 7):
                with self.subTest(name=name, size=size):
                    path.write_bytes(whole[:size])
                    self.refused("mesh", path, saying=path.name)

    def test_counts_that_the_file_cannot_hold(self):
        one = "1\n1 0 0 0"
        for count in (19_000_000, 2**31, 2**62, -1):
            for name, text in {
                "nodes.msh": GMSH.format(f"{count}\n1 0 0 0", 0),
                "cells.msh": GMSH.format(one, count),
                "blocks.msh": GMSH.replace("2.2", "4.1").format(f"1 1 1 1\n3 0 0 {count}", 0),
                "points.vtk": VTK.format("UNSTRUCTURED_GRID") + f"POINTS {count} double\n0 0 0",
                "cells.vtk": VTK.format("UNSTRUCTURED_GRID") + f"CELLS 1 {count}\n4 0 1 2 3",
                "a.mesh": f"MeshVersionFormatted 2\nDimension 3\nVertices {count}\n0 0 0 0\nEnd",
                "a.node": f"{count} 3 0 0\n1 0 0 0",
            }.items():
                self.write("a.ele", "0 4 0")
                self.assert_refused(self.write(name, text), f"claims {count}")

    def test_counts_that_are_too_small(self):
        for name, count in (("gmsh2.2-text.msh", "\n6\n"), ("medit-text.mesh", "\n6\n")):
            path = self.save(name, SOLID)
            self.assert_refused(self.write(name, path.read_text().replace(count, "\n5\n")), "found")
        path = self.save("tetgen-text.node", SOLID).with_suffix(".ele")
        path.write_text(path.read_text().replace("\n6 4 0", "\n5 4 0"))
        self.assert_refused(path, "more rows")

    def test_wide_text_without_a_mark(self):
        for name, encoding in (("a.obj", "utf-16-le"), ("stl-text.stl", "utf-16-be")):
            text = self.save(name, SURFACE).read_text()
            self.assert_refused(self.write(name, text.encode(encoding)), "save the file as UTF-8")

    def test_the_msh_of_ansys(self):
        saying = ["Ansys", "meshio convert --output-format gmsh22"]
        self.assert_refused(self.save("default.msh", SOLID), saying)
        convert = "import sys, meshio._cli; meshio._cli.main(sys.argv[1:])"
        self.save("a.vtu", SOLID + SURFACE)
        self.call(sys.executable, "-c", convert, *saying[1].split()[1:], "a.vtu", "a.msh")
        self.assert_mesh("a.msh", CUBE)

    def test_files_that_are_no_mesh(self):
        pointer = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 9\n"
        self.write("lfs.ele", pointer)
        for name in ("lfs.msh", "lfs.obj", "lfs.node", "lfs.vtu", "lfs.stl", "lfs.ply"):
            self.refused("mesh", self.write(name, pointer), saying=[name, "Git LFS"])
        self.refused("mesh", self.write("alone.node", "0 3 0 0"), saying="alone.ele is missing")
        self.refused("mesh", self.write("a.off", "OFF"), saying="unknown mesh format")
        self.refused("mesh", self.write("a.obj", "v 0 0 0"), saying="neither tetrahedra nor faces")
        self.refused("mesh", "absent.msh", saying="absent.msh: No such file")
        self.refused("mesh", self.folder, saying="regular file")
