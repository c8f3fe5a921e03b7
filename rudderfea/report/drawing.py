"""The dimensioned side view and section."""

from collections.abc import Iterator

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle
from shapely.plotting import plot_polygon

from fea.plot import Picture
from geometry import Blade, Rudder
from geometry.shafts.shaft import Seat, Shaft

_STEEL, _HULL, _BEARING = "#c9d3dc", "#e8dfc8", "#c8553d"


def drawing(rudder: Rudder) -> Picture:
    figure = Figure(figsize=(7, 8), dpi=110, layout="constrained")
    side, plan = figure.subplots(2, height_ratios=(4.2, 1))
    _side_view(side, rudder)
    _section(plan, rudder)
    for axes in (side, plan):
        axes.set_aspect("equal")
        axes.autoscale_view()
        axes.set_axis_off()
    return Picture(figure)


def _fill(axes: Axes, shape: shapely.Geometry, colour: str) -> None:
    plot_polygon(shape, axes, add_points=False, facecolor=colour, edgecolor="black", linewidth=0.7)


def dimension(
    axes: Axes, start: tuple[float, float], end: tuple[float, float], text: str = ""
) -> None:
    axes.annotate(
        "",
        end,
        start,
        arrowprops={"arrowstyle": "<->", "linewidth": 0.6, "shrinkA": 0, "shrinkB": 0},
    )
    axes.update_datalim([start, end])
    x, y = np.mean([start, end], axis=0)
    label, upright = text or f"{np.hypot(*np.subtract(end, start)):.0f}", start[0] == end[0]
    box = {"facecolor": "white", "edgecolor": "none", "pad": 1}
    axes.text(x, y, label, ha="center", va="center", fontsize=8, rotation=90 * upright, bbox=box)


def _shaft(axes: Axes, shaft: Shaft) -> None:
    z = np.linspace(*shaft.ends, 600)
    radius = shaft.diameter_at(z) / 2
    axes.fill_betweenx(
        z, -radius, radius, facecolor="#9fb0bf", edgecolor="black", linewidth=0.7, zorder=3
    )


def draw_parts(axes: Axes, rudder: Rudder) -> None:
    """The rudder from port, without any text."""
    blade, stock = rudder.blade, rudder.stock
    strips = [
        shapely.Polygon(
            [
                (blade.x_at(f, z), z)
                for f, z in ((s.fore, s.bottom), (1, s.bottom), (1, s.top), (s.fore, s.top))
            ]
        )
        for s in blade.strips
    ]
    outline = shapely.union_all([strip.buffer(1e-3, join_style="mitre") for strip in strips])
    _fill(axes, outline, _STEEL)
    ends = np.array([0, -blade.span])
    if isinstance(blade, Blade):
        lines = [np.column_stack([blade.x_at(f, ends), ends]) for f in blade.web_fractions]
        levels = blade.levels[1:-1]
    else:
        lines = [
            np.column_stack([[x, x], ends]) for x in (-blade.mainpiece / 2, blade.mainpiece / 2)
        ]
        levels = (-blade.arm_spacing * (np.arange(blade.arm_count) + 0.5)).tolist()
    for line in (*lines, *(np.array([(blade.x_at(f, z), z) for f in (0, 1)]) for z in levels)):
        axes.plot(
            *shapely.get_coordinates(shapely.LineString(line) & outline).T, "k--", linewidth=0.5
        )

    for shaft in filter(None, (stock, rudder.pintle)):
        _shaft(axes, shaft)
        if flange := shaft.flange or getattr(shaft, "palms", None):
            _fill(
                axes,
                shapely.box(-flange.length / 2, shaft.ends[0], flange.length / 2, shaft.shoulder),
                "#9fb0bf",
            )
    _holders(axes, rudder)
    for _, seat, diameter in _seats(rudder):
        corner, width = (-0.6 * diameter, seat.bottom), 1.2 * diameter
        axes.add_patch(Rectangle(corner, width, seat.length, color=_BEARING, zorder=2))


def _seats(rudder: Rudder) -> Iterator[tuple[str, Seat, float]]:
    """Of the bearings and the tiller, each with the shaft's diameter."""
    for name, seat in (rudder.bearings | {"tiller": rudder.stock.seats["tiller"]}).items():
        shaft = rudder.pintle if name == "pintle" and rudder.pintle else rudder.stock
        yield name, seat, float(shaft.diameter_at(seat.z))


def _side_view(axes: Axes, rudder: Rudder) -> None:
    draw_parts(axes, rudder)
    if sole := rudder.sole_piece:
        below = sole.bearing.z - 1.7 * sole.height
        dimension(axes, (-sole.length, below), (0, below))
    blade = rudder.blade
    aft = float(blade.x_at(1, np.array([0, -blade.span])).max())
    gap = 0.045 * (rudder.stock.top + blade.span)
    for name, seat, diameter in _seats(rudder):
        label = f"{name}: z = {seat.z:g}, Ø{diameter:g} × {seat.length:g}"
        axes.annotate(
            label,
            (0.6 * diameter, seat.z),
            (aft + 2 * gap, seat.z),
            fontsize=8,
            va="center",
            arrowprops={"arrowstyle": "-", "linewidth": 0.4},
        )
    dimension(axes, (aft + gap, -blade.span), (aft + gap, 0))
    bottom = min(-blade.span, *(seat.z for seat in rudder.bearings.values())) - 1.2 * gap
    dimension(
        axes,
        (-blade.tip_lead, bottom),
        (blade.tip_chord - blade.tip_lead, bottom),
        f"tip {blade.tip_chord:g}",
    )
    axes.set_title("From port, with the bow to the left; mm", fontsize=10)


def _holders(axes: Axes, rudder: Rudder) -> None:
    """The hub, the tiller, and what the hull carries."""
    stock = rudder.stock
    if hub := stock.hub:
        heights = stock.bottom, stock.shoulder
        _fill(
            axes,
            shapely.Polygon(
                [
                    *zip(hub.fore, heights, strict=True),
                    *list(zip(hub.aft, heights, strict=True))[::-1],
                ]
            ),
            "#b4c1cd",
        )
    in_hull = {housing.partition(".")[0] for housing in rudder.housings.values()}
    for name, part in rudder.parts.items():
        if not (outline := part.side_view()).is_empty:
            _fill(axes, outline, _HULL if name in in_hull else _STEEL)


def _section(axes: Axes, rudder: Rudder) -> None:
    blade = rudder.blade
    fore, aft = -blade.root_lead, blade.root_chord - blade.root_lead
    if isinstance(blade, Blade):
        steel, stations = blade.steel(0), [fore + web.at for web in blade.vertical_webs]
    else:
        plate = shapely.box(fore, -blade.plating / 2, aft, blade.plating / 2)
        steel, stations = plate | shapely.Point(0, 0).buffer(blade.mainpiece / 2), [0.0]
    _fill(axes, steel, "#55687a")
    axes.add_patch(
        Circle((0, 0), rudder.stock.diameter / 2, fill=False, linestyle=":", linewidth=0.8)
    )
    half, gap = max(steel.bounds[3], rudder.stock.diameter / 2), 0.04 * blade.root_chord
    for start, end in zip([fore, *stations], [*stations, aft], strict=True):
        dimension(axes, (start, -half - gap), (end, -half - gap))
    dimension(axes, (aft + gap, -steel.bounds[3]), (aft + gap, steel.bounds[3]))
    axes.set_title(
        f"Section at the top: chord {blade.root_chord:g}, plating {blade.plating:g}", fontsize=10
    )
