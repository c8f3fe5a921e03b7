"""What a horn, a hub and a trunk change in the blade's mesh."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

import fea
from fea.base.arrays import Array
from fea.elements.shell import normals
from geometry.blade.structure import BladeStructure

Cells = dict[str, list[Array]]


def corner_steps(blade: BladeStructure, size: float) -> Array:
    """The distances from a recess's corner, up to its radius, at which the mesh has lines."""
    assert blade.cut_out
    count = max(3, math.ceil(blade.cut_out.radius / size))
    return np.linspace(0, blade.cut_out.radius, count + 1)


def with_lines(lines: Array, corner: float, steps: Array) -> Array:
    """The lines of a grid, with those at `corner + steps` in place of any near them."""
    share = (lines - corner) / steps[-1]
    clear = (share < -1e-9) | (share > 1 + 0.4 / (len(steps) - 1))
    return np.union1d(lines[clear], corner + steps)


def rounded_corner(
    blade: BladeStructure, nodes: Array, along: Array, up: Array, across: Array, web: Array
) -> tuple[Array, Cells]:
    """New nodes and cells that fill a corner of the recess: skin on both sides, and a bent plate.

    `along` and `up` are the skin's nodes (step, side) from the corner, on the horizontal plate and
    on the web. `across` and `web` are the rows from starboard to port at their ends.
    """
    count = len(along) - 1
    angles = np.linspace(0, math.pi / 2, 2 * count - 1)[1:-1, None]
    corner = nodes[along[0, 0]]
    arc = corner + (1 - np.sin(angles)) * (nodes[along[-1, 0]] - corner)
    arc += (1 - np.cos(angles)) * (nodes[up[-1, 0]] - corner)
    for point in arc:
        side = blade.side(np.linspace(0, 1, 400), point[2], blade.plating / 2)
        point[1] = np.interp(point[0], *side.T)
    shares = np.linspace(1, -1, len(web))
    added = np.array([[(x, y * share, z) for share in shares] for x, y, z in arc]).reshape(-1, 3)
    rows = np.vstack([across, len(nodes) + np.arange(len(added)).reshape(len(arc), -1), web])
    every = np.vstack([nodes, added])

    cells: Cells = {"recess_plate": [swept(rows)]}
    for column, name, outward in ((0, "starboard", 1), (-1, "port", -1)):
        rim, first, second = rows[:, column], along[::-1, column], up[::-1, column]
        triangles = [[rim[0], rim[1], first[1]], [rim[-1], rim[-2], second[1]]]
        quadrangles = [[first[-1], first[-2], rim[count - 1], second[-2]]]
        for leg, edge in ((first, rim), (second, rim[::-1])):
            quadrangles += [[leg[k], edge[k], edge[k + 1], leg[k + 1]] for k in range(1, count - 1)]
        cells[name] = [
            np.where(outward * normals(every[corners])[:, 1:2] > 0, corners, corners[:, ::-1])
            for corners in (np.array(triangles), np.array(quadrangles))
        ]
    return added, cells


def swept(grid: Array) -> Array:
    """The quadrangles of a grid of node numbers."""
    corners = [grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]]
    return np.stack(corners, axis=-1).reshape(-1, 4)


def opened(blade: BladeStructure, nodes: Array, cells: Cells) -> Cells:
    """Without what the horn, the trunk and the stock take the place of."""

    def kept(name: str, corners: Array) -> Array:
        x, y, z = nodes[corners].mean(axis=1).T
        # A horizontal plate closes whichever of its two sides reaches further forward.
        sides = [np.clip(z + step, 1e-3 - blade.span, -1e-3) for step in (-1e-3, 1e-3)]
        keep = x > blade.x_at(np.minimum(*map(blade.fore, sides)), z) - 1e-3
        if (hub := blade.hub) and not name.startswith(("port", "starboard", "vertical")):
            keep &= ~((z > 1e-3 - hub.top) & _between_webs(blade, x, z))
            keep &= ~((np.abs(z + hub.top) < 1e-3) & (np.hypot(x, y) < hub.bore / 2))
        return corners[keep]

    return {name: [kept(name, corners) for corners in arrays] for name, arrays in cells.items()}


def _between_webs(blade: BladeStructure, x: Array, z: Array) -> Array:
    fore, aft = (blade.x_at(blade.web_fractions[index], z) for index in blade.webs_at_stock)
    return (fore < x) & (x < aft)


def with_hub_regions(mesh: fea.Mesh, blade: BladeStructure) -> fea.Mesh:
    """Name the thicker plating, and the four plates that the hub is welded to."""
    hub = blade.hub
    assert hub
    x, _, z = mesh.centres.T
    inside = _between_webs(blade, x, z)

    def part_of(name: str, where: Array | Callable[[Array], Array]) -> fea.Region:
        elements = mesh.elements_of(f"blade.{name}")
        return fea.Region(elements[where(elements) if callable(where) else where[elements]])

    def clear_of_plates(elements: Array) -> Array:
        # A node that is bonded to two faces of the hub would stiffen it.
        heights = np.concatenate([mesh.nodes[block.nodes, 2] for block in mesh.blocks(elements)])
        return (heights.min(axis=1) > 1e-3 - hub.bottom) & (heights.max(axis=1) < -1e-3 - hub.top)

    thick = inside & (z < -hub.top) & (z > blade.level_below(-hub.bottom))
    regions = {"hub_plating": part_of("skin", thick), "plating": part_of("skin", ~thick)}
    for name, depth in (("top", hub.top), ("bottom", hub.bottom)):
        regions[f"hub_{name}"] = part_of(blade.plate_at(depth)[0], inside)
    for name, index in zip(("fore", "aft"), blade.webs_at_stock, strict=True):
        regions[f"hub_{name}"] = part_of(f"vertical_web_{index + 1}", clear_of_plates)
    return mesh.with_regions({f"blade.{name}": region for name, region in regions.items()})
