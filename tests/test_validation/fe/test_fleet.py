"""No rudder of a seeded fleet passes while a section or a wall yields.

The verdict comes from the default mesh. The yielding is sought on a finer one, under loads that
are put together here, and without the checks' own code.
"""

import functools

import numpy as np
import pytest

import loads
import rudderfea as rf
from geometry import Blade

import fleet

# Two halves, each of which one worker runs and remembers.
HALVES = range(12), range(12, 24)


def of_half(index, value):
    return pytest.param(value, marks=pytest.mark.xdist_group(f"fleet {index}"))


@functools.cache
def judged(number):
    """A rudder, and the names of the checks that it fails."""
    case = fleet.rudder(number)
    return case, [name for name, check in rf.run(case).checks.items() if not check.passed]


def yield_ratios(case, size):
    """By part, the largest stress through a section or a wall over the yield strength."""
    design = case.design
    blade = design.rudder.blade
    model = design.rudder.model(size).gravity((0, 0, -9806.65))
    model = loads.with_hydrostatic_pressure(model, blade, design.ship.draught - blade.span)
    for name, load in design.loads.items():
        # To port, since the run lays the helm to starboard.
        model = loads.with_load(model.case(name), blade, load.scaled(-1))
    ratios = {}
    for result in model.solve_cases().values():
        for name, part in design.rudder.bodies().items():
            plated = name == "blade" and isinstance(blade, Blade)
            local = result.averaged_stress(name) if plated else result.wall_stress(name)
            stress = max(local.value, part.nominal.stress(result).value)
            ratios[name] = max(ratios.get(name, 0), stress / part.material.yield_strength)
    return ratios


@pytest.mark.slow
@pytest.mark.parametrize("number", [of_half(i, n) for i in (0, 1) for n in HALVES[i]])
def test_no_rudder_passes_while_it_yields(number):
    case, failed = judged(number)
    ratios = yield_ratios(case, case.mesh_size / np.sqrt(2))
    print(f"\n{number} {case.name}: fails {failed}; {ratios}")
    assert failed or max(ratios.values()) < 1
    for part, ratio in ratios.items():
        assert ratio < 1.1 or f"fem.{part}.local_stress" in failed


@pytest.mark.slow
@pytest.mark.parametrize("half", [of_half(i, HALVES[i]) for i in (0, 1)])
def test_the_fleet_holds_rudders_that_pass_and_rudders_that_only_the_fe_model_fails(half):
    failures = [judged(number)[1] for number in half]
    assert sum(not failed for failed in failures) >= 4
    assert any("fem.blade.local_stress" in failed for failed in failures)


def test_the_fleet_is_seeded_and_meets_the_rule():
    first = fleet.rudder(1)
    assert first.to_toml() == fleet.rudder(1).to_toml() != fleet.rudder(9).to_toml()
    assert rf.check(first).passed
