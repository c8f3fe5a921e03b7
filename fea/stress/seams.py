"""Where shells are welded or end, and the structural stress beside those lines.

The stress on a weld's line grows without bound at every crossing, so it is read a fixed distance
away. This follows the Common Structural Rules, Pt.1 Ch.9 Sec.5.
"""

from __future__ import annotations

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from fea.base.arrays import Array, unit
from fea.base.libraries import spatial
from fea.base.reuse import kept
from fea.base.tensors import to_components, to_matrices
from fea.conditions.sections import Assignment, material_of
from fea.elements import ELEMENTS
from fea.mesh import topology
from fea.mesh.connectivity import facet_labels
from fea.mesh.locate import Location, locate
from fea.stress.field import StressField

TOE_FACTOR = 1.12
"""From the stress where it is read to that at the weld's toe."""
ALONG_FACTOR = 0.9
"""A stress along a weld does less harm than one across it."""
EDGE_GAUGE = 10.0
"""In mm: the length of a plate's edge, from a weld that ends on it, over which it is read."""
_STATIONS = 20
_IN_LINE = np.cos(topology.FOLD_ANGLE)


class Joint(IntEnum):
    """What a plate meets at one of its sides."""

    FREE_EDGE = 0
    EDGE_WELD = 1
    """A free edge, beside a weld that ends on it."""
    BUTT = 2
    THROUGH = 3
    """It runs on, and another plate stands on it."""
    ABUTTING = 4
    """It ends on another plate, or on a solid."""


class Seams(NamedTuple):
    """A row for each side of an element that lies on a weld or on a free edge."""

    element: Array
    ends: Array
    joint: Array
    inward: Array
    """Across the side into its plate."""
    faces: Array
    """Whether the bottom and the top face have a weld's toe."""
    other: Array
    """An element of what it meets there; its own at a free edge."""
    at_corner: Array
    """For each end of a free edge, whether a weld or a sharp corner lies there."""

    def only(self, rows: Array) -> Seams:
        return Seams(*(column[rows] for column in self))


class Readings(NamedTuple):
    """A row for each place, face and principal direction. `stress` is a magnitude in MPa."""

    seam: Array
    toe: Array
    """The point on the seam."""
    joint: Array
    layer: Array
    direction: Array
    is_across: Array
    factor: Array
    """What the stress along `direction` has been multiplied by."""
    stress: Array

    def only(self, rows: Array | int) -> Readings:
        return Readings(*(column[rows] for column in self))


@kept
def seams_of(assignment: Assignment, held: Array) -> Seams:
    """`held` are the nodes that are clamped or bonded to solids; what lies on those is left out."""
    mesh, shells = assignment.mesh, np.flatnonzero(assignment.thickness)
    normal, is_bonded = topology.shell_normals(mesh, shells), np.zeros(mesh.element_count, bool)
    for block in mesh.blocks(shells):
        is_bonded[block.elements] = np.isin(block.nodes, held).all(axis=1)
    ends, owner = topology.shell_edges(mesh, shells)
    labels = facet_labels("line2", ends)
    order = np.argsort(labels, kind="stable")
    ends, owner, labels = ends[order], owner[order], labels[order]
    inward = unit(np.cross(normal[owner], mesh.nodes[ends[:, 1]] - mesh.nodes[ends[:, 0]]))

    counts, rows = np.bincount(labels)[labels], np.arange(len(labels))
    first: Array = np.searchsorted(labels, labels)
    other = owner.copy()
    runs_on, changes, on_solid = np.zeros((3, len(rows)), dtype=bool)
    faces = np.zeros((len(rows), 2), dtype=bool)
    for step in range(1, counts.max()):
        mate: Array = first + (rows - first + step) % counts
        is_real = step < counts
        in_line = is_real & ((inward * inward[mate]).sum(axis=1) < -_IN_LINE)
        stands, height = is_real & ~in_line, (normal[owner] * inward[mate]).sum(axis=1)
        faces |= stands[:, None] & (height[:, None] * [-1, 1] > 0)
        other = np.where(stands | (other == owner), owner[mate], other)
        runs_on |= in_line
        changes |= in_line & (assignment.index[owner] != assignment.index[owner[mate]])
        on_solid |= in_line & is_bonded[owner[mate]]
    is_clamped = (counts == 1) & np.isin(ends, held).all(axis=1)
    joint = np.select(
        [on_solid | is_clamped, counts == 1, ~runs_on, counts > 2, changes],
        [Joint.ABUTTING, Joint.FREE_EDGE, Joint.ABUTTING, Joint.THROUGH, Joint.BUTT],
        -1,
    )
    faces[(joint != Joint.THROUGH) | changes] = True
    is_free = joint == Joint.FREE_EDGE
    corners = np.union1d(ends[joint > Joint.FREE_EDGE], _kinks(mesh.nodes, ends[is_free]))
    seams = Seams(
        owner, ends, joint, inward, faces, other, np.isin(ends, corners) & is_free[:, None]
    )
    return seams.only((joint >= 0) & ~is_bonded[owner])


