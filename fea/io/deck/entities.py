"""A deck's nodes, elements, sets and surfaces, and their places in our mesh."""

from __future__ import annotations

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator

import numpy as np

from fea.base.arrays import Array
from fea.base.errors import InputError, suggest
from fea.elements import ELEMENTS, is_shell
from fea.export.deck import KINDS
from fea.io.deck.cards import Card, Row, is_number
from fea.mesh.mesh import Mesh

SPRINGS = {"SPRING1": 1, "SPRING2": 2, "SPRINGA": 2}
KEYWORDS = ("NODE", "ELEMENT", "NSET", "ELSET", "SURFACE")


class Numbering:
    """The deck's numbers of nodes or of elements, and the sets of them."""

    def __init__(self, noun: str) -> None:
        self.noun = noun
        self.ids = np.zeros(0, dtype=np.int64)
        self.sets: dict[str, list[Array]] = defaultdict(list)

    def number(self, ids: Array) -> None:
        self.ids, self._order = ids, np.argsort(ids, kind="stable")
        self._sorted = ids[self._order]

    def indices(self, ids: Array, place: Card | Row | list[Row]) -> Array:
        slots = np.minimum(self._sorted.searchsorted(ids), len(self.ids) - 1)
        if (wrong := self._sorted[slots] != ids).any():
            place = place[wrong.argmax()] if isinstance(place, list) else place
            raise place.fault(f"uses {self.noun} {ids[wrong][0]}, which is not defined. Define it.")
        return self._order[slots]

    def named(self, name: str, place: Card | Row) -> Array:
        """The indices of a set, or of one number."""
        if is_number(name):
            return self.indices(np.array([int(name)]), place)
        if name not in self.sets:
            raise place.fault(
                f'uses the unknown {self.noun} set "{name}". {suggest(name, self.sets)}'
            )
        return np.unique(np.concatenate(self.sets[name]))

    def filled(self, name: str, place: Card | Row) -> Array:
        members = self.named(name, place)
        if not members.size:
            raise place.fault(f'uses the {self.noun} set "{name}", which is empty. Fill it.')
        return members

    def runs(self, card: Card, alike: int) -> Iterator[tuple[Array, list[Row]]]:
        """The members that a card's lines name in their first entry, many lines at a time.

        Lines run together if each names one number and their next `alike` entries are the same.
        A line that names a set, or nothing, stands alone.
        """

        def key(row: Row) -> object:
            return row.fields[1 : 1 + alike] if is_number(row.fields[0]) else row

        for _, run in itertools.groupby(card.rows(), key):
            rows = list(run)
            if is_number(rows[0].fields[0]):
                yield self.indices(np.array([int(row.fields[0]) for row in rows]), rows), rows
            else:
                yield self.filled(rows[0].fields[0], rows[0]), rows

    def read_set(self, card: Card) -> None:
        members, numbers = [], list[str]()
        for row in card.rows():
            if "GENERATE" in card.parameters:
                first, last, step = row.integer(0), row.integer(1), row.integer(2, 1)
                if last < first or step < 1:
                    raise row.fault("GENERATE needs first, last and a step, in rising order.")
                low, high = np.searchsorted(self._sorted, [first, last + 1])
                members.append(self._order[low:high][(self._sorted[low:high] - first) % step == 0])
            else:
                numbers += filter(is_number, row.fields)
                members += [self.named(n, row) for n in row.fields if n and not is_number(n)]
        members.append(self.indices(np.array(numbers, dtype=np.int64), card))
        self.sets[card.need(card.keyword)].append(np.unique(np.concatenate(members)))


