"""Blade sections from tables of coordinates."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from fea import InputError
from fea.base.arrays import Array
from fea.base.text import read_text
from geometry.checks import require

LARGEST_TABLE = 1_000_000
_FIELD = "blade.profile"
# Sides that differ by more than this share of the thickness are a cambered section.
_ASYMMETRY = 0.02


@dataclass(frozen=True)
class Offsets:
    """A symmetric section from a table.

    Parameters
    ----------
    points
        Pairs of x and the half-breadth on a unit chord, from the nose to the tail.
    """

    points: tuple[tuple[float, float], ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "points", tuple((float(x), float(y)) for x, y in self.points))
        require(len(self.points) >= 5, _FIELD, "needs at least five points along a side.")
        x, y = np.transpose(self.points)
        require(
            self.points[0] == (0, 0)
            and x[-1] == 1
            and (np.diff(x) > 0).all()
            and (y[1:-1] > 0).all()
            and y[-1] >= 0,
            _FIELD,
            "must run from (0, 0) to x = 1, with x rising and a breadth all the way.",
        )
        require(
            0.04 <= self.thickness <= 0.4,
            _FIELD,
            f"is {100 * self.thickness:.3g} % thick, outside 4 to 40 %. Are x and y in one unit?",
        )

    @property
    def thickness(self) -> float:
        """The greatest thickness as a fraction of the chord."""
        return 2 * max(y for _, y in self.points)

    def half_breadth(self, fraction: Array | float) -> Array:
        """Half the thickness, as a fraction of the chord.

        Parameters
        ----------
        fraction
            Of the chord, from the leading edge.
        """
        return self._curve(np.sqrt(np.clip(fraction, 0, 1)))

    @cached_property
    def _curve(self) -> Any:
        from scipy.interpolate import PchipInterpolator

        # Against √x a round nose is a straight line, and PCHIP does not overshoot at a knuckle.
        x, y = np.transpose(self.points)
        return PchipInterpolator(np.sqrt(x), y)

    @staticmethod
    def read(path: str | Path) -> Offsets:
        """Read a section from a file.

        Parameters
        ----------
        path
            A .dat or CSV file of x and y in any one unit. It has both sides in Selig's or
            Lednicer's order, or one side only.
        """
        try:
            return Offsets(_one_side(_numbers(read_text(Path(path), LARGEST_TABLE))))
        except InputError as error:
            problem = str(error).removeprefix(f"{_FIELD} ").removeprefix(f"{path} ")
            raise InputError(f"{path} {problem}") from None


def _numbers(text: str) -> Array:
    rows: list[Sequence[float]] = []
    for number, line in enumerate(text.replace("−", "-").split("\n"), 1):
        plain = line.partition("#")[0].replace('"', " ").strip(" \t;,")
        # Commas are decimal marks if something else parts the line into two.
        parts = [part.strip(",") for part in re.split(r"[;\s]+", plain)]
        if len(parts) == 1:
            parts = plain.split(",")
        try:
            x, y = (float(part.replace(",", ".")) for part in parts if part)
            if not np.isfinite([x, y]).all():
                raise ValueError
            rows.append((x, y))
        except ValueError:
            if plain and rows:
                raise InputError(
                    f'line {number}, "{plain[:40]}", is not two numbers. Write x and y.'
                ) from None
    if len(rows) < 5:
        raise InputError("has fewer than five lines of two numbers. Give x and y on each.")
    # Lednicer's first line counts the points of both sides.
    is_count = sum(rows[0]) == len(rows) - 1 and min(rows[0]) >= 3
    return np.array(rows[is_count:])


def _one_side(points: Array) -> tuple[tuple[float, float], ...]:
    nose, chord = points[:, 0].min(), np.ptp(points[:, 0])
    require(bool(1e-9 < chord < 1e9), _FIELD, "has no chord. The first column must be x.")
    x, y = (points[:, 0] - nose) / chord, points[:, 1] / chord
    sides = []
    for sign in (1, -1):
        on_side = (sign * y > 0) & (x > 0)
        stations = np.union1d(x[on_side], [0.0, 1.0])
        breadths = np.zeros(len(stations))
        np.maximum.at(breadths, stations.searchsorted(x[on_side]), sign * y[on_side])
        # A tail that closes is on neither side, but one that is missing means a file cut short.
        if on_side.any():
            require(
                bool(x[sign * y >= 0].max() > 0.999),
                _FIELD,
                "has a side that stops before the tail. Is it cut short?",
            )
            sides.append(Offsets(tuple(zip(stations, breadths, strict=True))))
    require(bool(sides), _FIELD, "has no thickness. The second column must be y.")
    along = np.linspace(0.02, 0.98, 49)
    gap = np.abs(sides[0].half_breadth(along) - sides[-1].half_breadth(along)).max()
    require(
        gap < _ASYMMETRY * sides[0].thickness,
        _FIELD,
        "is cambered, and only symmetric blades can be built. Give one side alone.",
    )
    return sides[0].points
