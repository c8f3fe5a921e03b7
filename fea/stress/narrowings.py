"""Where along an axis the section of a solid changes."""

import numpy as np

from fea.base.arrays import Array, chunks

_SAMPLES = 1000
_MOST = 40
# A faceted surface makes the area ripple by less than this share.
_RIPPLE = 0.005


def narrowings(triangles: Array, play: float) -> Array:
    """The heights of steps, and of each place where the area is least or stops falling.

    `triangles` (triangle, corner, xyz) enclose the solid, anticlockwise from outside. Heights
    within `play` count as one.
    """
    sides = triangles[:, 1:, :2] - triangles[:, :1, :2]
    plan = (sides[:, 0, 0] * sides[:, 1, 1] - sides[:, 0, 1] * sides[:, 1, 0]) / 2
    heights = np.sort(triangles[..., 2], axis=1)
    is_level = np.ptp(heights, axis=1) < play
    levels = np.round(heights[is_level, 1] / play)
    _, first, labels = np.unique(levels, return_index=True, return_inverse=True)
    steps = heights[is_level, 1][first]
    steps = steps[np.argsort(-np.bincount(labels, np.abs(plan[is_level])))[:_MOST]]

    # An even grid would miss a groove that is narrower than its spacing, but the corners do not.
    changing = np.abs(plan) > 1e-9 * np.abs(plan).max()
    corners = np.unique(heights[changing])
    grid = np.linspace(heights.min(), heights.max(), _SAMPLES)
    grid = np.union1d(grid, corners[:: 1 + len(corners) // _SAMPLES])
    grid = grid[(grid > grid[0] + play) & (grid < grid[-1] - play)]
    areas = np.concatenate(
        [_areas(heights[changing], plan[changing], grid[part]) for part in chunks(len(grid), 64)]
    )
    return np.concatenate([steps, grid[_valley_ends(areas)]])


def _areas(heights: Array, plan: Array, levels: Array) -> Array:
    """The section at a level closes the surface below it, so it equals that surface's plan."""
    low, middle, high = heights.T
    z, tiny = levels[:, None], 1e-300
    rising = np.clip(z - low, 0, middle - low) ** 2 / np.maximum(
        (middle - low) * (high - low), tiny
    )
    left = np.clip(high - z, 0, high - middle) ** 2 / np.maximum(
        (high - middle) * (high - low), tiny
    )
    return -np.where(z < middle, rising, 1 - left) @ plan


def _valley_ends(areas: Array) -> Array:
    """For each dip in the area: its lowest sample, and both ends of its floor."""
    found, open_ = list[int](), np.ones(len(areas), dtype=bool)
    while open_.any() and len(found) < 3 * _MOST:
        lowest = int(np.where(open_, areas, np.inf).argmin())
        ends = []
        for way in (-1, 1):
            slope = areas[lowest::way]
            floor = np.cumprod(slope <= slope[0] * (1 + _RIPPLE)).sum()
            uphill = np.cumprod(slope >= np.maximum.accumulate(slope) * (1 - _RIPPLE)).sum()
            open_[lowest::way][: max(uphill, 1)] = False
            ends.append(lowest + way * (max(floor, 1) - 1))
        found += [lowest, *ends]
    return np.unique(found)
