"""The hot spots of a plated blade: its welds and its free edges."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

import fea
from fea.base.arrays import Array, unit
from fea.base.libraries import spatial
from fea.mesh import topology
from fea.mesh.fine_zones import REACH, FineZone
from fea.stress import seams as reading
from fea.stress.field import excerpt
from fea.stress.seams import Joint, Readings, Seams
from geometry import Blade
from validation import fatigue
from validation.design import Design
from validation.fe import load_cases
from validation.fe.hot_spots import places, solids
from validation.fe.hot_spots.spot import HotSpot, StressPath, Swung, point

COUNT = 10
# In plate thicknesses: the least gap between two zones, and how far from its point one is read.
_APART, _READ = 14.0, 7.0
# Of a flange's thickness over its shaft's diameter.
_THIN = 0.3
_ACROSS = {
    Joint.FREE_EDGE: fatigue.FREE_EDGE,
    Joint.EDGE_WELD: fatigue.EDGE_WELD,
    Joint.BUTT: fatigue.BUTT_WELD,
    Joint.THROUGH: fatigue.THROUGH_WELD,
    Joint.ABUTTING: fatigue.ABUTTING_WELD,
}
_DETAILS = (*_ACROSS.values(), fatigue.ALONG_WELD)


def is_mirrored(design: Design) -> bool:
    """Whether a swing treats port and starboard alike."""
    return "ahead" not in dict(load_cases.other_helm(design))


def with_fine_zones(design: Design, ahead: fea.Result) -> Design:
    """With a rudder that is meshed finely where its result `ahead` shows the worst places."""
    if not isinstance(design.rudder.blade, Blade):
        return design
    return replace(design, rudder=replace(design.rudder, fine_zones=_zones(design, ahead)))


def _zones(design: Design, ahead: fea.Result) -> tuple[FineZone, ...]:
    """The worst place of each detail, and then the worst others, from the whole model."""
    seams = reading.seams_of(ahead.model.assignment, places.on_solids(design.rudder, ahead.model))
    found = reading.on_the_lines(ahead.field, seams)
    thickness = ahead.model.assignment.thickness[seams.element[found.seam]]
    groups = places.groups_of(design.rudder, ahead.model, found.toe, thickness)
    toes = _folded(design, found.toe)
    harm = found.stress * _severities(found, thickness)
    # Rounding keeps the order of equal places the same with every solver.
    by_harm, by_range = (
        np.argsort(-np.round(v / v.max(), 6), kind="stable") for v in (harm, found.stress)
    )
    needed = [by_range[0]]
    for group in sorted(set(groups)):
        needed += [order[groups[order] == group][0] for order in (by_harm, by_range)]
    chosen, room = list[int](), np.full(len(toes), np.inf)

    def add(index: int) -> None:
        chosen.append(index)
        gaps = np.linalg.norm(toes - toes[index], axis=1)
        np.minimum(room, gaps / np.minimum(thickness, thickness[index]), out=room)

    # Each fillet is a hot spot too. Zones that nearly coincide may give only one.
    count = min(sum(len(shaft.fillets()) for shaft in solids.shafts_of(design.rudder)), 2)
    for index in needed:
        count += room[index] > _APART
        if room[index] > _READ / 2:
            add(index)
    while count < COUNT and (clear := by_harm[room[by_harm] > _APART]).size:
        add(clear[0])
        count += 1
    sizes = np.where(found.joint == Joint.EDGE_WELD, reading.EDGE_GAUGE / 4, np.inf)
    zones = [FineZone(*point(toes[index].round(3)), sizes[index]) for index in chosen]
    # A thin flange's fillet feels how finely the plate under it can bend.
    for shaft in solids.shafts_of(design.rudder):
        if shaft.flange and shaft.flange.thickness < _THIN * shaft.diameter:
            x, y, _ = np.round(solids.fillet_peak(ahead, shaft, shaft.fillets()[0]).location, 3)
            zones.append(FineZone(x, abs(y) if is_mirrored(design) else y, shaft.ends[0]))
    return tuple(zones)


def _folded(design: Design, points: Array) -> Array:
    """Onto starboard, if the two sides are alike."""
    return np.where([False, is_mirrored(design), False], np.abs(points), points)


def _kinds(found: Readings) -> Array:
    """Each reading's place in `_DETAILS`."""
    return np.where(found.is_across | (found.joint <= Joint.EDGE_WELD), found.joint, len(_ACROSS))


def _severities(found: Readings, thickness: Array) -> Array:
    severities, kinds = np.zeros(len(thickness)), _kinds(found)
    for plate in np.unique(thickness):
        own = np.array([detail.severity(plate) for detail in _DETAILS])
        severities[thickness == plate] = own[kinds[thickness == plate]]
    return severities


