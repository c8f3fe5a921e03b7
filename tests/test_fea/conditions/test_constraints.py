from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

import fea

from helpers import STEEL, E, bar, near, renamed, sheet

NO_CONTRACTION = fea.Material(E, 0)
AXIAL = E * 2400 / 1000


@pytest.mark.parametrize("divisions", [(4, 1, 1), (4, 7, 7)], ids=["eliminated", "bordered"])
class TestDistributed:
    def test_a_spring_shares_the_load(self, divisions):
        model = fea.Model(bar(divisions=divisions), STEEL).support("u0").spring("u1", x=3 * AXIAL)
        result = model.force("u1", (4000, 0, 0)).solve()
        assert result.reactions["u1"].force[0] == approx(-3000)
        assert result.reactions["u0"].force[0] == approx(-1000)

    def test_bearings_take_no_moment(self, divisions):
        model = (
            fea.Model(bar(divisions=divisions), STEEL)
            .support("u0", "x y z rx")
            .support("u1", "y z")
        )
        result = model.traction("w1", (0, 0, -0.1)).solve()
        for end in ("u0", "u1"):
            assert result.reactions[end].force == approx([0, 0, 2000], abs=1e-4)
            assert result.reactions[end].moment == approx([0, 0, 0], abs=1e-2)
        assert result.cut((500, 0, 0), (1, 0, 0)).moment[1] == approx(-4 * 1000**2 / 8)
        assert result.cut((250, 0, 0), (1, 0, 0)).force[2] == approx(-1000)

    def test_a_coupling_adds_no_stiffness_and_no_stress(self, divisions):
        mesh = bar(divisions=divisions) + renamed(bar("tet10", (4, 2, 3), start=1000), "b.")
        model = fea.Model(mesh, STEEL).support("u0").couple("u1", "b.u0")
        result = model.moment("b.u1", (0, 1e6, 0)).solve()
        assert result.stress[:, 0] == approx(1e6 * mesh.nodes[:, 2] / 720e3, abs=1e-5)
        assert result.reactions["u1"].moment == approx([0, 1e6, 0], abs=0.1)


def test_a_spring_between_two_parts():
    mesh = bar() + renamed(bar(start=1100), "b.")
    model = fea.Model(mesh, NO_CONTRACTION).fix("u0").fix("b.u1").spring("u1", to="b.u0", x=AXIAL)
    assert model.force("u1", (3000, 0, 0)).solve().reactions["b.u1"].force[0] == approx(-1000)


def test_chained_and_repeated_equations_through_a_bare_node():
    plain = bar("hex8", (2, 1, 1))
    mesh = fea.Mesh(np.vstack([plain.nodes, (1200, 0, 0)]), plain.cells, plain.regions)
    mesh = mesh.with_nodes("handle", near(1200, 0, 0))
    chain = [*mesh.nodes_of("u1"), len(plain.nodes)]
    model = fea.Model(mesh, NO_CONTRACTION).fix("u0")
    for first, second in [*pairwise(chain[:-1]), (chain[0], chain[2])]:
        model = model.constrain([(first, "x", 1), (second, "x", -1)])
    lever = model.constrain([(chain[-1], "x", 1), (chain[1], "x", -2)], 0.5)
    result = lever.force("handle", (1000, 0, 0)).solve()
    assert result.displacement[chain[:-1], 0] == approx(2000 / AXIAL)
    assert result.displacement[chain[-1], 0] == approx(0.5 + 4000 / AXIAL)


def test_a_prescribed_rigid_motion_gives_no_stress():
    result = fea.Model(bar(), STEEL).displace("u0", x=1, y=2, z=3).solve()
    assert result.displacement == approx(np.tile([1, 2, 3], (len(result.mesh.nodes), 1)), abs=1e-6)
    assert result.von_mises.max() < 1e-5


def test_a_plate_bonded_on_a_bar_bends_as_one_section():
    plate = fea.grid("quad4", (37, 3), lambda u, v: (1000 * u, 40 * (v - 0.5), 35))
    mesh = bar("tet10", (20, 2, 3)) + renamed(plate, "plate.")
    model = fea.Model(mesh, {"all": NO_CONTRACTION, "plate.all": fea.Plate(NO_CONTRACTION, 10)})
    result = model.join("plate.all", "w1").support("u0").moment("u1", (0, 1e6, 0)).solve()
    inertia = 40 * 70**3 / 12
    assert result.probe((500, 0, 35), "plate.all").top[0] == approx(1e6 * 35 / inertia, rel=0.01)
    assert result.probe((500, 0, -30)).stress[0] == approx(-1e6 * 35 / inertia, rel=0.01)


@pytest.mark.parametrize("load", ["pull", "bend"])
def test_a_shell_edge_passes_stress_into_a_solid_undisturbed(load):
    mesh = bar("hex20", (5, 4, 2), 100, 100, 10) + renamed(
        sheet("quad4", (5, 3), 100, start=100), "s."
    )
    model = (
        fea.Model(mesh, {"all": STEEL, "s.all": fea.Plate(STEEL, 10)})
        .support("u0")
        .join("s.u0", "u1")
    )
    model = (
        model.force("s.u1", (1e4, 0, 0))
        if load == "pull"
        else model.moment("s.u1", (0, 1e5 / 6, 0))
    )
    result = model.solve()
    assert result.probe((50, 0, 5)).stress[0] == approx(10, rel=0.01)
    assert result.peak_stress().value == approx(10, rel=0.06)


def test_methods_leave_the_model_alone():
    base = fea.Model(bar(), STEEL).fix("u0")
    base.force("u1", (1, 0, 0)).fix("u1").case("other")
    assert base.solve().deflection().value == 0
    with pytest.raises(ValueError, match="read-only"):
        base.mesh.nodes[0, 0] = 1