def _kinks(nodes: Array, edges: Array) -> Array:
    """The nodes at which a line of edges turns sharply."""
    runs, bends = unit(nodes[edges[:, 1]] - nodes[edges[:, 0]]), np.zeros(nodes.shape)
    np.add.at(bends, edges, np.stack([runs, -runs], axis=1))
    return np.flatnonzero(np.linalg.norm(bends, axis=1) > 2 * np.sin(topology.FOLD_ANGLE / 2))


def on_the_lines(field: StressField, seams: Seams) -> Readings:
    """At the seams' own nodes. That ranks them on a coarse mesh, and is no hot-spot stress."""
    rows, nodes = np.repeat(np.arange(len(seams.ends)), 2), seams.ends.ravel()
    stress = field.stress[field.points.at(seams.element, seams.ends).ravel()]
    joint = np.where(seams.at_corner.ravel(), Joint.EDGE_WELD, seams.joint[rows])
    return _principal(field, seams, rows, field.mesh.nodes[nodes], joint, stress)


def beside_the_lines(field: StressField, seams: Seams) -> Readings:
    """Half a thickness from each weld and clear of all others, and on each free edge."""
    mesh, thickness = field.mesh, field.assignment.thickness[seams.element]
    is_free, corners = seams.joint == Joint.FREE_EDGE, mesh.nodes[seams.ends]
    spacing = thickness / _STATIONS
    counts = np.ceil(np.linalg.norm(corners[:, 1] - corners[:, 0], axis=1) / spacing).astype(int)
    rows = np.repeat(np.arange(len(counts)), counts)
    shares = (np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows] + 0.5) / counts[rows]
    toes = corners[rows, 0] + shares[:, None] * (corners[rows, 1] - corners[rows, 0])
    gaps = np.where(is_free, 0.0, thickness / 2)[rows]
    places = toes + gaps[:, None] * seams.inward[rows]

    shift, on_edge = _apart(field, seams.element), is_free[rows]
    room = _distances((places + shift[rows]), (toes + shift[rows])[~on_edge])
    from_corner = _distances(toes, corners[seams.at_corner])
    clear = np.where(on_edge, from_corner > EDGE_GAUGE, room > 0.98 * gaps)
    rows, toes = rows[clear], toes[clear]
    stress = stress_in_plates(field, seams.element[rows], places[clear])
    found = [(rows, toes, seams.joint[rows], stress)]
    if seams.at_corner.any():
        found.append(_beside_edge_welds(field, seams))
    columns = [np.concatenate(column) for column in zip(*found, strict=True)]
    inside = ~np.isnan(columns[-1][:, 0, 0])
    return _principal(field, seams, *(column[inside] for column in columns))


def _beside_edge_welds(field: StressField, seams: Seams) -> tuple[Array, Array, Array, Array]:
    """As a slender beam on the edge would show it. The stress at its middle is 13 % too low."""
    rows, end = np.nonzero(seams.at_corner)
    elements, corner = seams.element[rows], seams.ends[rows, end]
    toes = field.mesh.nodes[corner]
    way = unit(field.mesh.nodes[seams.ends[rows, 1 - end]] - toes)
    found = _located(field, elements, toes + EDGE_GAUGE * way)
    moved = np.einsum("pn,pnf->pf", found.values, field.motion[field.points.nodes[found.nodes]])
    moved -= field.motion[corner]
    half = topology.shell_normals(field.mesh, elements)[elements]
    half *= field.assignment.thickness[elements, None] / 2
    faces = [moved[:, :3] + side * np.cross(moved[:, 3:], half) for side in (-1, 0, 1)]
    sections = (field.assignment.sections[index] for index in field.assignment.index[elements])
    moduli = np.array([material_of(section).youngs_modulus for section in sections])
    stress = moduli[:, None] * np.einsum("lpi,pi->pl", faces, way) / EDGE_GAUGE
    tensors = stress[..., None] * to_components(way[:, :, None] * way[:, None])[:, None]
    return rows, toes, np.full(len(rows), Joint.EDGE_WELD), tensors


