"""Rigid bodies and couplings, which join a reference node to many others."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fea.base.arrays import Array, carried
from fea.base.errors import InputError
from fea.base.libraries import sparse
from fea.conditions.constraints import Constraint, equations, mean_equations
from fea.io.deck.cards import Card
from fea.io.deck.directions import oriented
from fea.io.deck.entities import Entities
from fea.io.deck.properties import LONGEST_ELIMINATED, freedoms_from
from fea.mesh.connectivity import Region
from fea.mesh.integration import mean_motion
from fea.model import Model

KEYWORDS = ("RIGIDBODY", "COUPLING", "KINEMATIC", "DISTRIBUTING", "DISTRIBUTINGCOUPLING")
_IDLE = "not coupled, line "
_KINDS = ("KINEMATIC", "DISTRIBUTING")


def constraints(cards: list[Card], entities: Entities, model: Model) -> Iterator[Constraint]:
    for before, card in itertools.pairwise(cards):
        if card.keyword in _KINDS and before.keyword != "COUPLING":
            raise card.fault("must follow a *COUPLING.")
    taken: set[int] = set()
    for card, following in itertools.pairwise([*cards, cards[-1]]):
        if card.keyword == "RIGIDBODY":
            nodes, freedoms = _of_body(card, entities), list(range(6))
        elif card.keyword == "COUPLING":
            card.allow("REFNODE", "SURFACE", "CONSTRAINTNAME", "ORIENTATION")
            nodes, freedoms = (
                entities.nodes_on(card.need("SURFACE"), card),
                _coupled(card, following),
            )
        else:
            continue
        keys = ["REFNODE", *["ROTNODE"] * bool(card.get("ROTNODE"))]
        own = [entities.one_node(card, key) for key in keys]
        if model.element_freedoms[own].any() or len(taken | set(own)) < len(taken) + len(own):
            raise card.fault("needs reference nodes that nothing else has. Add nodes for them.")
        taken.update(own)
        if not (nodes := np.setdiff1d(nodes, own)).size:
            raise card.fault("holds no nodes. Give it some.")
        axes = oriented(card, cards, model.mesh.nodes[nodes])
        if card.keyword == "COUPLING" and following.keyword == "DISTRIBUTING":
            if np.ptp(axes, axis=0).any():
                raise card.fault("cannot distribute in cylindrical axes. Give rectangular ones.")
            yield _distributing(card, entities, model, own[0], freedoms, axes[0])
            if card.get("ORIENTATION") and (idle := sorted({3, 4, 5} - set(freedoms))):
                yield _idle(own[0], np.kron(np.eye(2), axes[0])[idle], card, model)
        else:
            yield _following(model, nodes, own[0], freedoms, axes, f"rigid, line {card.line}")
    for element, card in entities.described_by(cards, "DISTRIBUTING COUPLING", "DCOUP3D").items():
        yield _weighted(card, entities, int(entities.discrete[element][1][0]))


def _distributing(
    card: Card, entities: Entities, model: Model, reference: int, freedoms: list[int], axes: Array
) -> Constraint:
    """As in both Abaqus and CalculiX, the translations are always coupled, by nodal weights."""
    name, mesh = card.need("SURFACE"), model.mesh
    facets = entities.facets_of(name, card)
    if not facets:
        raise card.fault("needs a surface of element faces to distribute over. Give it one.")
    region = Region(facets=facets)
    motion = mean_motion(
        mesh.with_regions({name: region}), name, model.element_freedoms[:, 3], lumped=True
    )
    motion, coupled = motion.at(mesh.nodes[reference]), sorted({0, 1, 2, *freedoms})
    turn = np.kron(np.eye(2), axes)
    local = replace(
        motion, matrix=np.tensordot(turn, motion.matrix, 1), blind=axes @ motion.blind @ axes.T
    )
    mean = mean_equations(local, coupled, name, len(mesh.nodes))
    return _at_the_mean(mean, reference, turn[coupled], card, mesh.nodes[reference])


def _idle(reference: int, turns: Array, card: Card, model: Model) -> Constraint:
    """Holds the rotations that are not coupled, since no one freedom of ours is theirs."""
    rows, zeros, places = np.arange(len(turns))[:, None], np.zeros(len(turns)), model.mesh.nodes
    matrix = equations(rows, 6 * reference + np.arange(6), _cleaned(turns), len(places))
    return Constraint(f"{_IDLE}{card.line}", matrix, zeros, zeros, places[reference])


def require_carried(model: Model, loads: Array, source: str) -> None:
    for idle in (own for own in model.constraints if own.name.startswith(_IDLE)):
        if np.abs(idle.matrix @ loads.ravel()).max() > 1e-5 * np.abs(loads[:, 3:]).max():
            raise InputError(
                f"{source}, line {idle.name.removeprefix(_IDLE)}: *COUPLING has a moment about an "
                "axis that it does not couple. Add that degree of freedom."
            )


def _weighted(card: Card, entities: Entities, reference: int) -> Constraint:
    """As in CalculiX, the force is shared by the weights alone, wherever the reference node is."""
    listed = [(entities.nodes.filled(row.text(0), row), row.real(1)) for row in card.rows()]
    if not listed or min(weight for _, weight in listed) <= 0:
        raise card.fault("needs lines of a node or a set, and a weight above zero.")
    nodes = np.concatenate([own for own, _ in listed])
    weights = np.concatenate([np.full(len(own), weight) for own, weight in listed])
    axes, places = np.arange(3)[:, None], entities.coordinates
    mean = equations(axes, 6 * nodes + axes, weights / weights.sum(), len(places))
    return _at_the_mean(mean, reference, np.eye(3, 6), card, places[reference])


def _at_the_mean(
    mean: sparse.csr_array, reference: int, directions: Array, card: Card, point: Array
) -> Constraint:
    """Each row of `directions` reads from the reference node what that of `mean` reads."""
    rows, freedoms = np.arange(len(directions))[:, None], 6 * reference + np.arange(6)
    matrix = equations(rows, freedoms, _cleaned(directions), mean.shape[1] // 6) - mean
    own = freedoms[np.abs(directions).argmax(axis=1)]
    dependent = np.where(np.diff(matrix.indptr) <= LONGEST_ELIMINATED, own, -1)
    zeros = np.zeros(len(own))
    return Constraint(f"mean, line {card.line}", matrix, zeros, zeros, point, dependent=dependent)


def _of_body(card: Card, entities: Entities) -> Array:
    card.allow("NSET", "ELSET", "REFNODE", "ROTNODE")
    if not card.get("ELSET"):
        return entities.nodes.filled(card.need("NSET"), card)
    if card.get("NSET"):
        raise card.fault("has both NSET and ELSET. Give one.")
    return entities.nodes_of(entities.elements.filled(card.need("ELSET"), card))


def _coupled(card: Card, following: Card) -> list[int]:
    if following.keyword not in _KINDS:
        raise card.fault("must be followed by *KINEMATIC or *DISTRIBUTING.")
    following.allow(WEIGHTINGMETHOD=("UNIFORM",))
    if card.instance.rotation is not None:
        raise card.fault("stands in an instance that is turned. Move it into the *ASSEMBLY.")
    freedoms = {freedom for row in following.rows() for freedom in freedoms_from(row, 0)}
    if following.keyword == "KINEMATIC" and min(freedoms, default=0) > 2:
        raise following.fault("couples rotations alone, which is not supported. Add 1, 3.")
    return sorted(freedoms or range(6))


def _following(
    model: Model, nodes: Array, reference: int, freedoms: list[int], axes: Array, name: str
) -> Constraint:
    """Along each node's axes, u = u_ref + θ_ref × arm, and θ = θ_ref where it has rotations."""
    places = model.mesh.nodes
    tied = (model.element_freedoms[nodes] | (np.arange(6) < 3)) & np.isin(np.arange(6), freedoms)
    # Near a cylinder's axis, radial and tangential each take every direction.
    on_axis = ~axes[:, 0].any(axis=1)
    if on_axis.any():
        axes[on_axis, :2] = np.linalg.svd(axes[on_axis])[2][:, 1:]
        across = tied[on_axis].reshape(-1, 2, 3)
        across[..., :2] = across[..., :2].any(axis=-1, keepdims=True)
        tied[on_axis] = across.reshape(-1, 6)
    members, components = np.nonzero(tied)
    own = _cleaned(np.kron(np.eye(2), axes)[members, components])
    led = (own[:, None] @ carried(places[nodes] - places[reference])[members])[:, 0]
    led = _cleaned(led, np.repeat([1, model.mesh.extent], 3))
    rows, count, six = np.arange(len(members))[:, None], len(places), np.arange(6)
    matrix = equations(rows, 6 * nodes[members, None] + six, own, count)
    matrix -= equations(rows, 6 * reference + six, led, count)
    dependent, zeros = 6 * nodes[members] + np.abs(own).argmax(axis=1), np.zeros(len(members))
    return Constraint(name, matrix, zeros, zeros, places[reference], dependent=dependent)


def _cleaned(factors: Array, scale: Array | float = 1.0) -> Array:
    """Round-off would bring in a freedom that nothing holds."""
    return np.where(np.abs(factors) < 1e-12 * scale, 0.0, factors)
