"""Guessing FE utilisations from the beam, to spare runs that would fail as earlier ones did.

A guess only ever passes a design over. It never accepts one.
"""

import re
from collections.abc import Mapping

_BUCKLING = "fem.buckling_factor"
# What one layout shows is less sure for another, which so gets the benefit of the doubt.
_DOUBT = 0.95
_CORROSION = 2.5


class Forecast:
    def __init__(self) -> None:
        self._ratios: dict[str, dict[int, float]] = {}

    def learn(self, layout: int, values: Mapping[str, float], failed: Mapping[str, float]) -> None:
        for name, use in failed.items():
            if measure := _measure(name, values):
                self._ratios.setdefault(name, {})[layout] = use / measure

    def of(self, layout: int, values: Mapping[str, float]) -> dict[str, float]:
        return {
            name: ratios.get(layout, _DOUBT * min(ratios.values())) * _measure(name, values)
            for name, ratios in self._ratios.items()
        }


def _measure(check: str, values: Mapping[str, float]) -> float:
    """What the check's utilisation is roughly in proportion to."""
    part = "blade" if check == _BUCKLING else check.split(".")[1]
    pattern = re.compile(rf"beam\.\w+\.{part}\.stress")
    stress = max((value for name, value in values.items() if pattern.fullmatch(name)), default=0.0)
    if check != _BUCKLING:
        return stress
    # The rule's plating, less its allowance, is in proportion to the widest panel.
    allowance = 0.0 if "rule.blade.design_stress" in values else _CORROSION
    width = values["rule.blade.required_plating"] - allowance
    return stress * (width / values["blade.plating"]) ** 2
