"""The answer for one load case."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from fea import tensors
from fea.arrays import Array, Vector, format_point, frozen
from fea.averaging import averaged_stress
from fea.cuts import Cutter
from fea.elements import ELEMENTS
from fea.errors import InputError, suggest
from fea.locate import locate
from fea.mesh import Mesh
from fea.nodal_loads import vector
from fea.quadrature import gauss
from fea.recovery import LAYERS, StressPoints
from fea.resultant import Extreme, Resultant, largest
from fea.walls import Walls, sharp_edges

if TYPE_CHECKING:
    from fea.model import Model
    from fea.plot import Picture


@dataclass(frozen=True)
class Accuracy:
    """How well the equations were solved. Both errors are relative to the forces."""

    residual: float
    equilibrium: float
    unknowns: int
    solver: str


@dataclass(frozen=True, eq=False)
class Probe:
    """The answer at one point. In a solid, the three layers are the same."""

    displacement: Array
    bottom: Array
    middle: Array
    top: Array

    @property
    def stress(self) -> Array:
        """The tensor of the most stressed layer."""
        return max((self.middle, self.top, self.bottom), key=lambda s: float(tensors.von_mises(s)))

    @property
    def von_mises(self) -> float:
        return float(tensors.von_mises(self.stress))


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """Displacements, stresses and reactions. Tensors are XX YY ZZ XY YZ XZ in global axes.

    Where plates or materials meet, a node has one stress for each. The nodal arrays show the
    worst of them, never their mean.
    """

    model: Model
    reactions: Mapping[str, Resultant]
    """What each support exerts on the model, by name."""
    applied: Resultant
    accuracy: Accuracy
    stress_error: Array
    """For each element, an estimate of its error in stress."""
    _motion: Array
    _points: StressPoints
    _stress: Array
    _forces: Mapping[str, Array]

    def __repr__(self) -> str:
        return (
            f"Result({self.accuracy.unknowns:,} unknowns, largest displacement "
            f"{self.deflection().value:.4g}, peak von Mises {self.peak_stress().value:.4g})"
        )

    @property
    def mesh(self) -> Mesh:
        return self.model.mesh

    @property
    def displacement(self) -> Array:
        return self._motion[:, :3]

    @property
    def rotation(self) -> Array:
        """In radians, at the nodes of shells; zero elsewhere."""
        return self._motion[:, 3:]

    @cached_property
    def stress(self) -> Array:
        """At each node, the tensor of the most stressed layer."""
        return frozen(self.layer_stress())

    @cached_property
    def von_mises(self) -> Array:
        return frozen(tensors.von_mises(self.stress))

    @cached_property
    def principal_stresses(self) -> Array:
        """At each node, the most tensile first."""
        return frozen(tensors.principal(self.stress))

    def layer_stress(self, layer: str | None = None, region: str | None = None) -> Array:
        """Nodal tensors at the "top", "middle" or "bottom" of shells, or at the worst of them.

        The top is the side to which the normal points. Nodes outside `region` get zero.
        """
        points, layers = self._points_of(region), _layers(layer)
        stress = self._stress[points, layers]
        equivalent = self._von_mises[points, layers]
        worst = stress[np.arange(len(points)), equivalent.argmax(axis=1)]
        order = np.argsort(-equivalent.max(axis=1), kind="stable")
        nodes, first = np.unique(self._points.nodes[points][order], return_index=True)
        nodal = np.zeros((len(self.mesh.nodes), 6))
        nodal[nodes] = worst[order[first]]
        return nodal

    def element_von_mises(self, layer: str | None = None) -> Array:
        """At the centre of each element."""
        return self._centre_von_mises[:, _layers(layer)].max(axis=1)

    @cached_property
    def _centre_von_mises(self) -> Array:
        values = []
        for block in self.mesh.blocks():
            shape = ELEMENTS[block.kind].shape
            nodal = self._stress[self._points.of(block)]
            centre = np.einsum("n,enlc->elc", shape.values(shape.centre), nodal)
            values.append(tensors.von_mises(centre))
        return np.concatenate(values)

    def probe(self, point: Vector, region: str | None = None) -> Probe:
        """The answer at a point. Where plates or materials meet, `region` chooses the side."""
        displacement, stress = self._interpolate(vector(point, "A probe's point")[None], region)
        return Probe(displacement[0], *stress[0])

    def cut(self, point: Vector, normal: Vector, region: str | None = None) -> Resultant:
        """The force and moment that the side ahead of a plane exerts on the side behind it."""
        cutter = self._cutter(region, vector(normal, "A cut's normal"))
        return cutter.load(self._forces, vector(point, "A cut's point"))

    def deflection(self, region: str | None = None) -> Extreme:
        nodes = slice(None) if region is None else self.mesh.nodes_of(region)
        return largest(np.linalg.norm(self.displacement[nodes], axis=1), self.mesh.nodes[nodes])

    def peak_stress(self, region: str | None = None, layer: str | None = None) -> Extreme:
        """The largest nodal von Mises stress. At a sharp corner it grows as the mesh is refined."""
        points = self._points_of(region)
        values = self._von_mises[points, _layers(layer)].max(axis=1)
        return largest(values, self.mesh.nodes[self._points.nodes[points]])

    def averaged_stress(
        self, region: str | None = None, layer: str | None = None, size: float = 50.0
    ) -> Extreme:
        """The largest mean von Mises stress over size² of one plate, or size³ of one solid."""
        if not size > 0:
            raise InputError(f"The averaging window is {size}; it must be above zero.")
        stress = self._von_mises[:, _layers(layer)]
        return averaged_stress(self._points, stress, self.mesh.elements_of(region), size)

    def nominal_stress(
        self, region: str | None = None, *, along: Vector, stations: Vector | None = None
    ) -> Extreme:
        """The largest von Mises stress linearised over plane sections of a beam-like region.

        `stations` are distances from the origin along the axis. Unless given, they are 21 even
        ones, the peak's, and those at each step and each narrowest place of a solid.
        """
        if {block.kind for block in self.mesh.blocks(self.mesh.elements_of(region))} == {"beam2"}:
            return self.peak_stress(region)
        cutter = self._cutter(region, vector(along, "The axis"))
        if stations is None:
            stations = cutter.stations(np.array(self.peak_stress(region).location))
        thickness = self.model.assignment.thickness
        return cutter.nominal_stress(self._forces, thickness, np.asarray(stations, dtype=float))

    def leg_stress(self, region: str | None = None, *, along: Vector) -> Extreme:
        """The largest section stress in any one leg of a solid, in MPa and without torsion.

        Where a plane across the axis meets separate pieces, each takes its own force and moment.
        """
        if self._has_rotations(region):
            raise InputError("A leg stress needs a region of solids alone.")
        cutter = self._cutter(region, vector(along, "The axis"))
        stations = cutter.stations(np.array(self.peak_stress(region).location))
        return cutter.leg_stress(self._forces, stations)

    def linearised_stress(self, starts: Array, ends: Array, region: str | None = None) -> Extreme:
        """The largest membrane plus bending von Mises stress on lines through a solid wall."""
        starts, ends = np.atleast_2d(starts), np.atleast_2d(ends)
        places, weights = gauss(1, 5)
        points = (starts + ends)[:, None] / 2 + places * (ends - starts)[:, None] / 2
        stress = self._interpolate(points.reshape(-1, 3), region)[1][:, 1].reshape(
            len(starts), -1, 6
        )
        membrane, bending = weights / 2 @ stress, 1.5 * weights * places[:, 0] @ stress
        faces = np.vstack([membrane - bending, membrane + bending])
        return largest(tensors.von_mises(faces), np.vstack([starts, ends]))

    def wall_stress(self, region: str | None = None) -> Extreme:
        """The largest membrane plus bending von Mises stress through any wall, in MPa.

        A solid is linearised between opposite faces, wherever its surface is most stressed. In
        shells and beams the peak stress is that already.
        """
        if self._has_rotations(region):
            return self.peak_stress(region)
        key, kept = ("walls", region), self._points.cutters
        if "edges" not in kept:
            faces = [joint.face for joint in self.model.constraints if joint.face is not None]
            kept["edges"] = sharp_edges(self.mesh, np.concatenate([[-1], *faces]))
        if key not in kept:
            kept[key] = Walls(self._points, self.mesh.elements_of(region), kept["edges"])
        return kept[key].stress(self._stress[:, 1])

    def corner_von_mises(self, elements: Array, nodes: Array) -> Array:
        """At some nodes (element, node) of elements, on the side of each element's own plate."""
        return self._von_mises[self._points.at(elements, nodes)].max(axis=-1)

    def plot(self, quantity: str = "von_mises", **options: Any) -> Picture:
        """A picture of "von_mises", "displacement" or "utilisation", with the hot spot marked.

        Options: `region`, `cut_away`, `deformed`, `limit` (the top of the colour scale), `view`
        (the direction towards the eye), `title`, and `allowable` (a stress for each region).
        """
        from fea.plot import render, views

        return render.draw(views.result_scene(self, quantity, **options))

    def to_vtk(self, path: str | Path, parts: Sequence[str] | None = None) -> Path:
        """Write a .vtu file for ParaView. The cell array `part` numbers the regions in `parts`."""
        from fea.io.vtk import write_vtu

        return write_vtu(self, Path(path), parts)

    @cached_property
    def _von_mises(self) -> Array:
        return tensors.von_mises(self._stress)

    def _has_rotations(self, region: str | None) -> bool:
        blocks = self.mesh.blocks(self.mesh.elements_of(region))
        return any(ELEMENTS[block.kind].freedoms == 6 for block in blocks)

    def _cutter(self, region: str | None, normal: Array) -> Cutter:
        key, cutters = (region, *normal), self._points.cutters
        if key not in cutters:
            cutters[key] = Cutter(self.mesh, self.mesh.elements_of(region), normal)
        return cutters[key]

    def _points_of(self, region: str | None) -> Array:
        if region is None:
            return np.arange(len(self._stress))
        blocks = self.mesh.blocks(self.mesh.elements_of(region))
        return np.unique(np.concatenate([self._points.of(block).ravel() for block in blocks]))

    def _interpolate(self, points: Array, region: str | None) -> tuple[Array, Array]:
        displacement, stress = np.zeros((len(points), 3)), np.zeros((len(points), len(LAYERS), 6))
        nearest = np.full(len(points), np.inf)
        thickness = self.model.assignment.thickness
        for block in self.mesh.blocks(self.mesh.elements_of(region)):
            coordinates = self.mesh.nodes[block.nodes]
            found = locate(ELEMENTS[block.kind].shape, coordinates, points, thorough=True)
            # A point of a curved surface can lie a little outside its mesh.
            reach = 0.05 * np.ptp(coordinates[found.cell], axis=1).max(axis=1)
            reach += thickness[block.elements[found.cell]] / 2
            better = (found.distance < nearest) & (found.distance <= reach)
            cells, values = found.cell[better], found.values[better]
            nearest[better] = found.distance[better]
            displacement[better] = np.einsum(
                "pn,pni->pi", values, self.displacement[block.nodes[cells]]
            )
            stress[better] = np.einsum(
                "pn,pnlc->plc", values, self._stress[self._points.of(block)[cells]]
            )
        for point in points[np.isinf(nearest)][:1]:
            where = "the model" if region is None else f'"{region}"'
            raise InputError(f"The point {format_point(point)} is not in {where}.")
        return displacement, stress


def _layers(layer: str | None) -> slice:
    if layer is None:
        return slice(None)
    if layer not in LAYERS:
        raise InputError(f'A shell has no layer "{layer}". {suggest(layer, LAYERS)}')
    return slice(LAYERS.index(layer), LAYERS.index(layer) + 1)
