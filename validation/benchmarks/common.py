"""What a benchmark is, and the meshes that it runs on."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

import fea
from fea.base.arrays import Array, Vector

Place = Callable[..., Sequence[Array | float]]
_CURVED = ("quad8", "tri6")
SHELL_MESHES = tuple(
    kind + how for kind in ("quad4", "tri3", *_CURVED) for how in ("", " distorted")
)
SOLID_MESHES = tuple(
    kind + how for kind in ("hex20", "tet10", "wedge15") for how in ("", " distorted")
)


class Reference(NamedTuple):
    quantity: str
    value: float
    allowance: float = 0.01
    reason: str = ""
    """Why the allowance is not 1 %."""


class Outcome(NamedTuple):
    name: str
    mesh: str
    reference: Reference
    ours: float

    @property
    def error(self) -> float:
        return self.ours / self.reference.value - 1

    @property
    def passed(self) -> bool:
        return abs(self.error) <= self.reference.allowance


@dataclass(frozen=True)
class Benchmark:
    """`solve(mesh)` gives a value for each of the references."""

    name: str
    solve: Callable[[str], Sequence[float]]
    meshes: tuple[str, ...]
    references: tuple[Reference, ...]

    def run(self, quick: bool = False) -> Iterator[Outcome]:
        """On every mesh, or only on the first."""
        for mesh in self.meshes[:1] if quick else self.meshes:
            for reference, ours in zip(self.references, self.solve(mesh), strict=True):
                yield Outcome(self.name, mesh, reference, float(ours))


def grid(mesh: str, divisions: Sequence[int], place: Place, keep: Sequence[int] = ()) -> fea.Mesh:
    """A structured mesh such as "tri3" or "quad4 distorted".

    Distortion moves each inner corner at random by up to a fifth of a cell, along the surface and
    along every axis but those in `keep`.
    """
    kind, _, distorted = mesh.partition(" ")
    if not distorted:
        return fea.grid(kind, divisions, place)
    shifts = np.random.default_rng(0).uniform(-0.2, 0.2, (len(divisions), *np.add(divisions, 1)))

    def moved(*parameters: Array) -> Sequence[Array | float]:
        from scipy.ndimage import map_coordinates

        cells = [p * n for p, n in zip(parameters, divisions, strict=True)]
        for axis, shift in enumerate(shifts):
            np.moveaxis(shift, axis, 0)[slice(None) if axis in keep else [0, -1]] = 0
        offsets = [map_coordinates(shift, cells, order=1, mode="nearest") for shift in shifts]
        shares = np.array([(c + o) / n for c, o, n in zip(cells, offsets, divisions, strict=True)])
        if kind == "tri6":
            # A cell's diagonal would bend, and could fold its triangle.
            nodes = fea.grid(kind, divisions, lambda u, v: (u, v, 0)).cells[kind]
            shares[:, nodes[:, 3:]] = (shares[:, nodes[:, :3]] + shares[:, nodes[:, [1, 2, 0]]]) / 2
        return place(*shares)

    return fea.grid(kind, divisions, moved)


def divided(mesh: str, *divisions: int, tri3: int = 1) -> list[int]:
    """The divisions for a shell, from those of quad4. Nodes on the sides count as divisions."""
    if mesh.startswith(_CURVED):
        return [count // 2 for count in divisions]
    return [count * (tri3 if mesh.startswith("tri3") else 1) for count in divisions]


def with_point(mesh: fea.Mesh, name: str, point: Vector) -> fea.Mesh:
    distances = np.linalg.norm(mesh.nodes - point, axis=1)
    return mesh.with_nodes(name, lambda x, y, z: distances < 1e-9 * mesh.extent)


def mean_displacement(result: fea.Result, region: str) -> Array:
    return result.displacement[result.mesh.nodes_of(region)].mean(axis=0)


def tip_motions(model: fea.Model, *forces: Sequence[float]) -> list[float]:
    """Of a cantilever, along each of some forces on its end."""
    model = model.fix("u0")
    for index, force in enumerate(forces):
        model = model.case(str(index)).force("u1", force)
    results = model.solve_cases().values()
    return [
        float(mean_displacement(result, "u1") @ force / np.linalg.norm(force))
        for result, force in zip(results, forces, strict=True)
    ]


def elliptic_ring(radial: Array, around: Array, grading: float) -> tuple[Array, Array]:
    """The plan of NAFEMS LE1 and LE10, finer towards the point D at (0, 0)."""
    radial, angle = (np.expm1(grading * share) / np.expm1(grading) for share in (radial, around))
    angle = angle * np.pi / 2
    return (2 + 1.25 * radial) * np.cos(angle), (1 + 1.75 * radial) * np.sin(angle)
