"""The gateway to gmsh.

Each job gets a new process, so gmsh's crashes, global state and signal handler never reach the
caller, and jobs can run from several threads.
"""

import functools
import os
import pickle
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import fea
from fea.arrays import Array, format_point
from fea.elements import ELEMENTS
from fea.shapes import TET10

SYSTEM_LIBRARIES = "libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
TIME_LIMIT = 900
_WORKER = Path(__file__).with_name("gmsh_worker.py")
_LEAST_QUALITY = 0.05

Point = tuple[float, float, float]
Outline = Sequence[tuple[Point, Point | None]]
"""Corners in order, each with a point on the arc that leaves it, or None for a straight side."""
Solid = tuple[Any, ...]


class MeshingError(RuntimeError):
    """gmsh is missing, or could not mesh a part."""


class Polygons(NamedTuple):
    points: Array
    loops: list[list[int]]
    size: float


def prism(outline: Outline, height: float) -> Solid:
    return "prism", outline, (0, 0, height)


def box(low: Point, high: Point) -> Solid:
    corners = [(low[0], low[1]), (high[0], low[1]), (high[0], high[1]), (low[0], high[1])]
    return prism([((x, y, low[2]), None) for x, y in corners], high[2] - low[2])


def cylinder(base: Point, height: float, diameter: float) -> Solid:
    return "cylinder", *base, 0, 0, height, diameter / 2


def revolved(outline: Outline) -> Solid:
    """An outline in the xz plane, turned about z."""
    return "revolve", outline


def loft(first: Outline, second: Outline) -> Solid:
    return "loft", first, second


def fused(*solids: Solid) -> Solid:
    return "fuse", *solids


def cut(solid: Solid, *tools: Solid) -> Solid:
    return "cut", solid, *tools


def mesh_plates(subject: str, plates: Sequence[Polygons]) -> list[tuple[Array, Array, Array]]:
    """For each set of polygons: its points, the given ones first; triangles; quadrangles."""
    return run_job(subject, "plates", [tuple(plate) for plate in plates])


def mesh_solids(solids: Mapping[str, Solid], size: float, per_circle: float) -> fea.Mesh:
    """Ten-node tetrahedra with a region for each solid, and `per_circle` elements to a turn."""
    subject = next(iter(solids))
    nodes, cells = run_job(subject, "solids", dict(solids), size, per_circle)
    return tetrahedra(nodes, cells)


def tetrahedra(nodes: Array, cells: Mapping[str, Array]) -> fea.Mesh:
    """A mesh from gmsh's nodes and its ten-node cells by region."""
    subject = next(iter(cells))
    used, elements = np.unique(np.vstack(list(cells.values())), return_inverse=True)
    # gmsh numbers the last two mid-side nodes the other way round.
    elements = elements.reshape(-1, 10)[:, [*range(8), 9, 8]]
    ends = np.cumsum([len(own) for own in cells.values()])
    regions = {
        name: fea.Region(elements=np.arange(end - len(own), end))
        for (name, own), end in zip(cells.items(), ends, strict=True)
    }
    return fea.Mesh(_untangled(subject, nodes[used], elements), {"tet10": elements}, regions)


def _untangled(subject: str, nodes: Array, elements: Array) -> Array:
    """Ease the curved edges of nearly inverted elements towards straight ones."""
    suspects = elements
    for _ in range(12):
        poor = suspects[ELEMENTS["tet10"].quality(nodes[suspects]) < _LEAST_QUALITY]
        if not poor.size:
            return nodes
        straight = nodes[poor[:, np.array(TET10.edges)]].mean(axis=2)
        nodes[poor[:, 4:]] += 0.3 * (straight - nodes[poor[:, 4:]])
        suspects = elements[np.isin(elements[:, 4:], poor[:, 4:]).any(axis=1)]
    place = format_point(nodes[poor[0]].mean(axis=0))
    raise MeshingError(f"The {subject} has a flat element at {place}. Try another mesh size.")


def run_job(subject: str, job: str, *arguments: Any) -> Any:
    return pickle.loads(_answer(subject, pickle.dumps((job, arguments))))[1]


@functools.lru_cache(maxsize=16)
def _answer(subject: str, job: bytes) -> bytes:
    """Remembered, so that a study which changes one part does not mesh the others again."""
    cure = "Try another mesh size, and look for a very thin or tangent feature."
    try:
        # -P keeps this folder off the worker's path, where profile.py would hide Python's own.
        worker = subprocess.run(
            [sys.executable, "-P", str(_WORKER)],
            input=job,
            # The worker does no algebra, and starting BLAS's threads would only delay it.
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            capture_output=True,
            timeout=TIME_LIMIT,
        )
    except subprocess.TimeoutExpired:
        raise MeshingError(f"gmsh took over {TIME_LIMIT} s on the {subject}. {cure}") from None
    if worker.returncode:
        raise MeshingError(f"gmsh crashed on the {subject} (status {worker.returncode}). {cure}")
    outcome, answer = pickle.loads(worker.stdout)
    if outcome == "missing":
        remedy = "pip install gmsh"
        if sys.platform == "linux" and "No module named" not in answer:
            remedy = f"sudo apt-get install -y {SYSTEM_LIBRARIES}"
        raise MeshingError(f"gmsh cannot be loaded ({answer}). Run:\n{remedy}")
    if outcome == "failed":
        raise MeshingError(f"gmsh could not mesh the {subject} ({answer}). {cure}")
    return worker.stdout
