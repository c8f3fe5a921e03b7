"""Meshes from other programs, through meshio."""

import contextlib
import io
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from fea.base.arrays import Array
from fea.base.errors import InputError
from fea.base.text import require_file
from fea.elements.shapes import FACET_SHAPES, TET4
from fea.mesh.connectivity import Region, facet_labels
from fea.mesh.mesh import Mesh

LARGEST_MESH = 1_000_000_000
# By meshio's name: ours, the dimension, and the number of corners.
_CELLS = {
    "vertex": ("", 0, 1),
    "line": ("beam2", 1, 2),
    "line3": ("", 1, 2),
    "triangle": ("tri3", 2, 3),
    "triangle6": ("", 2, 3),
    "quad": ("quad4", 2, 4),
    "quad8": ("", 2, 4),
    "tetra": ("tet4", 3, 4),
    "tetra10": ("tet10", 3, 4),
    "hexahedron": ("hex8", 3, 8),
    "hexahedron20": ("hex20", 3, 8),
}


def read_mesh(path: str | Path, *, scale: float = 1.0, raise_order: bool = True) -> Mesh:
    """Read the mesh of another program.

    The cells of the highest dimension become the elements. The file's groups become regions, and
    "all" is added. Unused nodes are dropped.

    Parameters
    ----------
    path
        The mesh file.
    scale
        The length of the file's unit in mm.
    raise_order
        Make linear tetrahedra quadratic, because they are far too stiff.
    """
    source = _read(Path(path))
    for block in source.cells:
        if block.type not in _CELLS:
            raise InputError(
                f"{path} has {block.type} cells. Mesh it with tetrahedra, hexahedra or shells."
            )
    top = max((_CELLS[block.type][1] for block in source.cells), default=0)
    by_kind = defaultdict(list)
    for index, block in enumerate(source.cells):
        kind, dimension, _ = _CELLS[block.type]
        if dimension == top and not kind:
            raise InputError(
                f"{path} is made of {block.type} cells. Save shells with corner nodes only."
            )
        if dimension == top:
            by_kind[kind].append(index)
    points = scale * np.pad(source.points, [(0, 0), (0, 3 - source.points.shape[1])])
    numbers, cells, count = dict[int, Array](), {}, 0
    for kind, indices in by_kind.items():
        # gmsh 2.2 writes an element once for each group that holds it.
        every = np.vstack([source.cells[index].data for index in indices]).astype(np.int64)
        cells[kind], places = np.unique(every, axis=0, return_inverse=True)
        starts = np.cumsum([len(source.cells[index].data) for index in indices])[:-1]
        numbers |= dict(zip(indices, np.split(count + places.ravel(), starts), strict=True))
        count += len(cells[kind])
    try:
        Mesh(points, cells)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    if raise_order and list(cells) == ["tet4"]:
        points, cells["tet10"] = quadratic(points, cells.pop("tet4"))
    used = np.unique(np.concatenate([chosen.ravel() for chosen in cells.values()]))
    new = np.full(len(points), -1)
    new[used] = np.arange(len(used))
    mesh = Mesh(
        points[used], {kind: new[chosen] for kind, chosen in cells.items()}, node_ids=used + 1
    )

    regions = {"all": Region(mesh.elements_of(None))}
    for name, members in _groups(source).items():
        elements = [numbers[index][chosen] for index, chosen in members.items() if index in numbers]
        lower = [
            (_CELLS[source.cells[i].type], new[source.cells[i].data[chosen]])
            for i, chosen in members.items()
            if i not in numbers
        ]
        if elements:
            regions[name] = Region(np.concatenate(elements))
        elif lower and all(dimension == top - 1 > 0 for (_, dimension, _), _ in lower):
            regions[name] = Region(
                facets=matching_facets(mesh, [nodes[:, :n] for (*_, n), nodes in lower])
            )
        elif lower:
            regions[name] = Region(
                nodes=_nodes_on(mesh, np.concatenate([nodes.ravel() for _, nodes in lower]))
            )
    for name, nodes in source.point_sets.items():
        regions.setdefault(name, Region(nodes=_nodes_on(mesh, new[nodes])))
    return mesh.with_regions(regions)


def quadratic(points: Array, tetrahedra: Array) -> tuple[Array, Array]:
    """Linear tetrahedra with a node added in the middle of each edge."""
    ends = np.sort(tetrahedra[:, np.array(TET4.edges)], axis=2)
    edges, middles = np.unique(ends[..., 0] * len(points) + ends[..., 1], return_inverse=True)
    between = points[np.column_stack(np.divmod(edges, len(points)))].mean(axis=1)
    return np.vstack([points, between]), np.hstack(
        [tetrahedra, len(points) + middles.reshape(-1, 6)]
    )


def matching_facets(
    mesh: Mesh, corners: list[Array], elements: Array | None = None
) -> dict[str, Array]:
    """The mesh's own outward facets on these corners."""
    facets = {}
    for kind, (nodes, _) in mesh.facets(elements).items():
        shape = FACET_SHAPES[kind].linear
        wanted = [rows for rows in corners if rows.shape[1] == len(shape.nodes)]
        labels = facet_labels(shape.name, np.vstack([nodes[:, : len(shape.nodes)], *wanted]))
        found, first = np.unique(labels[: len(nodes)], return_index=True)
        facets[kind] = nodes[first[np.isin(found, labels[len(nodes) :])]]
    return facets


def _nodes_on(mesh: Mesh, nodes: Array) -> Array:
    """These nodes, and the mid-side nodes between two of them."""
    chosen = [nodes[nodes >= 0]]
    if (cells := mesh.cells.get("tet10")) is not None:
        chosen.append(cells[:, 4:][np.isin(cells[:, np.array(TET4.edges)], nodes).all(axis=2)])
    return np.concatenate(chosen)


def _read(path: Path) -> Any:
    import meshio

    require_file(path, LARGEST_MESH)
    # meshio prints its complaints, and exits.
    with (
        contextlib.redirect_stdout(io.StringIO()),
        contextlib.redirect_stderr(io.StringIO()) as log,
    ):
        try:
            source = meshio.read(path, "gmsh" if path.suffix.lower() == ".msh" else None)
            if "not closed" not in log.getvalue():
                return source
            cause = "a section is not closed"
        except (Exception, SystemExit) as error:
            cause = str(error)[:100] or type(error).__name__
    raise InputError(f"{path} cannot be read as a mesh ({cause}). Is it cut short? Save it again.")


def _groups(source: Any) -> dict[str, dict[int, Array]]:
    """For each named group, its cells in each of meshio's blocks."""
    groups = {
        name: {
            index: np.asarray(block, dtype=int)
            for index, block in enumerate(blocks)
            if block is not None and len(block)
        }
        for name, blocks in source.cell_sets.items()
        if not name.startswith("gmsh:")
    }
    if groups:
        return groups
    names = {tuple(np.ravel(entry)[:2]): name for name, entry in source.field_data.items()}
    for index, tags in enumerate(source.cell_data.get("gmsh:physical", [])):
        dimension = _CELLS[source.cells[index].type][1]
        for tag in np.unique(tags[tags != 0]):
            name = names.get((tag, dimension), f"group_{dimension}d_{tag}")
            groups.setdefault(name, {})[index] = np.flatnonzero(tags == tag)
    return groups
