"""The immutable mesh and its named regions."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from fea.arrays import Array, chunks, format_point, frozen, row_labels
from fea.elements import ELEMENTS
from fea.errors import InputError, suggest
from fea.io.text import html_pairs
from fea.shapes import FACET_SHAPES

if TYPE_CHECKING:
    from fea.plot import Picture

Predicate = Callable[[Array, Array, Array], Array]
"""Takes arrays x, y and z; says which of those points belong."""


def _frozen_cells(cells: Mapping[str, ArrayLike]) -> Mapping[str, Array]:
    arrays = {kind: frozen(nodes, np.int64) for kind, nodes in cells.items()}
    return MappingProxyType({kind: nodes for kind, nodes in arrays.items() if nodes.size})


def _stacked(pieces: Iterable[tuple[str, Array]]) -> dict[str, Array]:
    by_kind = defaultdict(list)
    for kind, nodes in pieces:
        by_kind[kind].append(nodes)
    return {kind: np.vstack(arrays) for kind, arrays in by_kind.items()}


def _nothing() -> Array:
    return np.empty(0, dtype=np.int64)


@dataclass(frozen=True, eq=False)
class Region:
    """Elements, facets (outward faces of solids, edges of shells) or bare nodes."""

    elements: Array = field(default_factory=_nothing)
    facets: Mapping[str, Array] = field(default_factory=dict)
    nodes: Array = field(default_factory=_nothing)

    def __post_init__(self) -> None:
        object.__setattr__(self, "elements", frozen(np.unique(self.elements), np.int64))
        object.__setattr__(self, "facets", _frozen_cells(self.facets))
        object.__setattr__(self, "nodes", frozen(np.unique(self.nodes), np.int64))

    def __reduce__(self) -> tuple[Any, ...]:
        return Region, (self.elements, dict(self.facets), self.nodes)


class Block(NamedTuple):
    """Elements of one kind: their numbers in the mesh, and their nodes."""

    kind: str
    elements: Array
    nodes: Array


@dataclass(frozen=True, eq=False, repr=False)
class Mesh:
    """Nodes, elements by kind, and named regions.

    Elements are numbered from 0 through `cells` in its order. `node_ids` are the numbers shown
    to the user; they count from 1 unless given.
    """

    nodes: Array
    cells: Mapping[str, Array]
    regions: Mapping[str, Region] = field(default_factory=dict)
    node_ids: Array = field(default_factory=_nothing)

    def __post_init__(self) -> None:
        ids = self.node_ids if len(self.node_ids) else np.arange(1, len(self.nodes) + 1)
        object.__setattr__(self, "nodes", frozen(self.nodes))
        object.__setattr__(self, "cells", _frozen_cells(self.cells))
        object.__setattr__(self, "regions", MappingProxyType(dict(self.regions)))
        object.__setattr__(self, "node_ids", frozen(ids, np.int64))
        if self.nodes.ndim != 2 or self.nodes.shape[1] != 3 or not np.isfinite(self.nodes).all():
            raise InputError("A mesh's nodes must be rows of three finite coordinates.")
        if len(self.node_ids) != len(self.nodes):
            raise InputError("A mesh needs one entry of node_ids for each node.")
        if not self.cells:
            raise InputError("The mesh has no elements.")
        for kind, nodes in self.cells.items():
            if kind not in ELEMENTS:
                raise InputError(f'There is no element "{kind}". {suggest(kind, ELEMENTS)}')
            width = len(ELEMENTS[kind].shape.nodes)
            if nodes.ndim != 2 or nodes.shape[1] != width:
                raise InputError(f"Each {kind} element needs a row of {width} nodes.")
            _require_range(nodes, len(self.nodes), f"The {kind} elements use node")
        for name, region in self.regions.items():
            _require_range(region.elements, self.element_count, f'Region "{name}" uses element')
            for nodes in (region.nodes, *region.facets.values()):
                _require_range(nodes, len(self.nodes), f'Region "{name}" uses node')
            for kind in set(region.facets) - set(FACET_SHAPES):
                raise InputError(f'There is no facet "{kind}". {suggest(kind, FACET_SHAPES)}')

    def __reduce__(self) -> tuple[Any, ...]:
        return Mesh, (self.nodes, dict(self.cells), dict(self.regions), self.node_ids)

    def __repr__(self) -> str:
        counts = ", ".join(f"{len(nodes)} {kind}" for kind, nodes in self.cells.items())
        return f"Mesh({len(self.nodes)} nodes, {counts}; regions: {', '.join(self.regions)})"

    def _repr_html_(self) -> str:
        rows = [(kind, f"{len(nodes):,} elements") for kind, nodes in self.cells.items()]
        for name, region in self.regions.items():
            counts = {
                "elements": region.elements.size,
                "facets": sum(map(len, region.facets.values())),
                "nodes": region.nodes.size,
            }
            rows.append(
                (name, ", ".join(f"{count:,} {what}" for what, count in counts.items() if count))
            )
        return html_pairs(f"Mesh of {len(self.nodes):,} nodes", rows)

    def plot(self, **options: Any) -> Picture:
        """Options: `parts`, `region`, `edges`, `labels`, `cut_away`, `view` and `title`."""
        from fea.plot import model_views, render

        return render.draw(model_views.mesh_scene(self, **options))

    @property
    def element_count(self) -> int:
        return sum(len(nodes) for nodes in self.cells.values())

    @cached_property
    def extent(self) -> float:
        """The diagonal of the bounding box."""
        return float(np.linalg.norm(np.ptp(self.nodes, axis=0)))

    @cached_property
    def centres(self) -> Array:
        return frozen(np.vstack([self.nodes[nodes].mean(axis=1) for nodes in self.cells.values()]))

    @cached_property
    def quality(self) -> Array:
        """For each element, 1 if undistorted, down to 0 or less if flat or inverted."""
        pieces = [
            ELEMENTS[kind].quality(self.nodes[nodes[part]])
            for kind, nodes in self.cells.items()
            for part in chunks(len(nodes))
        ]
        return frozen(np.concatenate(pieces))

    def region(self, name: str) -> Region:
        """The region of that name, which must exist and hold something."""
        if name not in self.regions:
            raise InputError(f'The mesh has no region "{name}". {suggest(name, self.regions)}')
        region = self.regions[name]
        if not (region.elements.size or region.facets or region.nodes.size):
            raise InputError(f'Region "{name}" is empty. Check how it was selected.')
        return region

    def elements_of(self, name: str | None) -> Array:
        """The element numbers of a region, or all of them."""
        if name is None:
            return np.arange(self.element_count)
        elements = self.region(name).elements
        if not elements.size:
            raise InputError(f'Region "{name}" holds no elements. Name a volume or a plate.')
        return elements

    def nodes_of(self, name: str) -> Array:
        """Every node that a region touches."""
        region = self.region(name)
        arrays = [region.nodes, *region.facets.values()]
        arrays += [block.nodes for block in self.blocks(region.elements)]
        return np.unique(np.concatenate([nodes.ravel() for nodes in arrays]))

    def blocks(self, elements: Array | None = None) -> Iterator[Block]:
        """The given elements, or all, kind by kind."""
        chosen = self.elements_of(None) if elements is None else elements
        start = 0
        for kind, nodes in self.cells.items():
            own = chosen[(chosen >= start) & (chosen < start + len(nodes))]
            if own.size:
                yield Block(kind, own, nodes[own - start])
            start += len(nodes)

    def facets(self, elements: Array | None = None) -> dict[str, tuple[Array, Array]]:
        """All faces of solids and edges of shells, by kind: their nodes and their elements."""
        nodes, owners = [], defaultdict(list)
        for block in self.blocks(elements):
            shape = ELEMENTS[block.kind].shape
            if shape.facet_shape is None:
                continue
            local = np.array(shape.facets)
            nodes.append(
                (shape.facet_shape.name, block.nodes[:, local].reshape(-1, local.shape[1]))
            )
            owners[shape.facet_shape.name].append(np.repeat(block.elements, len(local)))
        return {kind: (own, np.concatenate(owners[kind])) for kind, own in _stacked(nodes).items()}

    def boundary(self, elements: Array | None = None) -> dict[str, Array]:
        """The facets that only one of these elements has."""
        outer = {}
        for kind, (nodes, _) in self.facets(elements).items():
            labels = facet_labels(kind, nodes)
            outer[kind] = nodes[np.bincount(labels)[labels] == 1]
        return outer

    def with_regions(self, regions: Mapping[str, Region]) -> Mesh:
        return Mesh(self.nodes, self.cells, {**self.regions, **regions}, self.node_ids)

    def with_nodes(self, name: str, where: Predicate) -> Mesh:
        """Name the nodes for which `where(x, y, z)` holds."""
        return self._with(name, Region(nodes=np.flatnonzero(where(*self.nodes.T))))

    def with_elements(self, name: str, where: Predicate, of: str | None = None) -> Mesh:
        """Name the elements (of a region) at whose centre `where(x, y, z)` holds."""
        elements = self.elements_of(of)
        return self._with(name, Region(elements=elements[where(*self.centres[elements].T)]))

    def with_boundary(self, name: str, where: Predicate, of: str | None = None) -> Mesh:
        """Name the outer faces or free edges (of a region) at all of whose nodes `where` holds."""
        chosen = where(*self.nodes.T)
        outer = self.boundary(self.elements_of(of))
        facets = {kind: nodes[chosen[nodes].all(axis=1)] for kind, nodes in outer.items()}
        return self._with(name, Region(facets=facets))

    def _with(self, name: str, region: Region) -> Mesh:
        mesh = self.with_regions({name: region})
        mesh.region(name)
        return mesh

    def __add__(self, other: Mesh) -> Mesh:
        """Both meshes side by side, with no node shared."""
        for name in sorted(set(self.regions) & set(other.regions)):
            raise InputError(f'Both meshes have a region "{name}". Rename one of them.')
        shift = len(self.nodes)
        moved = [(kind, nodes + shift) for kind, nodes in other.cells.items()]
        cells = _stacked([*self.cells.items(), *moved])
        starts = dict(zip(cells, np.cumsum([0, *map(len, cells.values())]), strict=False))
        regions = {}
        for mesh, offset in ((self, 0), (other, shift)):
            numbers = []
            for kind, nodes in mesh.cells.items():
                numbers.append(starts[kind] + np.arange(len(nodes)))
                starts[kind] += len(nodes)
            renumbered = np.concatenate(numbers)
            for name, region in mesh.regions.items():
                facets = {kind: nodes + offset for kind, nodes in region.facets.items()}
                regions[name] = Region(renumbered[region.elements], facets, region.nodes + offset)
        return Mesh(np.vstack([self.nodes, other.nodes]), cells, regions)

    def describe(self, element: int) -> str:
        """Where an element is, for a message."""
        holders = [(r.elements.size, n) for n, r in self.regions.items() if element in r.elements]
        inside = f' in "{min(holders)[1]}"' if holders else ""
        return f"at {format_point(self.centres[element])}{inside}"


def facet_labels(kind: str, nodes: Array) -> Array:
    """Numbers that are equal for facets on the same corners."""
    return row_labels(np.sort(nodes[:, : len(FACET_SHAPES[kind].linear.nodes)], axis=1))


def _require_range(indices: Array, count: int, subject: str) -> None:
    wrong = indices[(indices < 0) | (indices >= count)]
    if wrong.size:
        raise InputError(f"{subject} {wrong[0]}, but the mesh numbers them 0 to {count - 1}.")
