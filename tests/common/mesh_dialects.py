"""Writers for the forms of VTU, PLY and STL that ParaView and others write, but meshio does not."""

import base64
import struct
import zlib

import numpy as np

VTK_TYPES = {"f": "Float", "i": "Int", "u": "UInt"}
PLY_TYPES = {"f4": "float", "f8": "double", "u1": "uchar", "i2": "short", "u2": "ushort", "i4": "int"}


def vtu(pieces, form="ascii", block=0, header="u4", order="<", real="f8", whole="i8", cell_type=10):
    """Each piece is points, cells and perhaps ghost flags. `form` is ascii, binary, raw or
    base64, of which the last two are appended. `block` is the size of zlib's blocks, or 0."""
    appended = bytearray()

    def array(name, values, kind, components=1):
        values = np.asarray(values).astype(order + kind).ravel()
        data = values.tobytes()
        sizes = [len(data)]
        if block:
            blocks = [zlib.compress(data[i : i + block]) for i in range(0, len(data), block)]
            sizes = [len(blocks), block, len(data) % block, *map(len, blocks)]
            data = b"".join(blocks)
        parts = [np.array(sizes, order + header).tobytes(), data]
        stored = b"".join(parts if form == "raw" else map(base64.b64encode, parts))
        tag = (
            f'<DataArray type="{VTK_TYPES[kind[0]]}{8 * values.itemsize}" Name="{name}" '
            f'NumberOfComponents="{components}" format='
        )
        if form in ("raw", "base64"):
            appended.extend(stored)
            return f'{tag}"appended" offset="{len(appended) - len(stored)}  "/>\n'
        text = " ".join(map(str, values)) if form == "ascii" else stored.decode()
        key = '<InformationKey name="RANGE"><Value index="0">7</Value></InformationKey>'
        return f'{tag}"{form}">\n{text}\n{key}\n</DataArray>\n'

    text = (
        f'<VTKFile type="UnstructuredGrid" byte_order="{"Big" if order == ">" else "Little"}Endian"'
        f' header_type="UInt{8 * int(header[1])}"'
        + (' compressor="vtkZLibDataCompressor"' if block else "")
        + ">\n<UnstructuredGrid>\n"
    )
    for points, cells, *ghosts in pieces:
        text += (
            f'<Piece NumberOfPoints="{len(points)}" NumberOfCells="{len(cells)}">\n'
            f'<CellData>\n{array("types", [12] * len(cells), "u1")}'
            + "".join(array("vtkGhostType", flags, "u1") for flags in ghosts)
            + "</CellData>\n"
            f'<Points>\n{array("Points", points, real, 3)}</Points>\n<Cells>\n'
            + array("connectivity", cells, whole)
            + array("offsets", np.cumsum([len(cell) for cell in cells]), whole)
            + array("types", [cell_type] * len(cells), "u1")
            + "</Cells>\n</Piece>\n"
        )
    tail = b'<AppendedData encoding="%s">\n _%s\n</AppendedData>\n' % (form.encode(), appended)
    return (text + "</UnstructuredGrid>\n").encode() + (tail if appended else b"") + b"</VTKFile>\n"


def ply(elements, order=None):
    """Each element is a name, properties such as "f4 x" or "u1 i4 vertex_indices", and rows.
    `order` is < or > for binary."""
    form = {None: "ascii", "<": "binary_little_endian", ">": "binary_big_endian"}[order]
    header, body = f"ply\nformat {form} 1.0\ncomment end_header\nobj_info a\n", b""
    for name, properties, rows in elements:
        header += f"element {name} {len(rows)}\n"
        kinds = [text.split()[:-1] for text in properties]
        for kind, text in zip(kinds, properties):
            words = ["list"] * (len(kind) - 1) + [PLY_TYPES[k] for k in kind] + text.split()[-1:]
            header += f"property {' '.join(words)}\n"
        for row in rows:
            for kind, value in zip(kinds, row):
                for k, numbers in zip(kind, [[len(value)], value] if kind[1:] else [[value]]):
                    text = "".join(f"{number} " for number in numbers).encode()
                    body += np.array(numbers, order + k).tobytes() if order else text
            body += b"" if order else b"\n"
    return (header + "end_header\n").encode() + body


def binary_stl(triangles, title=b"", order="<"):
    facets = (struct.pack(f"{order}12fH", 0, 0, 0, *np.ravel(t), 0x7C1F) for t in triangles)
    return title.ljust(80) + struct.pack(f"{order}I", len(triangles)) + b"".join(facets)


def text_stl(faces, normal="0 0 0"):
    loops = ("".join("vertex {} {} {}\n".format(*corner) for corner in face) for face in faces)
    facets = "".join(f"facet normal {normal}\nouter loop\n{x}endloop\nendfacet\n" for x in loops)
    return f"solid a facet\n{facets}endsolid a facet\n"
