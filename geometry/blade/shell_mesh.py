"""The blade's conforming mid-surface mesh.

One division of the chord serves every height. Skin and vertical webs are swept from it as regular
quadrangles; gmsh fills the horizontal plates. It does so for a pattern, the same blade with a usual
plating, and its answer is stretched to fit. So a change of plating needs no new mesh from it.
"""

from __future__ import annotations

import contextlib
import itertools
import math
from collections import defaultdict
from dataclasses import dataclass, replace

import numpy as np
import shapely

import fea
from fea.base.arrays import Array, unit
from fea.elements import ELEMENTS
from fea.elements.shell import normals
from geometry.blade.morphing import morphed
from geometry.blade.openings import (
    corner_steps,
    opened,
    rounded_corner,
    swept,
    with_hub_regions,
    with_lines,
)
from geometry.blade.structure import BladeStructure, centred
from geometry.cad.meshing import Polygons, mesh_plates

_FINE = np.linspace(0, 1, 201) ** 2
_SHARPEST_CORNER = math.radians(20)


@dataclass(frozen=True)
class _Division:
    """How every horizontal section is divided. Its nodes are the skin's, then each web's."""

    blade: BladeStructure
    pattern: BladeStructure
    fractions: Array
    web_elements: list[int]

    @property
    def ring(self) -> int:
        return 2 * len(self.fractions) - 2

    def at(self, z: float, paired: bool = False) -> tuple[list[Array], dict[int, list[int]]]:
        """The nodes at a height, and each web's from starboard to port by the first of them.

        If `paired`, each has the pattern's x and y before the blade's.
        """
        blades = [self.pattern] * paired + [self.blade]
        points = list(np.hstack([blade.mid_line(self.fractions, z) for blade in blades]))
        ends = np.searchsorted(self.fractions, self.blade.web_fractions).tolist()
        return points, {
            end: _line(points, end, self.ring - end, count)
            for end, count in zip(ends, self.web_elements, strict=True)
        }


def mesh_blade(blade: BladeStructure, size: float) -> fea.Mesh:
    mesh = _meshed(blade, _pattern(blade), size) or _meshed(blade, blade, size)
    assert mesh
    return mesh


def _pattern(blade: BladeStructure) -> BladeStructure:
    usual = 0.7 * math.sqrt(blade.profile.thickness * min(blade.root_chord, blade.tip_chord))
    with contextlib.suppress(fea.InputError):
        pattern = replace(blade, plating=usual)
        if blade.plating < 2.5 * usual and pattern.has_blunt_tail == blade.has_blunt_tail:
            return pattern
    return blade


