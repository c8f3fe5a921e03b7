"""What a deck's degrees of freedom mean, where *TRANSFORM or a ROT NODE changes that."""

from __future__ import annotations

import numpy as np

from fea.base.arrays import Array, unit
from fea.base.libraries import sparse
from fea.io.deck.cards import Card
from fea.io.deck.entities import Entities


def directions(cards: list[Card], entities: Entities) -> sparse.csr_array | None:
    """A row for each of the deck's freedoms, in terms of ours. It is None if they are the same."""
    transforms = [card for card in cards if card.keyword == "TRANSFORM"]
    bodies = [card for card in cards if card.keyword == "RIGIDBODY" and card.get("ROTNODE")]
    if not transforms and not bodies:
        return None
    # One block for the translations of each node, and one for its rotations.
    axes = np.tile(np.eye(3), (len(entities.coordinates), 2, 1, 1))
    meant = np.arange(2 * len(axes))
    for card in transforms:
        nodes = entities.nodes.filled(card.need("NSET"), card)
        axes[nodes] = _axes(card, entities.coordinates[nodes])[:, None]
    for card in bodies:
        reference, rotation = (entities.one_node(card, key) for key in ("REFNODE", "ROTNODE"))
        meant[2 * rotation] = 2 * reference + 1
    blocks = axes.reshape(-1, 3, 3), meant, np.arange(len(meant) + 1)
    matrix = sparse.bsr_array(blocks, shape=(3 * len(meant),) * 2).tocsr()
    matrix.data[np.abs(matrix.data) < 1e-14] = 0
    matrix.eliminate_zeros()
    return matrix


def _axes(card: Card, places: Array) -> Array:
    """For each node, its three local axes as rows."""
    card.allow("NSET", TYPE=("R", "C"))
    if card.instance.rotation is not None or np.any(card.instance.shift):
        raise card.fault("stands in an instance that is moved. Move it into the *ASSEMBLY.")
    row = card.only_row()
    first, second = np.reshape([row.real(index, 0.0) for index in range(6)], (2, 3))
    is_cylinder = card.get("TYPE") == "C"
    third = second - first if is_cylinder else np.cross(first, second)
    if not third.any():
        raise row.fault("the two points give no axes. Move one of them.")
    third = unit(third)
    if not is_cylinder:
        return np.array([[unit(first), np.cross(third, unit(first)), third]])
    round_it = np.cross(third, places - first)
    sizes = np.linalg.norm(round_it, axis=1)
    if (sizes <= 1e-10 * np.abs(places - first).max()).any():
        raise card.fault("has a node on its axis, where nothing is radial. Take it out of the set.")
    round_it /= sizes[:, None]
    return np.stack(np.broadcast_arrays(np.cross(round_it, third), round_it, third), axis=1)
