"""VTU, STL and PLY in their many forms, whole and broken."""

import base64
import itertools
import re
import struct
import zlib

import meshio
import numpy as np
from mesh_dialects import binary_stl, ply, text_stl, vtu
from mesh_test import (
    CUBE,
    CUBE_POINTS,
    CUBE_QUADS,
    CUBE_SURFACE,
    CUBE_TETRAHEDRA,
    CUBE_TRIANGLES,
    MeshTest,
)

ONE_PIECE = [(CUBE_POINTS, CUBE_TETRAHEDRA)]
FACETS = CUBE_POINTS[CUBE_TRIANGLES]
VERTICES = ("vertex", ["f4 x", "f4 y", "f4 z"], CUBE_POINTS)
FACES = ("face", ["u1 i4 vertex_indices"], CUBE_QUADS[:, None])


class Vtu(MeshTest):
    def test_encodings(self):
        forms = itertools.product(("binary", "raw", "base64"), (0, 48), ("u4", "u8"), "<>")
        for options in [("ascii",), *forms]:
            with self.subTest(options=options):
                self.assert_mesh(self.write("a.vtu", vtu(ONE_PIECE, *options)), CUBE)

    def test_number_types(self):
        # An index above 127 shows an unsigned byte that is read as signed.
        points = np.vstack([np.zeros((200, 3)), CUBE_POINTS * 2])
        kinds = ["u1", "i2", "u2", "i4", "u4", "i8", "u8", "f4", "f8"]
        for real, whole in zip(["i1", *kinds], [*kinds, "u1"]):
            content = vtu([(points, CUBE_TETRAHEDRA + 200)], "raw", real=real, whole=whole)
            self.assert_mesh(self.write("a.vtu", content), {"volume": 24})

    def test_pieces_are_joined(self):
        backwards = (CUBE_POINTS[::-1], 7 - CUBE_TETRAHEDRA[2:])  # repeats a cell
        pieces = [(CUBE_POINTS, CUBE_TETRAHEDRA[:3]), ([], []), backwards]
        for options in (("ascii",), ("raw", 64)):
            path = self.write("a.vtu", vtu(pieces, *options))
            self.assert_mesh(path, CUBE, ["joined vertices", "repeated cells (1)"])
        pieces[0] = (CUBE_POINTS[:7], CUBE_TETRAHEDRA)  # may not reach into the next piece
        self.assert_refused(self.write("a.vtu", vtu(pieces)), "out of range")

    def test_ghost_cells_are_left_out(self):
        piece = (CUBE_POINTS, [[0, 1, 2, 4], *CUBE_TETRAHEDRA], [1, 0, 0, 0, 0, 0, 0])
        self.assert_mesh(self.write("a.vtu", vtu([piece], "raw")), CUBE, ["ghost cells (1)"])

    def test_the_first_time_step_is_the_mesh(self):
        array = rb'<DataArray( [^>]*"Points"[^>]*>[^<]*)(?s:.*?)</DataArray>'
        first, later = (
            b'<DataArray TimeStep="%s"%s</DataArray>' % (steps, re.search(array, vtu([piece]))[1])
            for steps, piece in ((b"0", *ONE_PIECE), (b"1 2", (2 * CUBE_POINTS, CUBE_TETRAHEDRA)))
        )
        for arrays in (first + later, later + first):
            path = self.write("a.vtu", re.sub(array, arrays, vtu(ONE_PIECE)))
            self.assert_mesh(path, CUBE, ["first time step"])
        twice = re.sub(array, first + first, vtu(ONE_PIECE))
        self.assert_refused(self.write("a.vtu", twice), "points twice")

    def test_lagrange_and_bezier_cells(self):
        points = np.vstack([CUBE_POINTS, np.full((6, 3), 9)])
        cells = np.hstack([CUBE_TETRAHEDRA, np.tile(range(8, 14), (6, 1))])
        for kind in (71, 78):
            path = self.write("a.vtu", vtu([(points, cells)], cell_type=kind))
            self.assert_mesh(path, CUBE, ["corners of 10-node"])
        faces = np.hstack([CUBE_TRIANGLES, np.tile(range(8, 11), (12, 1))])
        self.assert_mesh(self.write("a.vtu", vtu([(points, faces)], cell_type=76)), CUBE_SURFACE)
        self.assert_refused(self.write("a.vtu", vtu([(points, cells)], cell_type=80)), "prisms")

    def test_our_own_final_state(self):
        solid, cloth = "{box: {size: [2, 1, 1.5]}}", "{sheet: {size: 2}, transform: {base: [0, 0, 5]}}"
        for bodies, expected, notes in (
            (solid, {"tetrahedra": 12, "volume": 3}, []),
            (cloth, {"triangles": 2, "area": 4}, []),
            (f"{cloth}, {solid}", {"vertices": 9, "volume": 3}, ["left out triangles"]),
        ):
            text = f"parameters: {{duration: dt}}\ngravity: [0, 0, 0]\nbodies: [{bodies}]"
            self.run_scene(self.write("a.yaml", text))
            self.assert_mesh(self.folder / "out/final.vtu", expected, notes)
        self.write("b.yaml", "parameters: {duration: dt}\nbodies: [{mesh: out/final.vtu}]")
        self.assertEqual(self.run_scene("b.yaml", out="again")["dofs"], "27")

    def test_other_compressors(self):
        mesh = meshio.Mesh(CUBE_POINTS, [("tetra", CUBE_TETRAHEDRA)])
        meshio.vtu.write(self.folder / "a.vtu", mesh, compression="lzma")
        self.assert_refused(self.folder / "a.vtu", ["vtkLZMADataCompressor", "ZLib or None"])
        for form in ("raw", "ascii"):
            self.write(f"{form}.vtu", vtu(ONE_PIECE, form, 64).replace(b"ZLib", b"LZ4"))
        self.assert_refused(self.folder / "raw.vtu", "vtkLZ4DataCompressor")
        self.assert_mesh(self.folder / "ascii.vtu", CUBE)

    def test_broken_xml(self):
        text = vtu(ONE_PIECE).decode()
        for old, new, cause in (
            ("<VTKFile", '<!DOCTYPE a [<!ENTITY b "c">]><VTKFile', "no DOCTYPE"),
            ("<Points>", "<Points>&b;", "undefined entity"),
            ("<Points>", "<a>" * 99, "limit of 32 levels"),
            ("</Cells>", "</Cell>", "mismatched tag"),
            ('"UnstructuredGrid"', '"PolyData"', "not PolyData"),
            ('Points="8"', 'Points="7"', "claims 7 points"),
            ('Points="8"', 'Points="19000000"', "claims 19000000 points"),
            ('Cells="6"', f'Cells="{2**62}"', f"claims {2**62} cells"),
            ('Cells="6"', 'Cells="-1"', "NumberOfCells must be"),
            ('"offsets"', '"ends"', "no array of offsets"),
            ("Float64", "Float46", "did you mean 'Float64'"),
            ("20 24", "20 25", "reaches outside"),
            ("6 7\n", "6 7 7\n", "goes on after the last cell"),
            ("1.5", "1,5", "a.vtu:12: expected a number with a decimal point"),
        ):
            with self.subTest(new=new):
                self.assert_refused(self.write("a.vtu", text.replace(old, new)), cause)

    def test_headers_that_lie(self):
        bomb = zlib.compress(bytes(24 << 20))
        for block, sizes, data, cause in (
            (0, [2**40], b"", f"claims {2**40} bytes"),
            (0, [2**64 - 1], b"", "cannot hold"),
            (64, [2**40, 64, 0], b"", f"claims {2**40} blocks"),
            (64, [1, 2**62, 0, 9], b"", "limit of 100 times"),
            (64, [1, 24 << 20, 0, len(bomb)], bomb, "limit of 100 times"),
            (64, [1, 192, 0, len(bomb)], bomb, "block 1 of the points is damaged"),
            (64, [1, 192, 0, 2**40], b"", f"claims {2**40} bytes"),
        ):
            stored = base64.b64encode(struct.pack(f"<{len(sizes)}Q", *sizes) + data)
            content = vtu(ONE_PIECE, "binary", block, "u8")
            content = re.sub(rb'(Name="Points".*\n).*', rb"\g<1>" + stored, content)
            self.assert_refused(self.write("a.vtu", content), cause)
        for form in ("raw", "base64"):
            for size in (-50, -150, -600):
                self.assert_refused(self.write("a.vtu", vtu(ONE_PIECE, form)[:size]), "cut off")


