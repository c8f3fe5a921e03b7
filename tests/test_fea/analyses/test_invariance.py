"""What no answer may depend on, checked on warped shells joined to a solid."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

import fea

from helpers import STEEL, bar, renamed, sheet

SECTIONS = {"all": STEEL, "s.all": fea.Plate(STEEL, 8)}
FORCE = np.array([300.0, -200.0, 100.0])


@pytest.fixture(params=["quad4", "tri3"])
def mesh(request):
    def twisted(u, v):
        return (
            100 + 200 * u,
            60 * (v - 0.5) * np.cos(u**2),
            60 * (v - 0.5) * np.sin(np.maximum(u - 0.25, 0)),
        )

    return bar("tet10", (3, 3, 2), 100, 80, 40) + renamed(
        fea.grid(request.param, (8, 4), twisted), "s."
    )


def held(mesh):
    return fea.Model(mesh, SECTIONS).fix("u0").join("s.u0", "u1")


def test_turning_and_moving_the_model(mesh):
    turn = Rotation.from_rotvec([1.0, 2.0, -0.5]).as_matrix()
    moved = fea.Mesh(mesh.nodes @ turn.T + 5000, mesh.cells, mesh.regions)
    first = held(mesh).force("s.u1", FORCE).pressure("s.all", 0.01).solve()
    second = held(moved).force("s.u1", turn @ FORCE).pressure("s.all", 0.01).solve()
    assert second.displacement == approx(first.displacement @ turn.T, abs=1e-7)
    assert second.von_mises == approx(first.von_mises, abs=1e-5)


def test_renumbering_nodes_and_elements(mesh):
    new = np.random.default_rng(3).permutation(len(mesh.nodes))
    # Reversed, and each shell starting from its next corner.
    cells = {
        kind: new[own if kind == "tet10" else np.roll(own, 1, axis=1)][::-1]
        for kind, own in mesh.cells.items()
    }
    regions = {
        name: fea.Region(r.elements, {kind: new[own] for kind, own in r.facets.items()})
        for name, r in mesh.regions.items()
    }
    first = held(mesh).force("s.u1", FORCE).solve()
    second = (
        held(fea.Mesh(mesh.nodes[np.argsort(new)], cells, regions)).force("s.u1", FORCE).solve()
    )
    assert second.displacement[new] == approx(first.displacement, abs=1e-6)
    assert second.von_mises[new] == approx(first.von_mises, abs=1e-3)


def test_reciprocity(mesh):
    model = (
        held(mesh)
        .spring("s.v0", z=500.0)
        .case("a")
        .force("s.u1", FORCE)
        .case("b")
        .pressure("w1", 2.0)
    )
    results, loads = model.solve_cases(), model.load_cases
    work = [(loads[a][:, :3] * results[b].displacement).sum() for a, b in ("ab", "ba")]
    assert work[0] == approx(work[1], rel=1e-8)


def test_the_error_indicator_falls_with_the_mesh_and_points_at_the_load():
    errors = []
    for count in (8, 16):
        plate = sheet("quad4", (count, count), 400, 400).with_nodes(
            "point", lambda x, y, z: np.hypot(x - 200, y) < 1e-6
        )
        model = fea.Model(plate, fea.Plate(STEEL, 10)).support("u0")
        assert model.force("u1", (1e4, 0, 0)).solve().stress_error.max() < 1e-7
        result = model.force("point", (1e4, 0, 0)).solve()
        assert (
            np.linalg.norm(plate.centres[result.stress_error.argmax()] - (200, 0, 0)) < 400 / count
        )
        errors.append(np.median(result.stress_error))
    assert errors[1] < errors[0] / 1.8
