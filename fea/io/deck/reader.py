"""Reading and solving a whole deck."""

from __future__ import annotations

import itertools
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from fea.analysis import Analysis
from fea.base.arrays import frozen
from fea.base.errors import InputError
from fea.conditions.constraints import Constraint, equations
from fea.io.deck import entities, properties, rigid, screening, steps
from fea.io.deck.assembly import flattened
from fea.io.deck.cards import read_cards
from fea.io.deck.directions import directions
from fea.io.deck.steps import Step
from fea.model import Model
from fea.modes import Modes
from fea.result import Result

# Output requests and solver settings, none of which changes a linear answer.
_IGNORED = (
    *("HEADING", "PREPRINT", "CONTROLS", "RESTART", "OUTPUT", "TIMEPOINTS", "MONITOR", "PRINT"),
    *("NODEPRINT", "NODEFILE", "NODEOUTPUT", "ELPRINT", "ELFILE", "ELEMENTOUTPUT"),
    *("SECTIONPRINT", "FACEPRINT", "ENERGYPRINT", "ENERGYOUTPUT", "FILEFORMAT"),
    *("CONTACTPRINT", "CONTACTFILE", "CONTACTOUTPUT"),
)
_OF_THE_MODEL = ("NODE", "ELEMENT", "TRANSFORM", *properties.KEYWORDS, *rigid.KEYWORDS)
_KNOWN = {*_IGNORED, *_OF_THE_MODEL, *entities.KEYWORDS, *steps.KEYWORDS, "AMPLITUDE"}


@dataclass(frozen=True, eq=False)
class Deck:
    """A deck that has been read.

    Attributes
    ----------
    model
        The model without supports or loads.
    steps
        The steps, which bring the supports and loads.
    """

    model: Model
    steps: list[Step]

    def solve(self, *, solver: str | None = None) -> list[Result | Modes]:
        """An answer for each step. Steps with the same supports share a factorisation.

        Parameters
        ----------
        solver
            "pardiso", "cholmod" or "scipy"; the fastest that is installed unless given.
        """
        answers: list[Result | Modes] = []
        named = ((f"step {number}", step) for number, step in enumerate(self.steps, 1))
        for _, run in itertools.groupby(named, lambda item: item[1].prescribed.tobytes()):
            group = dict(run)
            model = self._supported(next(iter(group.values())))
            for name, step in group.items():
                model = model.case(name).with_nodal_loads(step.loads)
            if not any(step.count for step in group.values()):
                answers += model.solve_cases(solver=solver).values()
                continue
            analysis = Analysis(model, solver)
            for name, step in group.items():
                if step.procedure == "FREQUENCY":
                    answers.append(_in_range(analysis, step))
                elif step.procedure == "BUCKLE":
                    answers.append(analysis.buckling(step.count, name))
                else:
                    answers.append(analysis.results[name])
        return answers

    def _supported(self, step: Step) -> Model:
        present = self.model.element_freedoms
        # "1, 6" is the usual way to clamp a solid too, whose nodes have no rotations.
        held = np.flatnonzero(~np.isnan(step.prescribed) & (present | ~present[:, :1]))
        if not held.size:
            return self.model
        matrix = equations(np.arange(len(held)), held, np.array(1), len(present))
        if step.directions is not None:
            matrix = matrix @ step.directions
        values = step.prescribed.ravel()[held]
        return self.model.with_constraint(
            Constraint("boundary", matrix, values, 0 * values, np.zeros(3))
        )


def _in_range(analysis: Analysis, step: Step) -> Modes:
    """As in CalculiX, the lowest `count` frequencies are found, and those in the range are kept."""
    modes = analysis.vibration(step.count)
    if step.frequencies is None:
        return modes
    low, high, row = step.frequencies
    kept = (low <= modes.values) & (modes.values <= high)
    if not kept.any():
        raise row.fault(
            f"the lowest {step.count} frequencies run from {modes.values[0]:.6g} to "
            f"{modes.values[-1]:.6g}, and none is in the range. Ask for more, or widen the range."
        )
    return replace(modes, values=frozen(modes.values[kept]), _motions=frozen(modes._motions[kept]))


def read_deck(path: str | Path) -> Deck:
    """Read an Abaqus or CalculiX deck, in its own units.

    Parameters
    ----------
    path
        The .inp file.

    Raises
    ------
    InputError
        If the deck holds anything unsupported that could change the answer.
    """
    cards = screening.in_use(flattened(read_cards(Path(path)))[0])
    screening.refuse_unsupported(cards, _KNOWN)
    first_step = next((i for i, card in enumerate(cards) if card.keyword == "STEP"), len(cards))
    for card in cards[first_step:]:
        if card.keyword in _OF_THE_MODEL:
            raise card.fault("changes the model after the first *STEP. Move it before that.")
    found = entities.Entities(cards, str(path))
    meant = directions(cards, found)
    model = properties.build_model(cards, found, str(path), meant)
    for constraint in rigid.constraints(cards, found, model):
        model = model.with_constraint(constraint)
    read = list(steps.StepReader(found, model, meant).read(cards))
    if not read:
        raise InputError(f"{path} has no *STEP, so there is nothing to solve. Is it cut short?")
    return Deck(model, read)