def _meshed(blade: BladeStructure, pattern: BladeStructure, size: float) -> fea.Mesh | None:
    """None if the pattern's plates cannot be stretched that far."""
    depths = max(blade.root_chord, blade.tip_chord) * blade.profile.half_breadth(
        np.array(blade.web_fractions)
    )
    # A flange needs a few elements across the blade to bear on, however coarse the rest is.
    across = min(size, blade.profile.thickness * min(blade.root_chord, blade.tip_chord) / 3.5)
    counts = [_even_count(depth - pattern.plating / 2, across) for depth in depths]
    fractions = chord_fractions(pattern, size)
    if cut := blade.cut_out:
        steps = corner_steps(blade, size)
        recess = blade.web_fractions[blade.webs_at_stock[1]]
        fractions = with_lines(fractions, recess, -steps / blade.chord(-cut.bottom))
    division = _Division(blade, pattern, fractions, counts)
    bays = [
        np.linspace(
            top,
            bottom,
            max(
                4 if blade.hub and top == -blade.hub.top else 2,
                math.ceil((top - bottom) / size - 0.1),
            ),
            endpoint=False,
        )
        for top, bottom in itertools.pairwise(blade.levels)
    ]
    heights = np.append(np.concatenate(bays), -blade.span)
    if cut:
        heights = with_lines(with_lines(heights, -cut.bottom, steps), -cut.top, -steps)[::-1]
    nodes = [np.insert(division.at(z)[0], 2, z, axis=1) for z in heights]
    per_row = len(nodes[0])
    rows = per_row * np.arange(len(heights))
    half = len(division.fractions)
    chains = {"port": [*range(half - 1, division.ring), 0], "starboard": list(range(half))}
    chains |= {f"vertical_web_{i}": web for i, web in enumerate(division.at(0)[1].values(), 1)}
    cells = {name: [swept(rows[:, None] + chain)] for name, chain in chains.items()}

    flanges = {0.0: blade.top_flange, -blade.span: None if cut else blade.bottom_flange}
    rounded = (-cut.top, -cut.bottom) if cut else ()
    corner = int(np.searchsorted(fractions, recess)) if cut else 0
    start = corner - len(steps) + 1 if cut else 0
    polygons, targets, bends = [], [], {}
    for z in blade.levels:
        bend = (start, counts[blade.webs_at_stock[1]]) if z in rounded else None
        polygon, target, bends[z] = _plate_polygons(
            division, z, flanges.get(z), across if flanges.get(z) else size, bend
        )
        polygons.append(polygon)
        targets.append(target)
    plates = map(morphed, mesh_plates("blade", polygons), targets)
    for name, z, plate in zip(blade.plates, blade.levels, plates, strict=True):
        if plate is None:
            return None
        inner = plate[0][per_row:]
        shared = rows[np.abs(heights - z).argmin()] + np.arange(per_row)
        numbers = np.append(shared, sum(map(len, nodes)) + np.arange(len(inner)))
        nodes.append(np.insert(inner, 2, z, axis=1))
        outward = -1 if name == "bottom_plate" else 1
        cells[name] = [numbers[polygon[:, ::outward]] for polygon in _convex(*plate)]
        bends[z] = numbers[bends[z]]

    points = np.vstack(nodes)
    cells = opened(blade, points, cells)
    for z, direction in zip(rounded, (1, -1), strict=False):
        leg = rows[np.abs(heights - z).argmin() + direction * np.arange(len(steps))]
        stations = corner - np.arange(len(steps))
        along = leg[0] + np.column_stack([stations, division.ring - stations])
        web = np.array(division.at(z)[1][corner])
        added, filling = rounded_corner(
            blade, points, along, leg[:, None] + web[[0, -1]], bends[z], leg[-1] + web
        )
        points = np.vstack([points, added])
        for name, arrays in filling.items():
            cells.setdefault(name, []).extend(arrays)
    mesh = _with_flanges(_named_mesh(points, cells), blade, size)
    if cut:
        mesh = mesh.with_elements(
            "blade.recess", lambda x, y, z: (z > 1e-3 - cut.bottom) & (z < -1e-3 - cut.top)
        )
    return with_hub_regions(mesh, blade) if blade.hub else mesh