def _distances(points: Array, others: Array) -> Array:
    return spatial.KDTree(others).query(points)[0] if len(others) else np.full(len(points), np.inf)


def _apart(field: StressField, elements: Array) -> Array:
    """A shift for each element's plate, so that one search finds nothing of another plate."""
    return np.outer(field.points.patches[elements], (2 * field.mesh.extent, 0, 0))


def stress_in_plates(field: StressField, elements: Array, places: Array) -> Array:
    """(place, layer, 6), each in the plate of its element; NaN where that has ended."""
    found = _located(field, elements, places)
    return np.einsum("pn,pnlc->plc", found.values, field.stress[found.nodes])


def _located(field: StressField, elements: Array, places: Array) -> Location:
    """Its nodes are stress points."""
    points = field.points
    shells = np.flatnonzero(np.isin(points.patches, points.patches[elements]))
    blocks = list(field.mesh.blocks(shells))
    nodes = np.zeros((len(points.keys), 3))
    for block in blocks:
        nodes[points.of(block)] = (
            field.mesh.nodes[block.nodes] + _apart(field, block.elements)[:, None]
        )
    cells = [(ELEMENTS[block.kind].shape, points.of(block)) for block in blocks]
    found = locate(cells, nodes, places + _apart(field, elements))
    found.values[found.outside > 0.1] = np.nan
    return found


def _principal(
    field: StressField, seams: Seams, rows: Array, toes: Array, joint: Array, stress: Array
) -> Readings:
    """The principal stress within 45° of each weld's normal, and the other one."""
    across, ends = seams.inward[rows], field.mesh.nodes[seams.ends[rows]]
    axes = np.stack([across, unit(ends[:, 1] - ends[:, 0])], axis=1)
    is_edge, found = joint <= Joint.EDGE_WELD, []
    for face, layer in enumerate((0, 2)):
        tensors = to_matrices(stress[:, layer])
        (normal, shear), (_, along) = np.moveaxis(axes @ tensors @ axes.mT, 0, -1)
        spread = normal - along
        angle = np.arctan2(2 * shear * np.where(spread < 0, -1, 1), np.abs(spread)) / 2 * ~is_edge
        for is_across in (True, False):
            turn = angle + (0 if is_across else np.pi / 2)
            direction = np.cos(turn)[:, None] * axes[:, 0] + np.sin(turn)[:, None] * axes[:, 1]
            factor = np.where(is_edge | is_across, 1.0, ALONG_FACTOR)
            factor *= np.where(joint == Joint.FREE_EDGE, 1.0, TOE_FACTOR)
            value = factor * np.abs(np.einsum("pi,pij,pj->p", direction, tensors, direction))
            same = (np.full(len(rows), fixed) for fixed in (layer, is_across))
            readings = Readings(rows, toes, joint, next(same), direction, next(same), factor, value)
            found.append(readings.only(seams.faces[rows, face] & ~(is_edge & is_across)))
    return Readings(*map(np.concatenate, zip(*found, strict=True)))


def stress_path(field: StressField, seams: Seams, reading: Readings, distances: Array) -> Array:
    """One reading's signed stress, without its factor, at distances in mm from its toe.

    They lead across a weld, and into the plate from a free edge. From a weld on an edge, they lead
    along that edge. Where the plate has ended, the stress is NaN.
    """
    seam = seams.only(reading.seam)
    start, way = reading.toe, seam.inward
    if reading.joint == Joint.EDGE_WELD:
        way = unit(field.mesh.nodes[seam.ends].mean(axis=0) - start)
    elements = np.full(len(distances), seam.element)
    stress = stress_in_plates(field, elements, start + np.outer(distances, way))[:, reading.layer]
    return reading.direction @ to_matrices(stress) @ reading.direction


def extrapolated(field: StressField, seams: Seams, reading: Readings) -> float | None:
    """DNV-RP-C203's method A, from 0.5 t and 1.5 t. None at an edge, or without room for it."""
    if reading.joint <= Joint.EDGE_WELD:
        return None
    thickness = field.assignment.thickness[seams.element[reading.seam]]
    near, far = stress_path(field, seams, reading, thickness * np.array([0.5, 1.5]))
    value = abs(1.5 * near - 0.5 * far) * float(reading.factor) / TOE_FACTOR
    return None if np.isnan(value) else float(value)
