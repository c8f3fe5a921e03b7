"""A deck's steps. Supports and loads carry over from one to the next until they are replaced."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fea.analyses.factored import MOST_MODES
from fea.base.arrays import Array, unit
from fea.base.errors import suggest
from fea.base.libraries import sparse
from fea.conditions.sections import mass_per_measure
from fea.elements import ELEMENTS, is_shell
from fea.io.deck.amplitudes import Amplitudes
from fea.io.deck.cards import Card, Row
from fea.io.deck.entities import Entities
from fea.io.deck.properties import freedom_of, freedoms_from
from fea.mesh.integration import sample
from fea.model import Model

_PROCEDURES = ("STATIC", "FREQUENCY", "BUCKLE")
KEYWORDS = (*_PROCEDURES, "STEP", "ENDSTEP", "BOUNDARY", "CLOAD", "DLOAD", "DSLOAD")
# None of these changes a linear answer.
_STATIC_SETTINGS = ("SOLVER", "DIRECT", "TIMERESET", "TOTALTIMEATSTART", "LONGTERM", "CONTINUE")
_NAMED_SUPPORTS = {
    "ENCASTRE": [0, 1, 2, 3, 4, 5],
    "PINNED": [0, 1, 2],
    "XSYMM": [0, 4, 5],
    "YSYMM": [1, 3, 5],
    "ZSYMM": [2, 3, 4],
    "XASYMM": [1, 2, 3],
    "YASYMM": [0, 2, 4],
    "ZASYMM": [0, 1, 5],
}


@dataclass(frozen=True, eq=False)
class Step:
    prescribed: Array  # (node, 6); NaN where free, and infinite where FIXED has stopped it
    loads: Array  # (node, 6)
    procedure: str = "STATIC"
    count: int = 0
    """Of frequencies or buckling factors."""
    frequencies: tuple[float, float, Row] | None = None
    """The least and the greatest that are wanted, and the line that says so."""
    directions: sparse.csr_array | None = None
    """What the freedoms of `prescribed` are in terms of the model's, if they differ."""
    stopped: Array | None = None
    """The freedoms that this step holds where the last static one left them."""
    is_preloaded: bool = False


def _frequency_range(row: Row) -> tuple[float, float, Row] | None:
    for index in range(3, len(row.fields)):
        if row.real(index, 0.0):
            raise row.fault(
                f"entry {index + 1} of *FREQUENCY is not supported. CalculiX scales the mass by "
                "the fourth, which changes the frequencies. Give the number and the range alone."
            )
    low, high = row.real(1, 0.0), row.real(2, 0.0)
    if 0 < high < low:
        raise row.fault("the range of frequencies ends below its start. Swap the two.")
    return (low, high if high > 0 else np.inf, row) if low > 0 or high > 0 else None


class _Load:
    """Within a step, entries at one place add up. A later step's entry replaces them."""

    def __init__(self, *shape: int) -> None:
        self.values, self._fresh = np.zeros(shape), np.zeros(shape, dtype=bool)
        self._factors = np.ones(shape)

    def begin_step(self) -> None:
        self._fresh[:] = False

    def drop_earlier_steps(self) -> None:
        self.values *= self._fresh

    def add(
        self, place: tuple[Array, Array | int], value: Array | float, factor: float, card: Card
    ) -> None:
        if (self._fresh[place] & (self._factors[place] != factor)).any():
            # CalculiX would give both the later amplitude, and Abaqus each its own.
            raise card.fault("loads a place again with another amplitude. Give their sum, once.")
        self.values[place] *= self._fresh[place]
        np.add.at(self.values.reshape(-1), 6 * place[0] + place[1], factor * value)
        self._fresh[place], self._factors[place] = True, factor


class _BodyLoad(NamedTuple):
    """Gravity on a set in one direction, or the set's spin."""

    forces: Array
    factor: float
    is_from_this_step: bool = True


