"""The graded mesh of a blade, against the even one."""

from dataclasses import replace

import pytest
from pytest import approx

import fea
import rudderfea as rf

from cases import case


def test_a_panel_under_pressure_has_the_stress_of_the_even_mesh():
    blade = case("fast-spade").design.rudder.blade
    blade = replace(blade, hub=None, root_chord=2859, tip_chord=2859, tip_lead=857)
    stresses, counts = [], []
    for graded in (True, False):
        mesh = replace(blade, graded=graded).mesh()
        mesh = mesh.with_elements("low", lambda x, y, z: z < -1600, of="blade.skin")
        model = fea.Model(mesh, blade.sections).fix("blade.top_plate")
        stresses.append(model.pressure("blade.skin", 0.1).solve().averaged_stress("low").value)
        counts.append(mesh.element_count)
    assert stresses[0] == approx(stresses[1], rel=0.05)
    assert counts[0] < 0.5 * counts[1]


@pytest.mark.parametrize(
    ("changes", "graded"),
    [
        ({}, True),
        ({"mesh.size": 28}, False),
        ({"mesh.graded": False}, False),
        ({"mesh.size": 28, "mesh.graded": True}, True),
        ({"analysis.buckling": True}, False),
    ],
)
def test_only_a_run_that_is_given_no_size_grades_its_mesh(changes, graded):
    boat = case("workboat", changes)
    even = case("workboat").design.rudder.mesh_of("blade", 28).element_count
    used = len(rf.run(boat, progress=lambda step: None).result().mesh.elements_of("blade"))
    assert used < even if graded else used == even
