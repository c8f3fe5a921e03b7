"""The blade as one solid for CAD: its outside, with flat facets, less the hollow of each cell."""

from __future__ import annotations

import itertools

import numpy as np

from fea.base.arrays import Array
from geometry.blade.structure import BladeStructure
from geometry.cad import meshing

_FRACTIONS = (1 - np.cos(np.linspace(0, np.pi, 33))) / 2


def blade_solid(blade: BladeStructure) -> meshing.Solid:
    """A recess has sharp corners here, the plating has one thickness, and no plate is pierced."""
    stations = np.union1d(_FRACTIONS, [blade.tail_corner] * blade.has_blunt_tail)

    def loft(
        heights: tuple[float, float], fractions: Array, inset: float, shifts: Array | float = 0.0
    ) -> meshing.Solid:
        outlines = []
        for z in heights:
            side = blade.side(
                np.array([0, *fractions, 1]),
                min(max(z, -blade.span), 0),
                inset,
                np.pad(shifts + 0 * fractions, 1),
            )[1:-1]
            ring = np.vstack([side, (side * [1, -1])[side[:, 1] > 1e-6][::-1]])
            outlines.append([((x, y, z), None) for x, y in ring.tolist()])
        return meshing.loft(*outlines)

    plates = list(blade.plates.values())
    top, bottom = blade.top_plate / 2, -blade.span - blade.bottom_plate / 2
    edges = [
        (0.0, 0.0),
        *zip(blade.web_fractions, (w.thickness / 2 for w in blade.vertical_webs), strict=True),
        (1.0, 0.0),
    ]
    voids = []
    for (fore, ahead), (aft, behind) in itertools.pairwise(edges):
        inner = stations[
            (stations > fore + 0.02 * (fore > 0)) & (stations < aft - 0.02 * (aft < 1))
        ]
        shifts = np.array([ahead, *0 * inner, -behind])
        for above, below in itertools.pairwise(plates):
            heights = -above.at - above.thickness / 2, -below.at + below.thickness / 2
            voids.append(loft(heights, np.array([fore, *inner, aft]), blade.plating, shifts))
    for strip in blade.strips[1:]:
        low = (
            strip.bottom
            + (1 if strip == blade.strips[1] else -1) * blade.plate_at(-strip.bottom)[1] / 2
        )
        high = strip.top - blade.plate_at(-strip.top)[1] / 2 if strip.top else top
        half = blade.vertical_webs[blade.web_fractions.index(strip.fore)].thickness / 2
        reach = 2 * max(blade.root_chord, blade.tip_chord)
        ends = [(float(blade.x_at(strip.fore, z)) - half, z) for z in (low, high)]
        voids.append(
            meshing.loft(
                *(
                    [
                        ((x, y, z), None)
                        for x, y in (
                            (-reach, -reach),
                            (face, -reach),
                            (face, reach),
                            (-reach, reach),
                        )
                    ]
                    for face, z in ends
                )
            )
        )
    pieces = [meshing.cut(loft((top, bottom), stations, 0.0), *voids)]
    for flange, z, thickness in (
        (blade.top_flange, -top, blade.top_plate),
        (None if blade.cut_out else blade.bottom_flange, bottom, blade.bottom_plate),
    ):
        if flange:
            x, y = flange[0] / 2, flange[1] / 2
            pieces.append(meshing.box((-x, -y, z), (x, y, z + thickness)))
    return meshing.fused(*pieces)