class StepReader:
    def __init__(
        self,
        entities: Entities,
        model: Model,
        directions: sparse.csr_array | None,
        masses: dict[int, float],
    ) -> None:
        self._entities, self._model, self._directions = entities, model, directions
        self._masses, mesh = masses, model.mesh
        self._prescribed = np.full((len(mesh.nodes), 6), np.nan)
        self._from_this_step = np.zeros(self._prescribed.shape, dtype=bool)
        self._forces = _Load(len(mesh.nodes), 6)
        self._pressures = _Load(mesh.element_count, 6)
        self._weights: dict[tuple[str, tuple[float, ...]], _BodyLoad] = {}
        self._given: set[str] = set()
        # Why the last static step cannot be a preload, if it cannot. It is None before the first.
        self._bars_preload: str | None = None

    def read(self, cards: list[Card]) -> Iterator[Step]:
        opened: Card | None = None
        procedure: Card | None = None
        amplitudes = Amplitudes(cards)
        for card in (card for card in cards if card.keyword in KEYWORDS):
            if card.keyword == "STEP":
                if opened:
                    raise opened.fault("has no *END STEP. Add one.")
                opened, procedure = card, None
                self._begin_step()
            elif card.keyword == "BOUNDARY":
                self._boundary(card, amplitudes.factor(card, opened and procedure))
            elif not opened:
                raise card.fault("must stand between *STEP and *END STEP.")
            elif card.keyword in _PROCEDURES:
                if procedure:
                    raise card.fault("is a second analysis in one step. Give it its own *STEP.")
                procedure = card
            elif card.keyword == "ENDSTEP":
                if not procedure:
                    raise opened.fault("has no *STATIC, *FREQUENCY or *BUCKLE. Add one.")
                yield self._step(procedure, self._is_preloaded(opened, procedure))
                opened = None
            else:
                card.allow("AMPLITUDE", OP=("NEW", "MOD"))
                getattr(self, f"_{card.keyword.lower()}")(card, amplitudes.factor(card, procedure))
        if opened:
            raise opened.fault("has no *END STEP. Is the file cut short?")

    def _is_preloaded(self, step: Card, procedure: Card) -> bool:
        is_preloaded = "PERTURBATION" in step.parameters and self._bars_preload is not None
        if is_preloaded and (cause := self._bars_preload or self._perturbs(procedure)):
            raise step.fault(
                f"with PERTURBATION would start from the static step before it, and a preload "
                f"{cause} is not supported. Remove it, or use CalculiX."
            )
        if procedure.keyword == "STATIC":
            follows = self._pressures.values.any() or any(not way for _, way in self._weights)
            self._bars_preload = "by pressure or spin, which turns with the model," * bool(follows)
            if "PERTURBATION" in step.parameters:
                self._bars_preload = "from another perturbation"
        return is_preloaded

    def _perturbs(self, procedure: Card) -> str:
        if procedure.keyword == "BUCKLE" and np.nan_to_num(self._prescribed).any():
            return "with supports that move"
        return "of a static step" * (procedure.keyword == "STATIC")

    def _step(self, procedure: Card, is_preloaded: bool) -> Step:
        count, frequencies = 0, None
        if procedure.keyword == "STATIC":
            procedure.allow(*_STATIC_SETTINGS)
        else:
            procedure.allow("SOLVER", "EIGENSOLVER", "STORAGE", "NORMALIZATION", "GLOBAL")
            row = next(procedure.rows(), None)
            if not row or not 1 <= (count := row.integer(0)) <= MOST_MODES:
                raise procedure.fault(
                    f"needs the number of modes, 1 to {MOST_MODES}, on its next line."
                )
            if procedure.keyword == "FREQUENCY":
                frequencies = _frequency_range(row)
        if procedure.keyword == "BUCKLE":
            # As in CalculiX, it has its own loads alone.
            self._forces.drop_earlier_steps()
            self._drop_distributed()
            if any(not direction for _, direction in self._weights):
                raise procedure.fault("with CENTRIF is not supported. Use CalculiX.")
        prescribed, loads = self._prescribed.copy(), self._nodal_loads()
        stopped = np.isinf(prescribed) & self._from_this_step
        return Step(
            prescribed,
            loads,
            procedure.keyword,
            count,
            frequencies,
            self._directions,
            stopped if stopped.any() else None,
            is_preloaded,
        )

    def _starts_anew(self, card: Card) -> bool:
        """As in CalculiX, OP=NEW counts only on a step's first card of its kind."""
        kind = card.keyword.replace("DSLOAD", "DLOAD")
        is_first = kind not in self._given
        self._given.add(kind)
        return is_first and card.get("OP") == "NEW"

    def _drop_distributed(self) -> None:
        self._pressures.drop_earlier_steps()
        self._weights = {key: own for key, own in self._weights.items() if own.is_from_this_step}

    def _begin_step(self) -> None:
        self._given.clear()
        self._forces.begin_step()
        self._pressures.begin_step()
        self._from_this_step[:] = False
        self._weights = {
            key: own._replace(is_from_this_step=False) for key, own in self._weights.items()
        }

    def _boundary(self, card: Card, factor: float) -> None:
        card.allow("AMPLITUDE", "FIXED", OP=("NEW", "MOD"), TYPE=("DISPLACEMENT",))
        if self._starts_anew(card):
            self._prescribed[~self._from_this_step] = np.nan
        for nodes, (row, *_) in self._entities.nodes.runs(card, 3):
            freedoms = _NAMED_SUPPORTS.get(row.text(1)) or freedoms_from(row, 1)
            place = np.ix_(nodes, np.array(freedoms))
            value = np.inf if "FIXED" in card.parameters else factor * row.real(3, 0.0)
            self._prescribed[place], self._from_this_step[place] = value, True

    def _cload(self, card: Card, factor: float) -> None:
        if self._starts_anew(card):
            self._forces.drop_earlier_steps()
        table = card.table(3, float)
        if (
            table is not None
            and np.isin(table[:, 1], range(1, 7)).all()
            and not (table[:, 0] % 1).any()
        ):
            nodes = self._entities.nodes.indices(table[:, 0].clip(0, 1e15).astype(np.int64), card)
            self._forces.add((nodes, table[:, 1].astype(int) - 1), table[:, 2], factor, card)
            return
        for nodes, rows in self._entities.nodes.runs(card, 0):
            freedoms = np.array([freedom_of(row, 1) for row in rows])
            self._forces.add(
                (nodes, freedoms), np.array([row.real(2) for row in rows]), factor, card
            )

    def _dload(self, card: Card, factor: float) -> None:
        if self._starts_anew(card):
            self._drop_distributed()
        by_face = defaultdict(list)
        for row in card.rows():
            if row.text(1) == "GRAV":
                self._gravity(row, factor)
            elif row.text(1) == "CENTRIF":
                self._spin(row, factor)
            elif row.text(1) == "P" and row.text(0) in self._entities.surfaces:
                self._on_surface(row, factor, card)
            else:
                by_face[row.text(1)].append(row)
        for label, rows in by_face.items():
            pressures = np.zeros(len(self._entities.elements.ids))
            named = np.zeros(len(pressures), dtype=bool)
            for row in rows:
                elements = self._entities.elements.filled(row.text(0), row)
                pressures[elements] += row.real(2)
                named[elements] = True
            for loaded, face in self._entities.faces(np.flatnonzero(named), label, rows[0]):
                self._pressures.add((loaded, face), pressures[loaded], factor, card)

    def _dsload(self, card: Card, factor: float) -> None:
        if self._starts_anew(card):
            self._drop_distributed()
        for row in card.rows():
            if row.text(1) != "P":
                raise row.fault(f'the load "{row.text(1)}" is not supported. Use P.')
            self._on_surface(row, factor, card)

    def _on_surface(self, row: Row, factor: float, card: Card) -> None:
        name, surfaces = row.text(0), self._entities.surfaces
        if name not in surfaces:
            raise row.fault(
                f'uses the unknown element *SURFACE "{name}". {suggest(name, surfaces)}'
            )
        # A face that a surface lists twice is still one face.
        chosen = np.zeros(self._pressures.values.shape, dtype=bool)
        for elements, label, origin in surfaces[name]:
            for loaded, face in self._entities.faces(elements, label, origin):
                chosen[loaded, face] = True
        for face, column in enumerate(chosen.T):
            self._pressures.add((np.flatnonzero(column), face), row.real(2), factor, card)

    def _gravity(self, row: Row, factor: float) -> None:
        direction = np.array([row.real(index, 0.0) for index in (3, 4, 5)])
        if not direction.any():
            raise row.fault("GRAV needs a direction after its size.")
        forces = self._inertia(
            row, lambda places: factor * row.real(2) * unit(direction) + 0 * places
        )
        key = row.text(0), tuple(np.round(unit(direction), 9).tolist())
        if (earlier := self._weights.get(key)) and earlier.is_from_this_step:
            if earlier.factor != factor:
                raise row.fault("loads a set again with another amplitude. Give their sum, once.")
            forces += earlier.forces
        self._weights[key] = _BodyLoad(forces, factor)

    def _spin(self, row: Row, factor: float) -> None:
        """The line gives ω², a point of the axis, and its direction."""
        point, axis = np.reshape([row.real(index, 0.0) for index in range(3, 9)], (2, 3))
        if not axis.any():
            raise row.fault("CENTRIF needs ω², a point of the axis and its direction.")
        if (earlier := self._weights.get((row.text(0), ()))) and earlier.is_from_this_step:
            raise row.fault("spins one set twice in a step. Remove one of the two.")
        radial = np.eye(3) - np.outer(unit(axis), unit(axis))
        forces = self._inertia(row, lambda places: factor * row.real(2) * (places - point) @ radial)
        self._weights[row.text(0), ()] = _BodyLoad(forces, factor)

    def _inertia(self, row: Row, acceleration: Callable[[Array], Array]) -> Array:
        """The nodal forces on the elements and point masses that a line names."""
        mesh, name, numbering = self._model.mesh, row.text(0), self._entities.elements
        elements = numbering.filled(name, row) if name else np.arange(len(numbering.ids))
        named = set(elements[elements >= mesh.element_count].tolist())
        at_points = self._entities.at_nodes({e: m for e, m in self._masses.items() if e in named})
        forces = at_points[:, None] * acceleration(mesh.nodes)
        for batch in self._model.assignment.batches(elements[elements < mesh.element_count]):
            if not (density := mass_per_measure(batch.section)):
                raise row.fault(f"{row.text(1)} acts on a material without *DENSITY. Add one.")
            # A finer rule than the element's own would load its hourglass modes.
            part = sample(mesh, batch.element.shape, batch.nodes, batch.element.rule)
            forces += part.spread(density * acceleration(part.positions), len(mesh.nodes))
        return forces

    def _nodal_loads(self) -> Array:
        mesh, loads = self._model.mesh, self._forces.values.copy()
        if self._directions is not None:
            loads = (self._directions.T @ loads.ravel()).reshape(-1, 6)
        for weight in self._weights.values():
            loads[:, :3] += weight.forces
        for face, pressures in enumerate(self._pressures.values.T):
            for kind, elements, nodes in mesh.blocks(np.flatnonzero(pressures)):
                shape, sign = ELEMENTS[kind].shape, 1 if is_shell(kind) and face else -1
                if not is_shell(kind):
                    shape, nodes = shape.facet_shapes[face], nodes[:, shape.facets[face]]
                part = sample(mesh, shape, nodes)
                density = sign * pressures[elements, None, None] * np.asarray(part.normals)
                loads[:, :3] += part.spread(density, len(mesh.nodes))
        return loads
