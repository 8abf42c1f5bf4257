"""What the tests of the mesh readers share."""

import contextlib
import io
import re
import resource

import meshio
import numpy as np
from ppn_test import SANITIZED, PpnTest

CUBE_POINTS = np.array([[x, y, z] for x in (0, 2) for y in (0, 1) for z in (0, 1.5)], dtype=float)
# Six tetrahedra around the diagonal from corner 0 to corner 7, of which three are inverted.
CUBE_TETRAHEDRA = np.array([[0, a, a | b, 7] for a in (1, 2, 4) for b in (1, 2, 4) if a != b])
CUBE_QUADS = np.array(
    [[0, 1, 3, 2], [4, 6, 7, 5], [0, 4, 5, 1], [2, 3, 7, 6], [0, 2, 6, 4], [1, 5, 7, 3]]
)
CUBE_TRIANGLES = CUBE_QUADS[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)
CUBE = {"vertices": 8, "tetrahedra": 6, "triangles": 0, "volume": 3}
CUBE_SURFACE = {"vertices": 8, "tetrahedra": 0, "triangles": 12, "area": 13}

WRITERS = {
    **{
        f"gmsh{version}-{mode}.msh": (meshio.gmsh.write, {"fmt_version": version, "binary": binary})
        for version in ("2.2", "4.0", "4.1")
        for mode, binary in (("text", False), ("binary", True))
    },
    **{
        f"vtk{version}-{mode}.vtk": (meshio.vtk.write, {"fmt_version": version, "binary": binary})
        for version in ("4.2", "5.1")
        for mode, binary in (("text", False), ("binary", True))
    },
    "medit-text.mesh": (meshio.medit.write, {}),
    "medit-binary.meshb": (meshio.medit.write, {}),
    "tetgen-text.node": (meshio.tetgen.write, {}),
    "vtu-text.vtu": (meshio.vtu.write, {"binary": False}),
    "vtu-base64.vtu": (meshio.vtu.write, {"compression": None}),
    "vtu-zlib.vtu": (meshio.vtu.write, {}),
}
SURFACE_WRITERS = {
    f"{name}-{mode}.{name}": (write, {"binary": binary})
    for name, write in (("stl", meshio.stl.write), ("ply", meshio.ply.write))
    for mode, binary in (("text", False), ("binary", True))
}


def little_memory():
    if not SANITIZED:  # the sanitizers reserve terabytes of addresses
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


class MeshTest(PpnTest):
    def save(self, name, cells, points=CUBE_POINTS):
        """Writes through meshio, in the format that the tables above have for this name."""
        write, options = {**WRITERS, **SURFACE_WRITERS}.get(name, (meshio.write, {}))
        with contextlib.redirect_stderr(io.StringIO()):  # its warnings
            write(str(self.folder / name), meshio.Mesh(points, cells), **options)
        return self.folder / name

    def assert_mesh(self, path, expected, notes=()):
        output = self.ppn("mesh", path).stdout
        found = dict(line.split(": ", 1) for line in output.splitlines())
        for key, value in expected.items():
            self.assertAlmostEqual(
                float(found[key]), value, delta=1e-8 * value, msg=f"{path} {key}"
            )
        for note in notes:
            self.assertIn(note, output)
        return found

    def assert_refused(self, path, cause):
        """The message must name the file and the place too."""
        message = self.refused("mesh", path, saying=cause, preexec_fn=little_memory)
        self.assertRegex(message, re.escape(path.stem) + r"\.\w+(:\d+|: byte \d+): ")
