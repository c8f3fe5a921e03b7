"""*TIE: the nodes of one solid's surface follow the faces of another."""

from typing import NamedTuple

import numpy as np

from fea.base.arrays import Array
from fea.conditions.constraints import Constraint, equations
from fea.elements.shapes import FACET_SHAPES
from fea.io.deck.cards import Card
from fea.io.deck.entities import Entities
from fea.io.fortran import real
from fea.mesh.locate import locate
from fea.model import Model

# In sizes of a master face: any solver's default ties what is nearer, and none what is further.
_TOUCHING, _APART = 0.002, 0.1


class Tie(NamedTuple):
    card: Card
    slaves: Array
    masters: Array  # (slave, node)
    weights: Array


def closed_ties(cards: list[Card], entities: Entities) -> list[Tie]:
    """Unless ADJUST=NO, this moves each tied node onto its face."""
    ties = [_tie(card, entities) for card in cards if card.keyword == "TIE"]
    for card, slaves, masters, weights in ties:
        if card.get("ADJUST") != "NO":
            entities.move(slaves, (weights[:, None] @ entities.coordinates[masters])[:, 0])
    return ties


def constraint(tie: Tie, model: Model) -> Constraint:
    nodes = np.column_stack([tie.slaves, tie.masters])
    if model.element_freedoms[nodes, 3].any():
        raise tie.card.fault("joins shells or beams, which is not supported. Share their nodes.")
    factors = np.column_stack([np.ones(len(nodes)), -tie.weights])
    factors[np.abs(factors) < 1e-12] = 0
    rows = np.arange(3 * len(nodes)).reshape(-1, 3, 1)
    freedoms = 6 * nodes[:, None] + np.arange(3)[:, None]
    matrix = equations(rows, freedoms, factors[:, None], len(model.mesh.nodes))
    zeros, name = np.zeros(rows.size), f"tie, line {tie.card.line}"
    return Constraint(name, matrix, zeros, zeros, np.zeros(3), dependent=freedoms[..., 0].ravel())


def _tie(card: Card, entities: Entities) -> Tie:
    card.allow("NAME", "POSITIONTOLERANCE", ADJUST=("YES", "NO"))
    row, places = card.only_row(), entities.coordinates
    facets = entities.facets_of(row.text(1), row)
    cells = [(FACET_SHAPES[name], faces) for name, faces in facets.items()]
    if not cells:
        raise row.fault("the second surface must be of element faces. Swap the two.")
    shared = np.concatenate([faces.ravel() for _, faces in cells])
    slaves = np.setdiff1d(entities.nodes_on(row.text(0), row), shared)
    if not slaves.size:
        raise row.fault("the first surface has no node of its own. Remove the *TIE.")
    found = locate(cells, places, places[slaves], thorough=True)
    tolerance = real(card.get("POSITIONTOLERANCE") or "0")
    if not tolerance >= 0:
        raise card.fault("needs a POSITION TOLERANCE that is a length. Correct it.")
    if tolerance:
        tied = found.distance <= tolerance
    else:
        gaps = found.distance / np.linalg.norm(np.ptp(places[found.nodes], axis=1), axis=1)
        tied = gaps <= _TOUCHING
        if (unclear := ~tied & (gaps < _APART)).any():
            raise card.fault(
                f"has {unclear.sum()} nodes at up to {found.distance[unclear].max():.3g} from the "
                "second surface, which some solvers tie and some do not. Give POSITION TOLERANCE."
            )
    if not tied.any():
        raise card.fault(
            f"ties nothing, as the surfaces are {found.distance.min():.3g} apart. Raise its "
            "POSITION TOLERANCE."
        )
    return Tie(card, slaves[tied], found.nodes[tied], found.values[tied])
