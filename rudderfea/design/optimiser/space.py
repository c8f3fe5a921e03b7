"""The designs among which the optimiser chooses."""

import itertools
import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from fea import InputError
from geometry import Blade
from rudderfea.case import documents, quantities
from rudderfea.case.case import Case
from rudderfea.case.schema import SCANTLINGS
from rudderfea.design.sweeps.designs import Changes, choices, combined, plain
from rudderfea.drafting.series import series_of

_SIZED = (
    "blade.plating",
    "blade.vertical_webs.thickness",
    "blade.horizontal_webs.thickness",
    "blade.arms.thickness",
    "blade.mainpiece",
    "stock.diameter",
)
# A welder needs about this much room between two webs.
_LEAST_SPACING = 200


class Space(NamedTuple):
    sizes: dict[str, list[float]]
    """Scantlings by key, rising: more of one is always heavier."""
    layouts: list[Changes]
    """All else that is chosen."""

    @property
    def design_count(self) -> int:
        return len(self.layouts) * math.prod(map(len, self.sizes.values()))


def given_space(vary: Mapping[str, Any]) -> Space:
    grid, sizes = choices(vary), {}
    for key in [scantling.key for scantling in SCANTLINGS if scantling.key in grid]:
        try:
            sizes[key] = plain(sorted({quantities.parse(value, "mm") for value in grid.pop(key)}))
        except ValueError as error:
            raise InputError(
                f"vary: a size of {key} cannot be read: {error}. Write it like 9.5."
            ) from None
    return Space(sizes, combined([{}], grid))


def usual_space(case: Case, series: str) -> Space:
    """Any plate up to twice as thick, any bar from half to 1.5 times, and evenly spaced webs."""
    given, stocks, sizes = dict(documents.flattened(case.inputs)), series_of(series), {}
    for key, stock, _ in SCANTLINGS:
        if key in _SIZED and isinstance(given.get(key), float):
            low, high = (
                (0, 2 * max(given[key], 12))
                if stock == "plate"
                else (given[key] / 2, 1.5 * given[key])
            )
            sizes[key] = plain([size for size in stocks[stock] if low <= size <= high])
    blade = case.design.rudder.blade
    if not isinstance(blade, Blade):
        counts = range(1, 2 * given["blade.arms.count"] + 2)
        return Space(sizes, combined([{}], {"blade.arms.count": counts}))
    grid: dict[str, Any] = {}
    # Webs that each have a thickness of their own stay where they are.
    if "blade.vertical_webs.thickness" in sizes:
        grid["blade.vertical_webs.at"] = _vertical(blade)
    if "blade.horizontal_webs.thickness" not in sizes:
        return Space(sizes, combined([{}], grid))
    if _held_depth(blade):
        grid["blade.horizontal_webs.at"] = _horizontal(blade)
    else:
        most = min(2 * len(blade.horizontal_webs) + 2, int(blade.span / _LEAST_SPACING) - 1)
        grid["blade.horizontal_webs.count"] = range(1, max(most, 1) + 1)
    return Space(sizes, combined([{}], grid))


def _vertical(blade: Blade) -> list[list[float]]:
    """The webs that take the stock's load stay: both round a hub or horn, or else the nearest."""
    drawn = [web.at for web in blade.vertical_webs]
    held = [min(drawn, key=lambda at: abs(at - blade.root_lead))]
    if blade.bays or blade.cut_out:
        held = [drawn[index] for index in blade.webs_at_stock]
    return [
        drawn,
        *(
            [*fore, *held, *aft]
            for fore in _divisions(0, held[0], 2)
            for aft in _divisions(held[-1], blade.root_chord, 4)
        ),
    ]


def _held_depth(blade: Blade) -> float:
    """The webs stay down to the bottom of whatever is placed by them."""
    placed = filter(None, (*blade.bays.values(), blade.cut_out, blade.twist))
    return max(
        [
            0.0,
            *(part.bottom for part in placed),
            blade.stock_bore.depth if blade.stock_bore else 0.0,
        ]
    )


def _horizontal(blade: Blade) -> list[list[float]]:
    drawn = [web.at for web in blade.horizontal_webs]
    depth = _held_depth(blade)
    held = [at for at in drawn if at <= depth]
    more = _divisions(depth, blade.span, 2 * (len(drawn) - len(held)) + 2)
    return [drawn, *([*held, *webs] for webs in more)]


def _divisions(start: float, end: float, most: int) -> list[list[float]]:
    """No web, one, two and so on, evenly between two places."""
    counts = itertools.takewhile(
        lambda count: count == 0 or (end - start) / (count + 1) >= _LEAST_SPACING, range(most + 1)
    )
    return [np.linspace(start, end, count + 2)[1:-1].round().tolist() for count in counts]
