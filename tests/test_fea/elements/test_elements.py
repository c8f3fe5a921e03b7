"""Patch and rigid-body tests for every element."""

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import fea
from fea.elements import ELEMENTS
from fea.solvers.assembly import half_stiffness

from helpers import NU, SHELLS, SOLIDS, STEEL, E, G

TURN = Rotation.from_rotvec([0.4, -0.7, 0.3]).as_matrix()


def distorted(kind):
    """A unit patch with its inner corners moved at random, and its edges kept straight."""
    shape = ELEMENTS[kind].shape
    mesh = fea.grid(kind, [3] * shape.dimension, lambda u, v, w=0: (u, v, w))
    nodes, cells = mesh.nodes.copy(), mesh.cells[kind]
    own = nodes[:, : shape.dimension]
    inner = ((own > 0) & (own < 1)).all(axis=1)
    own[inner] += np.random.default_rng(1).uniform(-0.08, 0.08, own[inner].shape)
    nodes[cells] = shape.linear.values(shape.nodes) @ nodes[cells[:, : len(shape.linear.nodes)]]
    regions = {**mesh.regions, "rim": fea.Region(nodes=np.flatnonzero(~inner))}
    return fea.Mesh(nodes, mesh.cells, regions)


def test_every_element_is_covered():
    assert set(ELEMENTS) == {*SOLIDS, *SHELLS, "beam2"}


@pytest.mark.parametrize("kind", SOLIDS + SHELLS)
def test_only_rigid_motions_are_free_of_energy(kind):
    element = ELEMENTS[kind]
    nodes = np.zeros((len(element.shape.nodes), 3))
    nodes[:, : element.shape.dimension] = element.shape.nodes
    # Moving every node curves the quadratic solids and warps the quadrilateral.
    nodes = (nodes + np.random.default_rng(2).uniform(-0.05, 0.05, nodes.shape)) @ TURN.T
    mesh = fea.Mesh(nodes, {kind: [range(len(nodes))]})
    model = fea.Model(mesh, STEEL if kind in SOLIDS else fea.Plate(STEEL, 0.1))
    half, own = half_stiffness(model.assignment).toarray(), model.element_freedoms.ravel()
    matrix = (half + half.T)[np.ix_(own, own)]
    for axis in np.eye(3):
        for motion in (
            np.hstack([axis + 0 * nodes, 0 * nodes]),
            np.hstack([np.cross(axis, nodes), axis + 0 * nodes]),
        ):
            forces = matrix @ motion[:, : element.freedoms].ravel()
            assert np.abs(forces).max() < 1e-12 * np.abs(matrix).max()
    energies = np.linalg.eigvalsh(matrix)
    hourglass_modes = {"hex20r": 6, "wedge6": 1}.get(kind, 0)
    assert (energies < 1e-10 * energies[-1]).sum() == 6 + hourglass_modes


@pytest.mark.parametrize("kind", SOLIDS)
def test_solid_patch_has_uniform_stress(kind):
    slope = 1e-4 * np.array([[1, 2, -1], [0.5, -2, 3], [1.5, 1, 4]])
    fields = {a: lambda x, y, z, r=row: r @ [x, y, z] for a, row in zip("xyz", slope, strict=True)}
    result = fea.Model(distorted(kind), STEEL).displace("rim", **fields).solve()
    stress = G * (slope + slope.T) + 2 * G * NU / (1 - 2 * NU) * np.trace(slope) * np.eye(3)
    assert np.allclose(result.stress, stress[[0, 1, 2, 0, 1, 0], [0, 1, 2, 1, 2, 2]], atol=1e-7)
    assert np.allclose(result.principal_stresses, np.linalg.eigvalsh(stress)[::-1])
    assert np.allclose(result.displacement, result.mesh.nodes @ slope.T, atol=1e-13)


@pytest.mark.parametrize("kind", SOLIDS)
def test_solid_patch_under_pressure(kind):
    model = fea.Model(distorted(kind), STEEL).support("u0").pressure("u1", 7.0)
    assert np.allclose(model.solve().stress, [-7, 0, 0, 0, 0, 0], atol=1e-8)


@pytest.mark.parametrize("kind", SHELLS)
@pytest.mark.parametrize("thickness", [0.002, 0.5])
def test_shell_patch_has_uniform_membrane_and_bending_stress(kind, thickness):
    result = (
        fea.Model(distorted(kind), fea.Plate(STEEL, thickness))
        .displace(
            "rim",
            x=lambda x, y, z: 1e-3 * (x + y),
            y=lambda x, y, z: 1e-3 * (2 * y),
            rz=-0.5e-3,
            z=lambda x, y, z: 1e-3 * (x**2 + x * y + 3 * y**2) / 2,
            rx=lambda x, y, z: 1e-3 * (x / 2 + 3 * y),
            ry=lambda x, y, z: -1e-3 * (x + y / 2),
        )
        .solve()
    )

    def plane_stress(ex, ey, shear):
        factor = E / (1 - NU**2)
        return np.array([factor * (ex + NU * ey), factor * (ey + NU * ex), 0, G * shear, 0, 0])

    membrane = 1e-3 * plane_stress(1, 2, 1)
    bending = -1e-3 * thickness / 2 * plane_stress(1, 3, 1)
    for layer, side in (("bottom", -1), ("middle", 0), ("top", 1)):
        assert np.allclose(result.layer_stress(layer), membrane + side * bending, atol=1e-7)


@pytest.mark.parametrize("kind", SHELLS)
def test_shell_patch_under_edge_traction(kind):
    model = fea.Model(distorted(kind), fea.Plate(STEEL, 0.1)).support("u0")
    result = model.traction("u1", (5.0, 0, 0)).solve()
    assert np.allclose(result.stress, [50, 0, 0, 0, 0, 0], atol=1e-7)


def test_a_brick_collapsed_to_a_wedge_has_uniform_stress():
    nodes = [(x, y, z) for z in (0, 1) for x, y in ((0, 0), (1, 0), (0.3, 1))]
    mesh = fea.Mesh(nodes, {"hex8": [[0, 1, 2, 2, 3, 4, 5, 5]]})
    mesh = mesh.with_nodes("low", lambda x, y, z: z == 0).with_nodes("high", lambda x, y, z: z == 1)
    model = fea.Model(mesh, STEEL).support("low").force("high", (0, 0, 0.5))
    half = half_stiffness(model.assignment).toarray()
    motion = np.hstack([np.multiply(nodes, [-NU, -NU, 1]) / E, np.zeros((6, 3))]).ravel()
    assert motion @ (half + half.T) @ motion == pytest.approx(0.5 / E)
    assert np.allclose(model.solve().probe((0.4, 0.3, 0.5)).stress, [0, 0, 1, 0, 0, 0], atol=1e-9)
