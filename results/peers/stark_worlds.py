"""The built-in scenes as commands for stark_driver.cpp. The meshes come from ppn's own frames."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import meshio  # type: ignore[import]

DT = 1 / 30
X, Z, NOWHERE = (1, 0, 0), (0, 0, 1), (0, 0, 0)

Point = Sequence[float]


class Frame(NamedTuple):
    """The simulated bodies as one mesh, and the centre of each obstacle."""

    rest: list[Point]
    positions: list[Point]
    velocities: list[Point]
    cells: list[Sequence[int]]
    centres: list[Point]


def read_frame(path: Path) -> Frame:
    mesh = meshio.read(path)
    cells, *obstacles = (block.data for block in mesh.cells)
    count = cells.max() + 1
    centres = [
        mesh.points[sorted(set(triangles[bodies == body].flat))].mean(axis=0).tolist()
        for triangles, bodies in zip(obstacles, mesh.cell_data["body"][1:], strict=True)
        for body in sorted(set(bodies))
    ]
    rest, velocities = (mesh.point_data[name][:count].tolist() for name in ("rest_position", "velocity"))
    return Frame(rest, mesh.points[:count].tolist(), velocities, cells.tolist(), centres)


def listed(items: Sequence[Sequence[float]]) -> str:
    return " ".join([str(len(items)), *(str(value) for item in items for value in item)])


def pin(frame: Frame, where: Callable[[float, float, float], bool]) -> str:
    return f"pin 0 {listed([[i] for i, point in enumerate(frame.rest) if where(*point)])}"


def target(hold: int, shift: Point, axis: Point = Z, degrees: float = 0) -> str:
    return " ".join(map(str, ("target", hold, *shift, *axis, degrees)))


def bar(frame: Frame) -> Iterator[str]:
    yield f"solid 1e5 0.4 1000 {listed(frame.rest)} {listed(frame.cells)}"
    yield pin(frame, lambda x, y, z: x < -0.2 + 1e-9)
    yield pin(frame, lambda x, y, z: x > 0.2 - 1e-9)
    for step in range(1, 91):
        yield target(1, (0.1 * step * DT, 0, 0), X, 180 * step * DT) if step <= 45 else "release"
        yield "step"


def slingshot(frame: Frame) -> Iterator[str]:
    yield f"solid 1e5 0.4 1000 {listed(frame.rest)} {listed(frame.cells)}"
    yield pin(frame, lambda x, y, z: z < 0.04 or (abs(x) > 0.33 and z > 0.5))
    yield pin(frame, lambda x, y, z: x**2 + (y + 0.22) ** 2 + (z - 0.6) ** 2 < 0.1**2)
    for step in range(1, 181):
        yield target(1, (0, -1.5 * step / 90, 0)) if step <= 90 else "release"
        yield "step"


def cloth(frame: Frame) -> Iterator[str]:
    yield f"cloth 1e5 0.3 0.2 0.001 1e-6 {listed(frame.rest)} {listed(frame.cells)}"
    yield pin(frame, lambda x, y, z: z < 1e-9)
    yield pin(frame, lambda x, y, z: z > 0.5 - 1e-9)
    for step in range(1, 301):
        yield from (target(0, NOWHERE, Z, -36 * step * DT), target(1, NOWHERE, Z, 36 * step * DT), "step")


def press_bodies(frame: Frame) -> Iterator[str]:
    """Bodies 0 to 3 are the boxes. Then come the floor, the container and the press."""
    size = len(frame.rest) // 4
    for box in range(4):
        own = slice(box * size, (box + 1) * size)
        cells = [[corner - own.start for corner in cell] for cell in frame.cells if cell[0] // size == box]
        yield f"solid 1e5 0.4 1000 {listed(frame.rest[own])} {listed(cells)}"
        yield f"state {box} {listed(frame.positions[own])} {listed(frame.velocities[own])}"
    yield f"floor {listed([(-2, -1, 0), (2, -1, 0), (0, 2, 0)])} 1 0 1 2"
    container, lid = (" ".join(map(str, centre)) for centre in frame.centres[1:])
    yield from (f"cylinder 0.15 0.5 64 5 {container}", f"cylinder 0.15 0.15 64 1 {lid}", target(0, (0, 0, 0.2485)))
    yield from (f"friction {box} {other} 0.5" for box in range(4) for other in (4, 6))
    yield from ("ignore 5 4", "ignore 5 6")


def press(frame: Frame) -> Iterator[str]:
    yield from press_bodies(frame)
    for time in (step * DT for step in range(1, 151)):
        height = 0.2115 + (0.12 - 0.2115) * min(max(time - 1, 0), 1)
        yield from (target(1, (0, 0, height), Z, 180 * max(time - 2.5, 0)), "step")


def spin(frame: Frame) -> Iterator[str]:
    """From 3 s, when the press has turned by a whole number of its slices."""
    yield from press_bodies(frame)
    for step in range(1, 6):
        yield from (target(1, (0, 0, 0.12), Z, 180 * step * DT), "step")


class Case(NamedTuple):
    name: str
    scene: str
    settings: str
    commands: Callable[[Frame], Iterator[str]]
    steps: int
    solvers: tuple[str, ...] = ("ppn",)
    start: int = 0  # both go on from ppn's state after so many steps
    gravity: float = 9.81
    contact_stiffness: float = 0


CASES = (
    Case("bar", "bar", "n=4", bar, 90, ("pn", "ppn")),
    Case("slingshot", "slingshot", "release=3", slingshot, 180, ("pn", "ppn")),
    Case("cloth", "cloth", "n=20 speed=36", cloth, 300, gravity=0, contact_stiffness=1e6),
    Case("press", "press", "n=4", press, 150, contact_stiffness=2e8),
    Case("spin", "press", "n=12", spin, 5, start=90, contact_stiffness=2e8),
)
