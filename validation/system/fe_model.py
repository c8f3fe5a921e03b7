"""The FE model of a whole system with its load cases, and each rudder's share of the answer."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

import fea
from fea.analyses.repeated import is_worth_keeping
from fea.base.arrays import Array
from fea.base.resultant import Resultant
from fea.base.reuse import Recent
from fea.composition import Composition
from fea.solvers.eigen import Operator
from geometry.shafts.tiller import LINK
from geometry.system import LINKS, SOLE_PIECE
from loads import RudderLoad
from loads.added_mass import added_mass
from loads.rule import GRAVITY
from loads.system import linked
from validation.design import Design
from validation.fe import ice_patch, load_cases
from validation.fe.hot_spots.spot import Swung, parted_at_joints, with_swing
from validation.fe.load_cases import OTHER_HELM, LocalCase
from validation.system.design import SystemDesign, own_case

_MODELS = Recent[tuple[Composition, fea.Model]](
    1, lambda made: is_worth_keeping(made[1].element_freedoms.sum())
)


class _State(NamedTuple):
    """One load case of the model."""

    case: str
    designs: Mapping[str, Design]
    loads: Mapping[str, RudderLoad]


@dataclass(frozen=True, eq=False)
class SystemModel:
    """The helm stands amidships, and the forces that turning adds along the tillers are loads."""

    design: SystemDesign
    sizes: Mapping[str, float]
    """The element size of each blade in mm."""

    @cached_property
    def _unloaded(self) -> tuple[Composition, fea.Model]:
        system = self.design.system

        def make() -> tuple[Composition, fea.Model]:
            pieces = system.pieces(self.sizes)
            return pieces, system.joined(pieces)

        return _MODELS.get((system, self.sizes), make)

    @property
    def pieces(self) -> Composition:
        return self._unloaded[0]

    @cached_property
    def _states(self) -> dict[str, _State]:
        plain = self._with_both_helms(self.design.designs, "")
        if not self.design.other_helm:
            plain = {case: plain[case] for case in self.design.loads}
        return plain | self._local_states

    @cached_property
    def _local_states(self) -> dict[str, _State]:
        designs = self.design.designs
        afloat = {name: load_cases.afloat_design(design) for name, design in designs.items()}
        return self._with_both_helms(afloat, load_cases.afloat_suffix(designs.values()))

    def _with_both_helms(self, designs: Mapping[str, Design], suffix: str) -> dict[str, _State]:
        turned = {name: dict(load_cases.other_helm(design)) for name, design in designs.items()}
        states = {}
        for case in self.design.loads:
            own = {name: own_case(design, case) for name, design in designs.items()}
            loads = {name: design.all_loads[own[name]] for name, design in designs.items()}
            states[case + suffix] = _State(case, designs, loads)
            others = {name: turned[name].get(own[name]) for name in designs}
            if any(others.values()):
                # A rudder that is its own mirror image has no such load, and needs none.
                loads = {name: others[name] or load.scaled(-1) for name, load in loads.items()}
                states[f"{case}{suffix}, {OTHER_HELM}"] = _State(case, designs, loads)
        return states

    def local_cases(self, name: str | None = None) -> list[LocalCase]:
        """The states in which one rudder's local stresses are judged, or the sole piece's."""
        cases = self.design.designs[name].all_loads if name else self.design.loads
        states = self._local_states.items()
        return [LocalCase(key, state.case) for key, state in states if state.case in cases]

    @cached_property
    def patches(self) -> dict[str, dict[str, Array]]:
        """By rudder, the nodal loads of each place of the ice patch."""
        return {
            name: ice_patch.patch_loads(
                design, self.pieces.pieces[name].model.mesh, self.sizes[name]
            )
            for name, design in self.design.designs.items()
        }

    @cached_property
    def _loads(self) -> dict[str, dict[str, Array]]:
        """By load case, and then by piece."""
        loads = {key: dict(self._loads_in(state)) for key, state in self._states.items()}
        for name, patches in self.patches.items():
            loads |= {f"{name}.{place}": {name: nodal} for place, nodal in patches.items()}
        return loads

    def _loads_in(self, state: _State) -> Iterator[tuple[str, Array]]:
        design, pieces = self.design, self.pieces.pieces
        around = linked(design.system, state.loads, design.is_astern(state.case))
        standing = self._standing(state)
        for name, member in state.designs.items():
            load = state.loads[name]
            model = load_cases.with_rudder_load(pieces[name].model, member, load)
            if (tiller := member.rudder.tiller) and tiller.link:
                has_rams = tiller.one_ram or tiller.points == "both"
                for pin, force in tiller.pin_forces(load.torque, around[name].followers).items():
                    if pin == LINK or has_rams:
                        model = model.force(pin, (around[name].skew * force, 0, 0))
            if name in standing:
                model = model.force("pintle.bearing", (0, 0, design.weight_of(name)))
            yield name, model.load_cases["static"]
        acceleration = load_cases.acceleration_of(
            state.designs[design.lead], state.loads[design.lead]
        )
        for name in {SOLE_PIECE, LINKS} & pieces.keys():
            model = pieces[name].model
            if acceleration.any():
                model = model.gravity(acceleration)
            for rudder, weight in standing.items() if name == SOLE_PIECE else ():
                model = model.force(f"sole_piece.bearing.{rudder}", (0, 0, -weight))
            yield name, model.load_cases["static"]

    def _standing(self, state: _State) -> dict[str, float]:
        """The weight in N on each gudgeon, beside the sole piece's own."""
        design, sole = self.design, self.design.system.sole_piece
        if not (sole and design.carries_weight):
            return {}
        return {
            name: design.weight_on_arm(name) - GRAVITY * sole.arm_mass(name)
            if boss.y
            else design.weight_of(name)
            for name, boss in sole.gudgeons.items()
            if state.designs[name].self_weight
        }

    def loaded(self, *, for_checks: bool = False) -> fea.Model:
        """With the design's load cases, or with those of the local checks and the ice as well."""
        model = self._unloaded[1]
        for key in self._loads if for_checks else self.design.loads:
            model = model.case(key).with_nodal_loads(self.pieces.loads(self._loads[key]))
        return model

    def swung(self, solver: str | None) -> dict[str, Swung]:
        """Each rudder's share of the answer, when all swing their loads ahead together."""
        designs = {n: load_cases.afloat_design(own) for n, own in self.design.designs.items()}
        ahead = self.design.loads["ahead"]
        one, other = (
            dict(self._loads_in(_State("ahead", designs, {n: ahead[n].scaled(way) for n in ahead})))
            for way in (1, -1)
        )
        model = with_swing(self._unloaded[1], self.pieces.loads(one), self.pieces.loads(other))
        whole, found = model.solve_cases(solver=solver), {}
        parted = Composition(
            {
                n: own._replace(model=parted_at_joints(own.model))
                for n, own in self.pieces.pieces.items()
            }
        )
        for name in designs:
            loads = with_swing(self.pieces.pieces[name].model, one[name], other[name]).load_cases
            found[name] = Swung(**parted.results_of(name, whole, loads))
        return found

    def water(self) -> Operator:
        """The added mass of all blades, each as if it were alone."""
        return self.pieces.operator(
            {
                name: added_mass(self.pieces.pieces[name].model.mesh, placed.rudder.blade)
                for name, placed in self.design.system.rudders.items()
            }
        )

    def share_of(self, name: str, whole: Mapping[str, fea.Result]) -> dict[str, fea.Result]:
        """A rudder's or the sole piece's results, in its own axes and under its own names."""
        rudder = self.design.designs.get(name)
        cases = rudder.all_loads if rudder else self.design.loads
        keys = {key: key for key, state in self._states.items() if state.case in cases}
        keys |= {place: f"{name}.{place}" for place in self.patches.get(name, ())}
        loads = {own: self._loads[key][name] for own, key in keys.items()}
        found = self.pieces.results_of(name, {own: whole[key] for own, key in keys.items()}, loads)
        model = self.pieces.pieces[name].model
        for case in cases:
            model = model.case(case).with_nodal_loads(loads[case])
        return {
            key: replace(result, model=model, reactions=_with_links(result.reactions))
            for key, result in found.items()
        }


def _with_links(reactions: Mapping[str, Resultant]) -> Mapping[str, Resultant]:
    """With "tiller" as all that the gear and the bars exert, and "gear" as the gear's share."""
    bars = [load for name, load in reactions.items() if name.startswith("link.")]
    if not bars:
        return reactions
    gear = {"gear": reactions["tiller"]} if "tiller" in reactions else {}
    on_axis = bars[0].point * [0, 0, 1]
    loads = [load.about(on_axis) for load in (*bars, *gear.values())]
    force, moment = (
        np.sum([getattr(r, key) for r in loads], axis=0) for key in ("force", "moment")
    )
    return {**reactions, **gear, "tiller": Resultant(force, moment, on_axis)}