def chord_fractions(blade: BladeStructure, size: float) -> Array:
    """Where the skin has nodes: at the webs, at the flanges' edges, and evenly between."""
    widest = 0.0 if blade.root_chord >= blade.tip_chord else -blade.span
    steps = np.diff(blade.mid_line(_FINE, widest)[: len(_FINE)], axis=0)
    turns = np.abs(np.gradient(np.arctan2(steps[:, 1], steps[:, 0])))
    # Elements shrink round the nose so that no two meet at more than this angle.
    angle = min(0.3, 6.5 * size / float(blade.chord(widest)))
    shares = np.maximum(np.linalg.norm(steps, axis=1) / size, turns / angle)
    if blade.has_blunt_tail:
        # The corner is a node anyway, and needs no small elements round it.
        tail = _FINE[1:] > blade.tail_corner - 0.03
        shares[tail] = np.linalg.norm(steps[tail], axis=1) / size
    elements = np.append(0, np.cumsum(shares))

    breaks = [0.0, 1.0, *blade.web_fractions, *[blade.tail_corner] * blade.has_blunt_tail]
    for z, flange in ((0.0, blade.top_flange), (-blade.span, blade.bottom_flange)):
        if flange and not (blade.cut_out and z):
            side = blade.mid_line(_FINE, z)[: len(_FINE)]
            crossings = shapely.LineString(side).intersection(centred(*flange).exterior)
            places = [*shapely.get_coordinates(crossings)[:, 0], -flange[0] / 2, flange[0] / 2]
            for fraction in np.interp(places, side[:, 0], _FINE):
                gaps = np.interp(breaks, _FINE, elements) - np.interp(fraction, _FINE, elements)
                if np.abs(gaps).min() > 0.3:
                    breaks.append(fraction)
    pieces = []
    for start, end in itertools.pairwise(sorted(breaks)):
        first, last = np.interp([start, end], _FINE, elements)
        inner = np.linspace(first, last, max(1, math.ceil(last - first - 0.1)) + 1)[1:-1]
        pieces += [start, *np.interp(inner, elements, _FINE)]
    return np.array([*pieces, 1.0])


def _even_count(half_length: float, size: float) -> int:
    # An even count leaves each cell an even number of sides, which quadrangles alone can fill.
    return 2 * max(1, math.ceil(half_length / size - 0.1))


def _line(points: list[Array], start: int, end: int, count: int) -> list[int]:
    """Divide a line between two of the points, adding the new ones to the list."""
    first = len(points)
    points.extend(np.linspace(points[start], points[end], count + 1)[1:-1])
    return [start, *range(first, len(points)), end]


def _plate_polygons(
    division: _Division,
    z: float,
    flange: tuple[float, float] | None,
    size: float,
    bend: tuple[int, int] | None,
) -> tuple[Polygons, Array, Array]:
    """The cells of a horizontal plate between the webs, and the ears of its flange.

    They are the pattern's; the blade's points come second. `bend` is the skin's node at which a
    recess's bent plate starts, and its number of elements. The nodes of that line come third.
    """
    points, webs = division.at(z, paired=True)
    ring, tail = division.ring, len(division.fractions) - 1
    lines = {0: [0], tail: [tail], **webs}
    loops, row = [], []
    if bend:
        row = lines[bend[0]] = _line(points, bend[0], ring - bend[0], bend[1])
    if flange:
        for x in (-flange[0] / 2, flange[0] / 2):
            end = int(np.abs(np.array(points)[: tail + 1, 0] - x).argmin())
            if end not in lines:
                lines[end] = _line(points, end, ring - end, _even_count(points[end][1], size))
        loops += _ears(points, ring, centred(*flange), size)
    for fore, aft in itertools.pairwise(sorted(lines)):
        port = range(ring - aft + 1, ring - fore)
        loops.append([*range(fore + 1, aft), *lines[aft], *port, *lines[fore][::-1]])
    drawn, targets = np.hsplit(np.array(points), 2)
    return Polygons(drawn.copy(), loops, size), targets, np.array(row, dtype=int)


def _ears(points: list[Array], ring: int, flange: shapely.Polygon, size: float) -> list[list[int]]:
    """The parts of a flange outside the section, less any sliver too thin for an element."""
    outline = np.array(points[:ring])[:, :2]
    section = shapely.Polygon(outline)
    loops = []
    for ear in shapely.get_parts(flange.difference(section)):
        if ear.is_empty:
            continue
        vertices = np.array(ear.exterior.coords)[:-1]
        gaps = shapely.distance(section, shapely.points(vertices))
        touching = gaps < 1e-6
        order = np.roll(np.arange(len(gaps)), -np.argmax(touching & ~np.roll(touching, 1)))
        corners = vertices[order[gaps[order] > 0.2 * size]]
        nearest = np.linalg.norm(vertices[order[touching[order]], None] - outline, axis=2)
        run = list(dict.fromkeys(nearest.argmin(axis=1).tolist()))
        if not len(corners):
            continue
        for corner in (corners[-1], corners[0]):
            while len(run) > 1 and _is_sharp(outline[run[0]], outline[run[1]], corner, section):
                del run[0]
            run.reverse()
        if len(run) < 2:
            continue
        first = len(points)
        points.extend(np.tile(corners, 2))
        loop = run[:-1]
        # Round the nose the skin is finer, and the ear must follow it.
        step = np.clip(
            2 * np.linalg.norm(np.diff(outline[run], axis=0), axis=1).min(), size / 6, size
        )
        for start, end in itertools.pairwise([run[-1], *range(first, len(points)), run[0]]):
            count = max(1, round(math.dist(points[end][:2], points[start][:2]) / step))
            loop += _line(points, start, end, count)[:-1]
        loops.append(loop)
    return loops


