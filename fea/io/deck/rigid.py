"""*RIGID BODY and kinematic *COUPLING: nodes that follow a reference node."""

import itertools
from collections.abc import Iterator

import numpy as np

from fea.base.arrays import Array, cross_matrix
from fea.conditions.constraints import Constraint, equations
from fea.io.deck.cards import Card
from fea.io.deck.entities import Entities
from fea.io.deck.properties import freedom_of
from fea.model import Model

KEYWORDS = ("RIGIDBODY", "COUPLING", "KINEMATIC")


def constraints(cards: list[Card], entities: Entities, model: Model) -> Iterator[Constraint]:
    for before, card in itertools.pairwise(cards):
        if card.keyword == "KINEMATIC" and before.keyword != "COUPLING":
            raise card.fault("must follow a *COUPLING.")
    taken: set[int] = set()
    for card, following in itertools.pairwise([*cards, cards[-1]]):
        if card.keyword == "RIGIDBODY":
            nodes, freedoms = _of_body(card, entities), list(range(6))
        elif card.keyword == "COUPLING":
            card.allow("REFNODE", "SURFACE", "CONSTRAINTNAME")
            nodes, freedoms = entities.nodes_on(card), _coupled(card, following)
        else:
            continue
        keys = ["REFNODE", *["ROTNODE"] * bool(card.get("ROTNODE"))]
        own = [entities.one_node(card, key) for key in keys]
        if model.element_freedoms[own].any() or len(taken | set(own)) < len(taken) + len(own):
            raise card.fault("needs reference nodes that nothing else has. Add nodes for them.")
        taken.update(own)
        if not (nodes := np.setdiff1d(nodes, own)).size:
            raise card.fault("holds no nodes. Give it some.")
        yield _following(model, nodes, own[0], freedoms, f"rigid, line {card.line}")


def _of_body(card: Card, entities: Entities) -> Array:
    card.allow("NSET", "ELSET", "REFNODE", "ROTNODE")
    if not card.get("ELSET"):
        return entities.nodes.filled(card.need("NSET"), card)
    if card.get("NSET"):
        raise card.fault("has both NSET and ELSET. Give one.")
    return entities.nodes_of(entities.elements.filled(card.need("ELSET"), card))


def _coupled(card: Card, following: Card) -> list[int]:
    if following.keyword != "KINEMATIC":
        raise card.fault("must be followed by *KINEMATIC.")
    following.allow()
    if card.instance.rotation is not None:
        raise card.fault("stands in an instance that is turned. Move it into the *ASSEMBLY.")
    freedoms: set[int] = set()
    for row in following.rows():
        first = freedom_of(row, 0)
        if (last := freedom_of(row, 1, first + 1)) < first:
            raise row.fault("the last degree of freedom is below the first. Swap them.")
        freedoms.update(range(first, last + 1))
    if freedoms and min(freedoms) > 2:
        raise following.fault("couples rotations alone, which is not supported. Add 1, 3.")
    return sorted(freedoms or range(6))


def _following(
    model: Model, nodes: Array, reference: int, freedoms: list[int], name: str
) -> Constraint:
    """u = u_ref + θ_ref × arm, and θ = θ_ref where a node has rotations."""
    places = model.mesh.nodes
    arms = places[nodes] - places[reference]
    # Round-off would bring in a rotation that nothing holds.
    arms[np.abs(arms) < 1e-12 * model.mesh.extent] = 0
    carried = np.tile(np.eye(6), (len(nodes), 1, 1))
    carried[:, :3, 3:] = -cross_matrix(arms)
    tied = model.element_freedoms[nodes] | (np.arange(6) < 3)
    members, components = np.nonzero(tied & np.isin(np.arange(6), freedoms))
    dependent = 6 * nodes[members] + components
    columns = np.column_stack([dependent, np.tile(6 * reference + np.arange(6), (len(members), 1))])
    factors = np.column_stack([np.ones(len(members)), -carried[members, components]])
    matrix = equations(np.arange(len(members))[:, None], columns, factors, len(places))
    zeros = np.zeros(len(members))
    return Constraint(name, matrix, zeros, zeros, places[reference], dependent=dependent)