class Stl(MeshTest):
    def test_a_binary_title_may_be_anything(self):
        for title in (b"solid a\nfacet", bytes(80), "ab".encode("utf-16"), b"\1\0\0\0", b"PK\3\4"):
            for order, tail in (("<", b""), (">", b""), ("<", b"\r\n")):
                path = self.write("a.stl", binary_stl(FACETS, title, order) + tail)
                self.assert_mesh(path, CUBE_SURFACE, ["joined vertices that lay at one place (28)"])

    def test_forms_of_text(self):
        for text in (
            text_stl(FACETS[:5]) + text_stl([]) + text_stl(FACETS[5:]),
            text_stl(FACETS, "-nan(ind) 1.#QNAN NaN").upper(),
            text_stl(CUBE_POINTS[CUBE_QUADS]),
            text_stl(FACETS).replace(" 0.0\n", " -0.0\n", 3),
        ):
            self.assert_mesh(self.write("a.stl", text), CUBE_SURFACE)

    def test_broken_files(self):
        whole, text = binary_stl(FACETS, b"solid a"), text_stl(FACETS)
        for content, cause in (
            (whole[:-1], "claims 12 facets"),
            (whole[:80] + struct.pack("<I", 2**24 - 1), f"claims {2**24 - 1} facets"),
            (whole[:80] + bytes(4) + whole[84:], "counts 0 facets, but the file holds 12"),
            (binary_stl(FACETS * [1, np.nan, 1]), "NaN"),
            (text[: text.rindex("endsolid")], "cut off"),
            (text_stl(FACETS[:, :2]), "only 2 corners"),
        ):
            self.assert_refused(self.write("a.stl", content), cause)


