"""The plates that a blade is cut from, and how much welding each takes."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import shapely

from geometry.blade.plated import Blade
from geometry.blade.single_plate import PlateBlade
from geometry.blade.structure import GENERAL, centred


class Plate(NamedTuple):
    """By its region under "blade.". The volume in mm³ and the weld in mm are of all counted.

    A joint counts once, with the web or the zone, whether it is welded from one side or from two.
    """

    name: str
    pieces: int
    sides: tuple[float, float]
    """Of the rectangle round it, unrolled, in mm. A round bar has its diameter and its length."""
    thickness: float | None
    volume: float
    weld: float


def weld_length(blade: Blade | PlateBlade) -> float:
    """Of all its joints in mm."""
    return sum(
        own.weld for own in (plates(blade) if isinstance(blade, Blade) else of_single_plate(blade))
    )


def plates(blade: Blade) -> Iterator[Plate]:
    yield from _skins(blade)
    yield from _vertical_webs(blade)
    flanges = {"top_plate": blade.top_flange, blade.pintle_plate: blade.bottom_flange}
    for name, (depth, thickness) in (
        (name, (w.at, w.thickness)) for name, w in blade.plates.items()
    ):
        z = -depth
        # A plate closes whichever of its two sides reaches further forward.
        fore = float(blade.fore(np.clip([z - 1e-3, z + 1e-3], -blade.span, 0)).min())
        shape = blade.outline(z).buffer(blade.overhangs.get(z, -blade.plating))
        shape = shapely.clip_by_rect(
            shape, float(blade.x_at(fore, z)) if fore else -1e6, -1e6, 1e6, 1e6
        )
        if flange := flanges.get(name):
            shape |= centred(*flange)
        left, low, right, high = shape.bounds
        weld = 2 * _girth(blade, fore, 1.0, z)
        yield Plate(name, 1, (right - left, high - low), thickness, shape.area * thickness, weld)


def of_single_plate(blade: PlateBlade) -> Iterator[Plate]:
    chord, rod = max(blade.root_chord, blade.tip_chord), math.pi * blade.mainpiece**2 / 4
    volume = (blade.area - blade.mainpiece * blade.span) * blade.plating
    # Each half of the plate meets the mainpiece, and each arm meets both faces.
    yield Plate("plate", 1, (blade.span, chord), blade.plating, volume, 2 * blade.span)
    yield Plate("mainpiece", 1, (blade.mainpiece, blade.span), None, rod * blade.span, 0.0)
    arms = blade.lumps()[:, 2].sum() / blade.material.density - volume - rod * blade.span
    weld = 2 * 0.9 * float(blade.chord(np.array(blade.arm_levels)).sum())
    sides = 0.9 * chord, blade.arm_width
    yield Plate("arms", blade.arm_count, sides, blade.arm_thickness, float(arms), weld)


def _skins(blade: Blade) -> Iterator[Plate]:
    fractions = np.union1d(np.linspace(0, 1, 61) ** 2, [*blade.seams[0], *blade.web_fractions])
    heights = np.union1d(np.linspace(-blade.span, 0, 21), blade.changes)
    along, z = (fractions[:-1] + fractions[1:]) / 2, ((heights[:-1] + heights[1:]) / 2)[:, None]
    girths = np.hypot(*np.diff([blade.x_at(fractions, z), blade.half_breadth(fractions, z)]))
    girths *= along > blade.fore(z)
    zones, rises = blade.zone_at(along, z), np.diff(heights)
    for index, (name, thickness) in enumerate(blade.platings.items()):
        widths = (girths * (zones == index)).sum(axis=1)
        # The two skins meet at the tail.
        weld = blade.span if name == GENERAL else _round_zone(blade, name)
        sides = float(rises[widths > 0].sum()), float(widths.max())
        yield Plate(name, 2, sides, thickness, 2 * thickness * float(widths @ rises), weld)


def _round_zone(blade: Blade, name: str) -> float:
    front, back, bottom, top = blade._zones[name][0]
    across = sum(2 * _girth(blade, front, back, z) for z in (bottom, top) if -blade.span < z < 0)
    return across + 2 * (top - bottom) * ((front > 0) + (back < 1))


def _vertical_webs(blade: Blade) -> Iterator[Plate]:
    for number, (web, at) in enumerate(
        zip(blade.vertical_webs, blade.web_fractions, strict=True), 1
    ):
        bays = np.array(
            [
                ends
                for ends in itertools.pairwise(blade.levels)
                if at >= blade.fore(np.array(sum(ends) / 2))
            ]
        )
        heights, breadths = bays[:, 0] - bays[:, 1], 2 * blade.half_breadth(at, bays)
        inside = np.maximum(breadths - 2 * blade.plating, 0)
        sides = float(heights.sum()), float(inside.max())
        volume = web.thickness * float(heights @ inside.mean(axis=1))
        weld = float(2 * heights.sum() + breadths.sum())
        yield Plate(f"vertical_web_{number}", 1, sides, web.thickness, volume, weld)


def _girth(blade: Blade, fore: float, aft: float, z: float) -> float:
    """Along one side, between two fractions of the chord."""
    fractions = fore + (aft - fore) * np.linspace(0, 1, 41) ** 2
    steps = np.diff([blade.x_at(fractions, z), blade.half_breadth(fractions, z)])
    return float(np.hypot(*steps).sum())
