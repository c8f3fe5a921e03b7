"""Shells of about one thickness square round some points, as a hot-spot stress needs them."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fea.base.arrays import Array
from fea.base.libraries import spatial
from fea.mesh.mesh import Mesh
from fea.mesh.refinement import Sides, split

REACH = 10.0
"""In plate thicknesses: how far from its point a zone's elements are t × t."""
# Halving leaves a side between its bound and half of that. Both bounds are in thicknesses.
_LONGEST = 1.4
# In the core they are smaller still, so that a reading does not hang on where the nodes fell.
_CORE, _LONGEST_IN_CORE = 2.0, 0.6
_GROWTH = 1.0
# The most that one side of a curved edge may turn, in radians.
_TURN = 0.07

Curving = Callable[[Mesh, Sides, Array], Array]
"""For the sides with these numbers: from their middles to the true surface or edge, in mm."""


class FineZone(NamedTuple):
    """A point in mm, and the element size there if that must be less than the thickness gives."""

    x: float
    y: float
    z: float
    size: float = np.inf


def with_fine_zones(
    mesh: Mesh,
    thicknesses: Mapping[str, float],
    zones: Sequence[FineZone],
    curving: Curving | None = None,
) -> Mesh:
    """`thicknesses` are in mm, by region. Only regions of elements are kept."""
    for _ in range(12):
        sides = Sides.of(mesh)
        lengths = np.linalg.norm(np.diff(mesh.nodes[sides.ends], axis=1)[:, 0], axis=1)
        thickness = _thinnest(mesh, sides, thicknesses)
        bounds, is_inside = _bounds(mesh, sides, lengths, thickness, np.array(zones))
        sags = np.zeros((len(lengths), 3))
        if curving:
            near = np.flatnonzero(bounds < 2 * lengths)
            sags[near] = curving(mesh, sides, near)
            turns = 8 * np.linalg.norm(sags, axis=1) / lengths
            curved = np.maximum(lengths * _TURN / np.maximum(turns, 1e-9), thickness / 8)
            bounds = np.where(is_inside, np.minimum(bounds, curved), bounds)
        bounds = _smoothed(sides, lengths, bounds, len(mesh.nodes))
        if not (halved := lengths > bounds).any():
            break
        mesh = split(mesh, sides, _across(sides, halved, lengths > 0.75 * bounds), sags)
    return mesh


def _thinnest(mesh: Mesh, sides: Sides, thicknesses: Mapping[str, float]) -> Array:
    """For each side, of the plates that it belongs to."""
    own = np.full(mesh.element_count, np.inf)
    for name in thicknesses.keys() & mesh.regions.keys():
        own[mesh.regions[name].elements] = thicknesses[name]
    found = np.full(len(sides.ends), np.inf)
    for block, numbers in zip(mesh.blocks(), sides.of_blocks, strict=True):
        np.minimum.at(found, numbers, own[block.elements, None])
    return found


def _bounds(
    mesh: Mesh, sides: Sides, lengths: Array, thickness: Array, zones: Array
) -> tuple[Array, Array]:
    """The longest that each side may be, and whether it lies in a zone."""
    middles = mesh.nodes[sides.ends].mean(axis=1)
    gaps, nearest = spatial.KDTree(zones[:, :3]).query(middles)
    gaps = np.maximum(gaps - lengths / 4, 0)
    bounds = [
        longest * thickness + _GROWTH * np.maximum(gaps - reach * thickness, 0)
        for reach, longest in ((REACH, _LONGEST), (_CORE, _LONGEST_IN_CORE))
    ]
    least = zones[nearest, 3]
    bounds.append(least + _GROWTH / 2 * np.maximum(gaps - 4 * least, 0))
    return np.min(bounds, axis=0), gaps < REACH * thickness


def _smoothed(sides: Sides, lengths: Array, bounds: Array, node_count: int) -> Array:
    """So that a thick plate's elements grow by steps from the thin plate that is welded to it."""
    at_nodes = np.full(node_count, np.inf)
    np.minimum.at(at_nodes, sides.ends, (bounds + _GROWTH * lengths / 2)[:, None])
    return np.minimum(bounds, at_nodes[sides.ends].min(axis=1) + _GROWTH * lengths / 4)


def _across(sides: Sides, halved: Array, may_be: Array) -> Array:
    """With those opposite sides of quadrangles that `may_be` halved, which spares triangles."""
    quads = [own for own in sides.of_blocks if own.shape[1] == 4]
    halved = halved.copy()
    for own in quads * 20:
        opposite = np.roll(own, 2, axis=1)[halved[own]]
        if not (more := opposite[may_be[opposite] & ~halved[opposite]]).size:
            break
        halved[more] = True
    return halved