class Ply(MeshTest):
    def test_other_properties_and_elements(self):
        rows = [(200, z, [0.5] * 2, x, y) for x, y, z in [(9, 9, 9)] * 200 + list(CUBE_POINTS)]
        elements = [
            ("camera", ["f4 x", "u2 u2 vertex_indices"], [(1, [1, 2, 3])]),
            ("face", ["i2 flag", "u1 u1 vertex_index"], [(-1, quad + 200) for quad in CUBE_QUADS]),
            ("vertex", ["u1 red", "f8 z", "i4 f4 uv", "f4 x", "f4 y"], rows),
            ("edge", ["i4 vertex1", "i4 vertex2"], [(0, 1)]),
        ]
        for order in (None, "<", ">"):
            self.assert_mesh(self.write("a.ply", ply(elements, order)), CUBE_SURFACE)

    def test_free_text_before_the_elements(self):
        for order in (None, "<"):
            content = ply([VERTICES, FACES], order)
            signed = content.replace(b"element", b"Created by Blender3D 249\nelement", 1)
            self.assert_mesh(self.write("a.ply", signed), CUBE_SURFACE)

    def test_numbers_that_are_not_finite(self):
        properties = ["f4 x", "f4 nx", "f4 y", "f4 z"]
        for word in ("1.#QNAN", "-1.#IND00", "1.#INF00e+000", "1.#J", "-nan(ind)", "NaNQ"):
            rows = [(x, word, y, z) for x, y, z in CUBE_POINTS]
            content = ply([("vertex", properties, rows), FACES])
            self.assert_mesh(self.write("a.ply", content), CUBE_SURFACE)
            needed = content.replace(b" x\n", b" u\n").replace(b" nx\n", b" x\n")
            self.assert_refused(self.write("a.ply", needed), "infinite" if "INF" in word else "NaN")

    def test_strips_and_lines(self):
        strips = ("tristrips", ["i4 i4 vertex_indices"], [[[0, 1, 2, 3, 6, 7, -1, 4, 5, 0, 1]]])
        lines = ("face", FACES[1], [[[0]], [[0, 7]]])
        path = self.write("a.ply", ply([VERTICES, strips, lines], "<"))
        self.assert_mesh(path, {"triangles": 6, "area": 7.5})

    def test_broken_files(self):
        for order, (old, new, cause) in itertools.product(
            (None, ">"),
            (
                ("vertex 8", "vertex 19000000", "claims 19000000 vertices"),
                ("face 6", f"face {2**62}", f"claims {2**62} faces"),
                ("face 6", "face -1", "claims -1 faces"),
                ("face 6", "face 5", "more rows"),
                ("element face", f"element a {2**62}\nelement face", "no properties"),
                ("float x", "float u", "no x and y"),
                ("property float z", "proprety float z", "found 'proprety'"),
                ("float x", "real x", "found 'real'"),
                ("vertex_indices", "corners", "no list vertex_indices"),
            ),
        ):
            content = ply([VERTICES, FACES], order).replace(old.encode(), new.encode())
            self.assert_refused(self.write("a.ply", content), cause)
        beyond = ("face", FACES[1], [[[0, 1, 8]]])
        self.assert_refused(self.write("a.ply", ply([VERTICES, beyond], "<")), "out of range")