class Entities:
    """Structural elements come first in `elements`, in the mesh's order; springs follow."""

    def __init__(self, cards: list[Card], source: str) -> None:
        self.nodes, self.elements = Numbering("node"), Numbering("element")
        self.springs: list[tuple[str, Array]] = []
        self.surfaces: dict[str, list[tuple[Array, str, Row]]] = defaultdict(list)
        coordinates = self._read_nodes([c for c in cards if c.keyword == "NODE"], source)
        cells = self._read_elements([c for c in cards if c.keyword == "ELEMENT"], source)
        self.mesh = Mesh(coordinates, cells, node_ids=self.nodes.ids)
        for card in cards:
            if card.keyword in ("NSET", "ELSET"):
                card.allow(card.keyword, "GENERATE", "INTERNAL", "UNSORTED")
                (self.nodes if card.keyword == "NSET" else self.elements).read_set(card)
        for card in cards:
            if card.keyword == "SURFACE":
                self._read_surface(card)

    def faces(self, elements: Array, label: str, row: Row) -> Iterable[tuple[Array, int]]:
        """For each kind among the elements: their numbers, and the face that a label means.

        A shell's top is face 0 and its bottom face 1.
        """
        if (elements >= self.mesh.element_count).any():
            raise row.fault("puts a pressure on a spring. Take the springs out of the set.")
        for block in self.mesh.blocks(elements):
            if is_shell(block.kind):
                labels = {"SPOS": 0, "S2": 0, "SNEG": 1, "S1": 1, "P": 1}
            else:
                count = len(ELEMENTS[block.kind].shape.facets)
                labels = {f"{letter}{i + 1}": i for letter in "PS" for i in range(count)}
            if label not in labels:
                raise row.fault(
                    f'"{label}" is not supported on {block.kind}. {suggest("", labels)}'
                )
            yield block.elements, labels[label]

    def _read_nodes(self, cards: list[Card], source: str) -> Array:
        tables = []
        for card in cards:
            card.allow("NSET", SYSTEM=("R",))
            table = card.table(4, float)
            if table is None or (table[:, 0] % 1).any() or table[:, 0].max() > 1e15:
                rows = [[r.integer(0), *(r.real(i, 0.0) for i in (1, 2, 3))] for r in card.rows()]
                table = np.reshape(rows, (-1, 4))
            tables.append(table)
        if not sum(map(len, tables)):
            raise InputError(f"{source} has no *NODE. Is it a whole deck?")
        # A node that is defined again takes its last position.
        every = np.vstack(tables)[::-1]
        ids, last = np.unique(every[:, 0].astype(np.int64), return_index=True)
        self.nodes.number(ids)
        for card, table in zip(cards, tables, strict=True):
            if name := card.get("NSET"):
                self.nodes.sets[name].append(np.searchsorted(ids, table[:, 0]))
        return every[last, 1:]

    def _read_elements(self, cards: list[Card], source: str) -> dict[str, Array]:
        by_kind = defaultdict(list)
        for card in cards:
            card.allow("TYPE", "ELSET")
            name = card.need("TYPE")
            if name not in KINDS and name not in SPRINGS:
                known = ", ".join([*KINDS, *SPRINGS])
                raise card.fault(f"of TYPE={name} is not supported. Use {known}.")
            width = SPRINGS.get(name) or len(ELEMENTS[KINDS[name]].shape.nodes)
            table = card.table(width + 1, int)
            by_kind[KINDS.get(name, name)].append(
                (card, _joined(card, width + 1) if table is None else table)
            )

        cells, ids, count = {}, [], 0
        for kind in sorted(by_kind, key=lambda kind: kind in SPRINGS):
            nodes = []
            for card, table in by_kind[kind]:
                if name := card.get("ELSET"):
                    self.elements.sets[name].append(count + np.arange(len(table)))
                nodes.append(self.nodes.indices(table[:, 1:], card))
                ids.append(table[:, 0])
                count += len(table)
            if kind in SPRINGS:
                self.springs += [(kind, ends) for ends in np.vstack(nodes)]
            else:
                cells[kind] = np.vstack(nodes)
        if not any(map(len, cells.values())):
            raise InputError(f"{source} has no solid or shell *ELEMENT. Is it a whole deck?")
        self.elements.number(np.concatenate(ids))
        values, counts = np.unique(self.elements.ids, return_counts=True)
        for repeated in values[counts > 1][:1]:
            raise InputError(f"{source} defines element {repeated} twice. Renumber one.")
        return cells

    def _read_surface(self, card: Card) -> None:
        card.allow("NAME", "INTERNAL", TYPE=("ELEMENT", "NODE"))
        if card.get("TYPE") != "NODE":
            for elements, rows in self.elements.runs(card, 1):
                self.surfaces[card.need("NAME")].append((elements, rows[0].text(1), rows[0]))


def _joined(card: Card, width: int) -> Array:
    """Elements whose nodes may run over several lines."""
    numbers: list[int] = []
    row = None
    for row in card.rows():
        if len(numbers) % width + len(row.fields) > width:
            raise row.fault(
                f"does not fit: a {card.get('TYPE')} has a number and {width - 1} nodes."
            )
        numbers += [row.integer(index) for index in range(len(row.fields))]
    if row and len(numbers) % width:
        raise row.fault(f"ends in the middle of a {card.get('TYPE')}. Is the file cut short?")
    return np.array(numbers, dtype=np.int64).reshape(-1, width)
