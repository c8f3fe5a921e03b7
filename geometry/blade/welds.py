"""How much welding a blade takes."""

import itertools

import numpy as np

from geometry.blade.plated import Blade
from geometry.blade.single_plate import PlateBlade


def weld_length(blade: Blade | PlateBlade) -> float:
    """Of all its joints in mm. Each counts once, whether it is welded from one side or from two."""
    if isinstance(blade, PlateBlade):
        # Each half of the plate meets the mainpiece, and each arm meets both faces.
        return 2 * blade.span + 2 * 0.9 * float(blade.chord(np.array(blade.arm_levels)).sum())
    levels, fractions = np.array(blade.levels), np.array(blade.web_fractions)
    # A plate closes whichever of its two sides reaches further forward.
    fore = np.minimum(
        *(blade.fore(np.clip(levels + step, -blade.span, 0)) for step in (-1e-3, 1e-3))
    )
    total = sum(2 * _girth(blade, start, 1.0, z) for start, z in zip(fore, levels, strict=True))
    for top, bottom in itertools.pairwise(levels):
        standing = fractions[fractions >= blade.fore(np.array((top + bottom) / 2))]
        breadths = 2 * blade.half_breadth(standing[:, None], np.array([top, bottom]))
        total += 2 * len(standing) * (top - bottom) + breadths.sum()
    for (front, back, bottom, top), _ in blade._zones.values():
        total += 2 * (top - bottom) * ((front > 0) + (back < 1))
        total += sum(
            2 * _girth(blade, front, back, z) for z in (bottom, top) if -blade.span < z < 0
        )
    # The two skins meet at the tail.
    return float(total + blade.span)


def _girth(blade: Blade, fore: float, aft: float, z: float) -> float:
    """Along one side, between two fractions of the chord."""
    fractions = fore + (aft - fore) * np.linspace(0, 1, 41) ** 2
    steps = np.diff([blade.x_at(fractions, z), blade.half_breadth(fractions, z)])
    return float(np.hypot(*steps).sum())
