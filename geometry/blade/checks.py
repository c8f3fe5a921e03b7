"""Whether a blade's webs, flanges and openings fit into it."""

from __future__ import annotations

import itertools

import numpy as np

from geometry.blade.structure import BladeStructure, Web
from geometry.checks import require, require_positive


def check_webs(field: str, webs: tuple[Web, ...], reach: float) -> None:
    for web in webs:
        require_positive(field, thickness=web.thickness)
        require(
            web.thickness < web.at < reach - web.thickness,
            field,
            f"has a web at {web.at:g} mm, outside the blade. Place it between 0 and {reach:g} mm.",
        )
    for first, second in itertools.pairwise(webs):
        require(
            second.at - first.at > max(first.thickness, second.thickness),
            field,
            f"has webs at {first.at:g} and {second.at:g} mm, which touch. Remove or move one.",
        )


def check_flanges(blade: BladeStructure) -> None:
    for end, name in (("root", "top_flange"), ("tip", "bottom_flange")):
        lead, chord = getattr(blade, f"{end}_lead"), getattr(blade, f"{end}_chord")
        if flange := getattr(blade, name):
            require_positive(f"blade.{name}", length=flange[0], width=flange[1])
            require(
                flange[0] < chord,
                f"blade.{name}",
                f"is {flange[0]:g} mm long; it must be shorter than the chord, {chord:g} mm.",
            )
            require(
                lead >= 0,
                f"blade.{end}_lead",
                f"is {lead:g} mm, so the stock axis and its flange miss the blade's {end}.",
            )


def check_openings(blade: BladeStructure) -> None:
    for name, opening in (("cut_out", blade.cut_out), ("hub", blade.hub)):
        if not opening:
            continue
        depths = [plate.at for plate in blade.plates.values()]
        allowed = depths[1:-1] if name == "cut_out" else depths[:-1]
        for end in ("top", "bottom"):
            require(
                getattr(opening, end) in allowed and opening.top < opening.bottom,
                f"blade.{name}.{end}",
                "must be the depth of a horizontal plate (blade.horizontal_webs), the top above "
                f"the bottom: one of {', '.join(f'{depth:g}' for depth in allowed) or 'none'}.",
            )
        fore, aft = blade.webs_at_stock
        straddles = fore >= 0 and aft < len(blade.vertical_webs)
        require(
            straddles
            and max((clearance := blade.room_at_stock(-opening.bottom, 0)).fore)
            < 0
            < min(clearance.aft),
            "blade.vertical_webs",
            f"needs a web ahead of the stock and one behind it, all the way down to blade.{name}.",
        )
    if blade.hub:
        require_positive("blade.hub", plating=blade.hub.plating, bore=blade.hub.bore)
    if cut := blade.cut_out:
        clearance = blade.room_at_stock(-cut.bottom, -cut.top)
        most = min(0.4 * (cut.bottom - cut.top), 0.8 * min(clearance.aft))
        require(
            0 < cut.radius <= most, "blade.cut_out.radius", f"must lie between 0 and {most:.0f} mm."
        )
        require(
            not blade.hub or blade.hub.bottom <= cut.top,
            "blade.hub.bottom",
            "must lie above blade.cut_out.top.",
        )
        if flange := blade.top_flange:
            head = 2 * blade.root_lead - 2 * blade.vertical_webs[blade.webs_at_stock[0]].at
            require(
                flange[0] <= head,
                "blade.top_flange",
                f"must fit on the blade's head: at most {head:g} mm.",
            )
        if flange := blade.bottom_flange:
            length = 2 * (clearance.aft[0] - cut.radius)
            ends = (np.array([-0.5, 0.5]) * flange[0] + blade.lead(-cut.bottom)) / blade.chord(
                -cut.bottom
            )
            width = 2 * float(
                blade.chord(-cut.bottom) * blade.profile.half_breadth(ends.clip(0, 1)).min()
            )
            require(
                flange[0] <= length and flange[1] <= width,
                "blade.bottom_flange",
                f"and width must fit on the recess's floor: at most {length:.0f} × {width:.0f} mm.",
            )
