"""Parts from STEP files."""

from pathlib import Path

import numpy as np

import fea
from fea.base.arrays import Array
from fea.base.text import read_bytes
from fea.io.meshes import matching_facets
from fea.solvers import memory
from geometry.cad import meshing
from geometry.checks import require_positive

LARGEST_STEP = 200_000_000
MOST_ELEMENTS = 5_000_000


def read_step(path: str | Path, size: float | None = None) -> fea.Mesh:
    """Mesh a STEP file in mm, whatever its unit: its solids in tetrahedra, or else shells.

    Solids that touch are joined. The regions are "all", "solid_1" and on, and "face_1" and on.
    Surfaces also have "edge_1" and on.

    Parameters
    ----------
    path
        The STEP file.
    size
        The element size in mm. Unless given, it follows from the size of the part.
    """
    require_positive("mesh", size=size)
    dimension, bulk, extent = _measure(Path(path))
    size = size or default_size(path)
    elements = (6 if dimension == 3 else 1) * bulk / size**dimension
    if elements > MOST_ELEMENTS:
        raise memory.TooLargeError(
            f"{path} would get about {elements:,.0f} elements; the limit is {MOST_ELEMENTS:,}.",
            1.1 * (elements / MOST_ELEMENTS) ** (1 / dimension),
        )
    per_circle = max(8, 12 * default_size(path) / size)
    nodes, pieces, sides = meshing.run_job(
        str(path), "step", _content(Path(path)), min(size, extent), per_circle
    )
    if dimension == 3:
        mesh = meshing.tetrahedra(
            nodes, {f"solid_{tag}": group["tet10"] for tag, group in pieces.items()}
        )
        used = np.unique(np.vstack([group["tet10"] for group in pieces.values()]))
    else:
        mesh, used = _shells(nodes, pieces)
    regions = {"all": fea.Region(mesh.elements_of(None))}
    boundary = {
        f"{'face' if dimension == 3 else 'edge'}_{tag}": group for tag, group in sides.items()
    }
    for name, group in boundary.items():
        near = np.isin(used, group)
        touching = np.concatenate([b.elements[near[b.nodes].any(axis=1)] for b in mesh.blocks()])
        if touching.size:
            regions[name] = fea.Region(
                facets=matching_facets(mesh, [used.searchsorted(group)], touching)
            )
    return mesh.with_regions(regions)


def default_size(path: str | Path) -> float:
    """What gives about 6000 tetrahedra or 2500 shells, before curves add theirs."""
    dimension, bulk, _ = _measure(Path(path))
    return float((bulk / (1000 if dimension == 3 else 2500)) ** (1 / dimension))


def _content(path: Path) -> bytes:
    content = read_bytes(path, LARGEST_STEP)
    if b"ISO-10303-21" not in content[:200] or b"END-ISO-10303-21" not in content[-2000:]:
        raise fea.InputError(f"{path} is no STEP file, or is cut short. Export it again.")
    return content


def _measure(path: Path) -> tuple[int, float, float]:
    """The dimension, the volume or area, and the diagonal."""
    dimension, bulk, extent = meshing.run_job(str(path), "step", _content(path), None, None)
    if dimension < 2:
        raise fea.InputError(f"{path} holds no solid and no surface. Export the part itself.")
    return dimension, bulk, extent


def _shells(nodes: Array, faces: dict[int, dict[str, Array]]) -> tuple[fea.Mesh, Array]:
    cells = {
        kind: np.vstack([group[kind] for group in faces.values()]) for kind in ("quad4", "tri3")
    }
    owners = np.concatenate(
        [np.full(len(group[kind]), tag) for kind in cells for tag, group in faces.items()]
    )
    used = np.unique(np.concatenate([group.ravel() for group in cells.values()]))
    regions = {f"face_{tag}": fea.Region(np.flatnonzero(owners == tag)) for tag in faces}
    return fea.Mesh(
        nodes[used], {k: used.searchsorted(group) for k, group in cells.items()}, regions
    ), used