def hot_spots(design: Design, swung: Swung, least: int) -> Iterator[HotSpot]:
    """In each zone the largest range and, if that is another, the one that does most harm."""
    if not (zones := design.rudder.fine_zones):
        return
    field, tree = swung.swing.field, spatial.KDTree(np.array(zones)[:, :3])
    seams = reading.seams_of(field.assignment, places.on_solids(design.rudder, swung.swing.model))
    gaps = tree.query(field.mesh.nodes[seams.ends].mean(axis=1))[0]
    seams = seams.only(gaps < REACH * field.assignment.thickness[seams.element])
    found = reading.beside_the_lines(field, seams)
    thickness = field.assignment.thickness[seams.element[found.seam]]
    harm = found.stress * _severities(found, thickness)
    gaps, nearest = tree.query(found.toe)
    # A thick plate's zone is wide, and may reach where the elements are no longer small.
    inside = gaps < _READ * thickness
    picks = []
    for number in np.unique(nearest[inside]):
        own = np.flatnonzero(inside & (nearest == number))
        picks += [own[found.stress[own].argmax()], own[harm[own].argmax()]]
    toes, kept = _folded(design, found.toe), list[int]()
    for index in sorted(picks, key=lambda index: -found.stress[index]):
        # Two zones may see one peak, and one of them only its slope.
        near = np.linalg.norm(toes[kept] - toes[index], axis=1) < _READ * thickness[index]
        if harm[index] > 1.01 * harm[kept][near].max(initial=0):
            kept.append(index)
    # Where that leaves too few, the other plates in the zones follow.
    plates = (
        nearest * len(field.assignment.names) + field.assignment.index[seams.element[found.seam]]
    )
    while (
        len(kept) < least
        and (rest := np.flatnonzero(inside & ~np.isin(plates, plates[picks + kept]))).size
    ):
        kept.append(rest[found.stress[rest].argmax()])
    yield from (_spot(design, swung, seams, found.only(index)) for index in kept)


def _spot(design: Design, swung: Swung, seams: Seams, found: Readings) -> HotSpot:
    field, seam = swung.swing.field, seams.only(found.seam)
    mesh, thickness = field.mesh, float(field.assignment.thickness[seam.element])
    regions = np.array(field.assignment.names)[field.assignment.index]
    (group,) = places.groups_of(
        design.rudder, swung.swing.model, found.toe[None], np.array([thickness])
    )
    gaps = np.linalg.norm(mesh.nodes[seams.ends].mean(axis=1) - found.toe, axis=1)
    crossing = np.flatnonzero(gaps < 2 * thickness)
    others = [seam.other, *seams.element[crossing[np.argsort(gaps[crossing])]]]
    is_edge = bool(found.joint <= Joint.EDGE_WELD)

    axis, read_at = "from the weld's line", thickness / 2
    if is_edge:
        axis, read_at = "into the plate from its edge", 0.0
    if found.joint == Joint.EDGE_WELD:
        axis, read_at = "along the edge from the weld", reading.EDGE_GAUGE / 2
    distances = thickness * np.linspace(0, 6, 49)
    ranges = reading.stress_path(field, seams, found, distances)
    ranges *= np.sign(reading.stress_path(field, seams, found, np.array([read_at])))
    (mean,) = reading.stress_path(swung.mean.field, seams, found, np.array([read_at]))

    shells = np.flatnonzero(field.assignment.thickness)
    thinnest = field.assignment.thickness[others].min()
    near = np.linalg.norm(mesh.centres[shells] - found.toe, axis=1)
    near = shells[near < max(REACH * math.sqrt(thickness * thinnest), near.min() * 3)]
    face = (found.layer - 1) * topology.shell_normals(mesh, seam.element[None])[seam.element]
    return HotSpot(
        name=places.described(
            str(regions[seam.element]),
            regions[others].tolist(),
            is_edge,
            group,
            _side(design, found.toe),
        ),
        group=group,
        region=str(regions[seam.element]),
        location=point(found.toe),
        stress_range=float(found.stress),
        extrapolated_range=reading.extrapolated(field, seams, found),
        mean_stress=float(found.factor * np.nan_to_num(mean)),
        detail=_DETAILS[int(_kinds(found))],
        thickness=thickness,
        material=design.rudder.blade.material,
        path=StressPath(axis, distances, ranges, read_at),
        surroundings=excerpt(field, near),
        view=_clear_view(mesh, near, found.toe + read_at * seam.inward, face),
    )


def _side(design: Design, toe: Array) -> str:
    blade = design.rudder.blade
    across = toe[1] - blade.mean_line(np.clip(blade.fraction_at(toe[0], toe[2]), 0, 1), toe[2])
    if abs(across) < blade.plating:
        return ""
    return "on both sides" if is_mirrored(design) else "to starboard" if across > 0 else "to port"


def _clear_view(mesh: fea.Mesh, elements: Array, place: Array, face: Array) -> Array:
    """A slanting view of a plate, from whichever direction other plates hide it least."""
    first = unit(np.cross(face, (0.3, 0.5, 0.8)))
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)[:, None]
    around = np.cos(angles) * first + np.sin(angles) * np.cross(face, first)
    views = unit(np.vstack([face + 0.55 * around, -face + 0.55 * around]))
    ways = unit(mesh.centres[elements] - place)
    hidden = (views @ ways.T).max(axis=1)
    # The side of the toe shows the joint too.
    return views[np.argmin(hidden + 0.35 * (views @ face < 0))]
