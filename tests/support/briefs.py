"""Seeded briefs for ships from 25 to 330 m and 8 to 25 knots, in every arrangement."""

import numpy as np

from rudderfea.case.tables.ship import ARRANGEMENTS

KINDS = (*ARRANGEMENTS, "single plate")
# The lengths in m for which each is built, and the thickness of its sections in per cent.
_RANGES = {
    "sole piece": (25, 180, (15, 18, 21)),
    "spade": (25, 230, (21, 24, 26)),
    "spade with trunk": (50, 330, (21, 24, 26)),
    "semi-spade": (70, 330, (18, 21, 24)),
    "semi-spade, two pintles": (70, 330, (18, 21, 24)),
    "single plate": (25, 40, ()),
}


def brief(number):
    """The same for the same number. Every fourth has no outline."""
    random, kind = np.random.default_rng(number), KINDS[number % len(KINDS)]
    shortest, longest, thicknesses = _RANGES[kind]
    length = round(np.exp(random.uniform(np.log(shortest), np.log(longest))))
    if number < 2 * len(KINDS):
        length = (shortest, longest)[number // len(KINDS)]
    draught = round(random.uniform(0.85, 1.15) * (1.2 + 0.052 * length), 1)
    knots = round(random.uniform(8, min(25, 8 + 0.8 * length**0.6)), 1)
    if not thicknesses:
        kind, knots = str(random.choice(["sole piece", "spade"])), round(random.uniform(8, 12), 1)
    document = {
        "format": 1,
        "rules": str(random.choice(["GL", "UR S10", "KR"])),
        "ship": {"length": f"{length} m", "draught": f"{draught} m", "speed_ahead": f"{knots} kn"},
        "rudder": {"arrangement": kind},
    }
    profile = f"NACA 00{random.choice(thicknesses)}" if thicknesses else "single plate"
    if number % 4 == 3:
        return document | ({} if thicknesses else {"blade": {"profile": profile}})
    area, span = (
        random.uniform(1.3, 1.9) * length * draught * 1e4,
        random.uniform(600, 720) * draught,
    )
    taper, balance = random.uniform(0.75, 1.0), random.uniform(0.22, 0.29) + 0.04 * ("semi" in kind)
    root = 2 * area / span / (1 + taper)
    sizes = span, root, taper * root, balance * root, balance * taper * root
    keys = "span", "root_chord", "tip_chord", "root_lead", "tip_lead"
    outline = {key: 10 * round(size / 10) for key, size in zip(keys, sizes, strict=True)}
    return document | {"blade": {"profile": profile, **outline}}
