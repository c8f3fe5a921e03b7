"""*TIE: the nodes of one surface follow the faces or the edges of another."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np

from fea.base.arrays import Array, carried
from fea.base.libraries import sparse
from fea.conditions.constraints import Constraint, equations, turning_in_plane
from fea.elements import ELEMENTS, is_shell
from fea.elements.shell import Shell
from fea.io.deck.cards import Card
from fea.io.deck.entities import FIRST_EDGE, Entities, Side
from fea.mesh.locate import Location, locate
from fea.model import Model

# In sizes of a master face: any solver's default ties what is nearer, and none what is further.
_TOUCHING, _APART = 0.002, 0.1

Rows = tuple[sparse.csr_array, Array]
"""Equations, and the freedom that each is best solved for."""


def read_ties(cards: list[Card], entities: Entities) -> list[Callable[[Model], Constraint]]:
    """Between solids, this moves each tied node onto its face unless ADJUST=NO."""
    ties = [_Tie(card, entities) for card in cards if card.keyword == "TIE"]
    found = [None if tie.has_shells else tie.feet(0.0, 0.0) for tie in ties]
    for tie, feet in zip(ties, found, strict=True):
        if feet and tie.card.get("ADJUST") != "NO":
            entities.move(feet[0], _points(feet[1], entities.coordinates))
    return [partial(tie.constraint, feet) for tie, feet in zip(ties, found, strict=True)]


class _Tie:
    def __init__(self, card: Card, entities: Entities) -> None:
        card.allow("NAME", "POSITIONTOLERANCE", ADJUST=("YES", "NO"))
        self.card, self._entities, row = card, entities, card.only_row()
        self._own, self._masters = (list(entities.sides_of(row.text(i), row)) for i in (0, 1))
        if not self._masters:
            raise row.fault("the second surface must be of element faces. Swap the two.")
        shared = np.concatenate([side.nodes.ravel() for side in self._masters])
        self._slaves = np.setdiff1d(entities.nodes_on(row.text(0), row), shared)
        if not self._slaves.size:
            raise row.fault("the first surface has no node of its own. Remove the *TIE.")
        self._cells = [(side.shape, side.nodes) for side in self._masters]
        on_shells = {is_shell(side.kind) for side in self._masters}
        if len(on_shells) > 1:
            raise row.fault("the second surface has both shells and solids. Give each its *TIE.")
        self._on_shells = on_shells.pop()
        self.has_shells = self._on_shells or any(
            np.isin(nodes, self._slaves).any()
            for kind, nodes in entities.mesh.cells.items()
            if ELEMENTS[kind].freedoms == 6
        )

    def feet(self, own_reach: Array | float, reach: Array | float) -> tuple[Array, Location]:
        """The nodes that are tied, and where. The reaches are from nodes and cells to surfaces."""
        card, places = self.card, self._entities.coordinates
        found = locate(self._cells, places, places[self._slaves], thorough=True)
        reach = np.broadcast_to(reach, sum(len(nodes) for _, nodes in self._cells))[found.cell]
        distance = np.maximum(found.distance - own_reach - reach, 0)
        if (tolerance := card.real("POSITIONTOLERANCE")) < 0:
            raise card.fault("needs a POSITION TOLERANCE that is a length. Correct it.")
        if tolerance:
            tied = distance <= tolerance
        else:
            gaps = distance / np.linalg.norm(np.ptp(places[found.nodes], axis=1), axis=1)
            tied = gaps <= _TOUCHING
            if (unclear := ~tied & (gaps < _APART)).any():
                raise card.fault(
                    f"has {unclear.sum()} nodes at up to {distance[unclear].max():.3g} from the "
                    "second surface, which some solvers tie and some do not. Give POSITION "
                    "TOLERANCE."
                )
        if not tied.any():
            raise card.fault(
                f"ties nothing, as the surfaces are {distance.min():.3g} apart. Raise its "
                "POSITION TOLERANCE."
            )
        return self._slaves[tied], Location(*(column[tied] for column in found))

    def constraint(self, feet: tuple[Array, Location] | None, model: Model) -> Constraint:
        """Where there are shells, rigid links bridge the gaps, and no node is moved."""
        places, turns = model.mesh.nodes, model.element_freedoms[:, 3]
        reach = model.assignment.thickness / 2 + np.abs(model.assignment.offset)
        own_reach = np.zeros(len(places))
        for side in (side for side in self._own if side.face < FIRST_EDGE):
            np.maximum.at(own_reach, side.nodes, reach[side.elements, None])
        # An edge meets another edge at its nodes, but a solid may lie against all of its height.
        of_cells = [
            reach[s.elements] * (s.face < FIRST_EDGE or not turns[self._slaves].all())
            for s in self._masters
        ]
        slaves, found = feet or self.feet(own_reach[self._slaves], np.concatenate(of_cells))
        arms = places[slaves] - _points(found, places)
        if self._on_shells:
            tied = model.element_freedoms[slaves] | (np.arange(6) < 3)
            parts = [_following(model, slaves, found, 0 * arms, arms, tied)]
        else:
            tied = np.tile(np.arange(6) < 3, (len(slaves), 1))
            parts = [_following(model, slaves, found, -arms * turns[slaves, None], 0 * arms, tied)]
            if edges := [s for s in self._own if is_shell(s.kind) and s.face >= FIRST_EDGE]:
                parts.append(self._clamping(model, edges, slaves))
        matrices, dependents = zip(*parts, strict=True)
        matrix, dependent = sparse.vstack(matrices, format="csr"), np.concatenate(dependents)
        zeros, name = np.zeros(len(dependent)), f"tie, line {self.card.line}"
        return Constraint(name, matrix, zeros, zeros, np.zeros(3), dependent=dependent)

    def _clamping(self, model: Model, edges: list[Side], slaves: Array) -> Rows:
        """A shell's edge on a solid turns as the solid does between its top and its bottom."""
        mesh, assignment = model.mesh, model.assignment
        faces = np.zeros((2, len(mesh.nodes), 3))
        for side in edges:
            (_, elements, nodes), shell = next(mesh.blocks(side.elements)), ELEMENTS[side.kind]
            assert isinstance(shell, Shell)
            up = shell.node_normals(mesh.nodes[nodes])[
                :, shell.shape.facets[side.face - FIRST_EDGE]
            ]
            for face, way in zip(faces, (0.5, -0.5), strict=True):
                heights = (assignment.offset + way * assignment.thickness)[elements]
                face[side.nodes] = up * heights[:, None, None]
        slaves = slaves[(faces[0] != faces[1]).any(axis=1)[slaves]]
        ends, tied = [], np.tile(np.arange(6) < 3, (len(slaves), 1))
        for face in faces[:, slaves]:
            found = locate(self._cells, mesh.nodes, mesh.nodes[slaves] + face, thorough=True)
            arms = _points(found, mesh.nodes) - mesh.nodes[slaves]
            ends.append((arms, _following(model, slaves, found, arms, 0 * arms, tied)[0]))
        across = ends[0][0] - ends[1][0]
        thickness = np.linalg.norm(faces[0] - faces[1], axis=1)[slaves]
        for node in slaves[np.linalg.norm(across, axis=1) < 0.1 * thickness][:1]:
            raise self.card.fault(
                f"has a shell's edge at node {mesh.node_ids[node]} that does not stand on the "
                "solid. Tie the shell's face instead."
            )
        return turning_in_plane(ends[0][1] - ends[1][1], across, slaves)


def _points(found: Location, places: Array) -> Array:
    return (found.values[:, None] @ places[found.nodes])[:, 0]


def _following(
    model: Model, slaves: Array, found: Location, own_arms: Array, arms: Array, tied: Array
) -> Rows:
    """The freedoms `tied` are the same at the ends of arms from the nodes and from their feet."""
    led = -found.values[..., None, None] * carried(arms)[:, None]
    members, components = np.nonzero(tied)
    factors = np.concatenate([carried(own_arms)[:, None], led], axis=1)[members, :, components]
    factors[np.abs(factors) < 1e-12] = 0
    freedoms = 6 * np.column_stack([slaves, found.nodes])[members, :, None] + np.arange(6)
    rows = np.arange(len(members))[:, None, None]
    matrix = equations(rows, freedoms, factors, len(model.mesh.nodes))
    return matrix, 6 * slaves[members] + components