def _is_sharp(end: Array, neighbour: Array, corner: Array, section: shapely.Polygon) -> bool:
    """Whether a side from a corner would graze or cross the outline to reach its end."""
    grazes = unit(neighbour - end) @ unit(corner - end) > math.cos(_SHARPEST_CORNER)
    return bool(grazes) or shapely.LineString([corner, end]).intersection(section).length > 1e-6


def _convex(points: Array, triangles: Array, quadrangles: Array) -> list[Array]:
    """Split quadrangles with a nearly straight corner, and turn every normal upwards."""
    flat = np.insert(points, 2, 0.0, axis=1)
    poor = ELEMENTS["quad4"].quality(flat[quadrangles]) < 0.15
    corners = flat[quadrangles[poor]]
    ahead = unit(np.roll(corners, -1, axis=1) - corners)
    behind = -np.roll(ahead, 1, axis=1)
    sines = np.cross(ahead, behind)[..., 2] * np.sign(normals(corners)[:, 2:])
    widest = (np.arctan2(sines, (ahead * behind).sum(axis=2)) % (2 * np.pi)).argmax(axis=1)
    turned = np.take_along_axis(quadrangles[poor], (widest[:, None] + np.arange(4)) % 4, axis=1)
    elements = [np.vstack([triangles, turned[:, :3], turned[:, [0, 2, 3]]]), quadrangles[~poor]]
    return [np.where(normals(flat[cells])[:, 2:] > 0, cells, cells[:, ::-1]) for cells in elements]


def _named_mesh(nodes: Array, cells: dict[str, list[Array]]) -> fea.Mesh:
    by_kind: dict[str, list[Array]] = {"quad4": [], "tri3": []}
    members, count = defaultdict(list), 0
    for kind, width in (("quad4", 4), ("tri3", 3)):
        for name, arrays in cells.items():
            for corners in (array for array in arrays if array.shape[1] == width):
                by_kind[kind].append(corners)
                members[f"blade.{name}"].append(count + np.arange(len(corners)))
                count += len(corners)
    members["blade.skin"] = members["blade.port"] + members["blade.starboard"]
    members["blade"] = [np.arange(count)]
    regions = {name: fea.Region(np.concatenate(members[name])) for name in sorted(members)}
    elements = {kind: np.vstack(corners) for kind, corners in by_kind.items()}
    used = np.unique(np.concatenate([corners.ravel() for corners in elements.values()]))
    return fea.Mesh(
        nodes[used], {k: np.searchsorted(used, corners) for k, corners in elements.items()}, regions
    )


def _with_flanges(mesh: fea.Mesh, blade: BladeStructure, size: float) -> fea.Mesh:
    regions = {}
    for end, flange in (("top", blade.top_flange), ("bottom", blade.bottom_flange)):
        if flange:
            plate = mesh.elements_of(
                "blade.top_plate" if end == "top" else f"blade.{blade.pintle_plate}"
            )
            beyond = (np.abs(mesh.centres[plate, :2]) - np.array(flange) / 2).max(axis=1)
            regions[f"blade.{end}_flange"] = fea.Region(plate[beyond < size / 4])
    return mesh.with_regions(regions)
