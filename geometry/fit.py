"""The parts of a rudder, and whether they fit together."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from geometry.blade.planform import Planform
from geometry.blade.plated import Blade
from geometry.blade.single_plate import PlateBlade
from geometry.checks import require
from geometry.shafts.pintle import Pintle
from geometry.shafts.shaft import TOLERANCE
from geometry.shafts.stock import Stock
from geometry.shafts.tiller import Tiller
from geometry.supports.horn import Horn
from geometry.supports.sole_piece import SolePiece
from geometry.supports.trunk import Trunk


@dataclass(frozen=True, kw_only=True)
class Assembly:
    """The parts that a `Rudder` can have."""

    blade: Blade | PlateBlade
    stock: Stock
    pintle: Pintle | None = None
    sole_piece: SolePiece | None = None
    horn: Horn | None = None
    trunk: Trunk | None = None
    tiller: Tiller | None = None


def check_fit(rudder: Assembly) -> None:
    blade, stock, pintle = rudder.blade, rudder.stock, rudder.pintle
    for name in ("neck_bearing", "upper_bearing", "tiller"):
        require(name in stock.seats, f"stock.{name}", "is needed in a rudder.")
    holders = [part for part in (rudder.sole_piece, rudder.horn) if part]
    require(
        len(holders) == (pintle is not None),
        "pintle",
        "and a sole_piece or a horn go together. Give both, or neither for a spade.",
    )
    plated = blade if isinstance(blade, Blade) else None
    for name, has, wanted in (
        ("hub", stock.hub, plated and plated.hub),
        ("cut_out", rudder.horn, plated and plated.cut_out),
    ):
        require(
            bool(has) == bool(wanted),
            f"blade.{name}",
            "must match the stock's cone and the horn: give both or neither.",
        )
    for shaft, z in zip((stock, pintle), feet(blade), strict=True):
        if shaft:
            require(
                abs(shaft.ends[0] - z) < TOLERANCE,
                shaft.name,
                f"must start on the blade's plate, at z = {z:g} mm.",
            )
    if plated:
        for shaft, end in ((stock, "top"), (pintle, "bottom")):
            if shaft and shaft.flange:
                require(
                    getattr(plated, f"{end}_flange") == (shaft.flange.length, shaft.flange.width),
                    f"blade.{end}_flange",
                    f"must have the length and width of the {shaft.name}'s flange.",
                )
    if pintle:
        (holder,) = holders
        require(
            holder.bearing == pintle.bearing and holder.bore >= pintle.diameter,
            "pintle.bearing",
            "must be the bearing of the sole piece or horn, in a bore that the pintle fits.",
        )
        gap = abs(pintle.bearing.z - pintle.shoulder) - holder.housing_length / 2
        require(
            gap > 0,
            "pintle.bearing.z",
            f"puts the gudgeon {-gap:g} mm into the pintle's flange. Move it away.",
        )
        require(
            (pintle.bearing.z > pintle.foot) == bool(rudder.horn),
            "pintle.bearing.z",
            f"is {pintle.bearing.z:g} mm; it must lie {'above' if rudder.horn else 'below'} the "
            f"pintle's plate at z = {pintle.foot:g} mm. z counts up from the blade's top.",
        )
    if rudder.horn and plated:
        _check_horn(rudder, rudder.horn, plated)
    if rudder.trunk:
        _check_trunk(rudder, rudder.trunk, plated)
    else:
        neck = stock.seats["neck_bearing"]
        require(
            neck.bottom > 0,
            "stock.neck_bearing.z",
            "is inside the blade. Raise it, or add a [trunk].",
        )


def feet(blade: Planform) -> tuple[float, float]:
    """The heights at which the stock and the pintle start."""
    if not isinstance(blade, Blade):
        return 0.0, -blade.span
    stock = (
        blade.plate_at(blade.hub.bottom)[1] / 2 - blade.hub.bottom
        if blade.hub
        else blade.top_plate / 2
    )
    if cut := blade.cut_out:
        return stock, blade.plate_at(cut.bottom)[1] / 2 - cut.bottom
    return stock, -blade.span - blade.bottom_plate / 2


def _check_horn(rudder: Assembly, horn: Horn, blade: Blade) -> None:
    cut = blade.cut_out
    assert cut
    ends = np.array([0, -cut.top, -cut.bottom])
    fore, aft = (blade.x_at(blade.web_fractions[index], ends) for index in blade.webs_at_stock)
    require(horn.top > 0, "horn.top", "must lie above the blade.")
    require(
        horn.clearance > -fore[:2].min(),
        "horn.clearance",
        f"must exceed the {-fore[:2].min():.0f} mm by which the blade's head stands ahead "
        "of the stock.",
    )
    require(
        horn.bearing.top < -cut.top,
        "pintle.bearing.z",
        "puts the gudgeon into the blade: it must end below blade.cut_out.top, z = "
        f"{-cut.top:g} mm.",
    )
    require(
        horn.tip_width / 2 < aft[1:].min(),
        "horn.tip_width",
        "makes the gudgeon too large for the recess. Move the web behind the stock further aft "
        "(blade.vertical_webs.at).",
    )
    if horn.upper_bearing:
        require(
            horn.upper_bearing == rudder.stock.neck_bearing and not rudder.trunk,
            "horn.upper_bearing",
            "must be the stock's neck bearing, which then has no trunk.",
        )


def _check_trunk(rudder: Assembly, trunk: Trunk, blade: Blade | None) -> None:
    stock = rudder.stock
    heights = np.linspace(trunk.bearing.bottom, trunk.top)
    require(
        trunk.bearing == stock.neck_bearing and trunk.bore >= stock.diameter_at(heights).max(),
        "trunk.bore",
        "must hold the stock's neck bearing and clear the stock above it.",
    )
    reach = trunk.top - (trunk.brackets.height if trunk.brackets else 0)
    require(reach > 0, "trunk.top", "and trunk.brackets must lie above the blade.")
    if trunk.bearing.bottom < 0:
        require(
            bool(blade and blade.hub),
            "stock.neck_bearing.z",
            "is inside the blade, which needs a cone coupling.",
        )
        assert blade
        clearance = blade.room_at_stock(trunk.bearing.bottom, 0.0, at_axis=True)
        widest = min(clearance.width, -2 * max(clearance.fore), 2 * min(clearance.aft))
        require(
            trunk.diameter < widest,
            "trunk.wall",
            f"makes the trunk {trunk.diameter:g} mm across, and the blade has room for "
            f"{widest:.0f} "
            "mm. Thicken blade.profile, or move blade.vertical_webs apart.",
        )
