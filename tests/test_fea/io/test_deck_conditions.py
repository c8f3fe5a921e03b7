"""Amplitudes, local axes, rigid bodies and spin in decks, against CalculiX and theory."""

import itertools

import numpy as np
import pytest
from pytest import approx

import fea

import calculix


def numbers(*values):
    return ", ".join(map(str, values)) + "\n"


def deck(model="", steps=("*STATIC\n*CLOAD\nTIP, 3, 25.",)):
    """A 100 × 12 × 8 cantilever along x, off the origin, with the loose nodes 901 and 902."""
    ids = 1 + np.arange(99).reshape(11, 3, 3)
    text = "*NODE, NSET=ALL\n" + "".join(
        numbers(ids[i, j, k], 10 * i, 3 + 6 * j, 4 * k - 1) for i, j, k in np.ndindex(ids.shape)
    )
    text += "*NODE\n901, 120, 5, 20\n902, 0, 0, 0\n*ELEMENT, TYPE=C3D8, ELSET=BAR\n"
    for number, (i, j, k) in enumerate(np.ndindex(10, 2, 2), 1):
        square = ((0, 0), (1, 0), (1, 1), (0, 1))
        corners = (ids[i + a, j + b, k + c] for c, (a, b) in itertools.product((0, 1), square))
        text += numbers(number, *corners)
    text += f"*NSET, NSET=ROOT\n{numbers(*ids[0].flat)}*NSET, NSET=TIP\n{numbers(*ids[-1].flat)}"
    text += "*ELSET, ELSET=LAST\n37, 38, 39, 40\n*SURFACE, NAME=END\nLAST, S4\n"
    text += "*MATERIAL, NAME=STEEL\n*ELASTIC\n206000., 0.3\n*DENSITY\n7.85e-9\n"
    text += f"*SOLID SECTION, ELSET=BAR, MATERIAL=STEEL\n{model}\n*BOUNDARY\nROOT, 1, 3\n"
    output = "*NODE PRINT, NSET=ALL, GLOBAL=YES\nU"
    return text + "".join(f"*STEP\n{body}\n{output}\n*END STEP\n" for body in steps)


@pytest.fixture
def solve(tmp_path):
    def last(text):
        (tmp_path / "deck.inp").write_text(text)
        return fea.read_deck(tmp_path / "deck.inp").solve()[-1]

    return last


CURVE = "*AMPLITUDE, NAME=A\n0., 0., 0.8, 0.4, 3., 2.6"
SLANT = "*TRANSFORM, NSET=TIP\n1., 2., 0.5, -1., 1., 3."
ROUND = "*TRANSFORM, NSET=TIP, TYPE=C\n0., -4., 1., 50., -2., 0."
BODY = "*RIGID BODY, NSET=TIP, REF NODE=901, ROT NODE=902"
COUPLING = "*COUPLING, REF NODE=901, SURFACE=END, CONSTRAINT NAME=C\n*KINEMATIC\n"
PUSH = "*STATIC\n*CLOAD\n"
SPIN = "*STATIC\n*DLOAD\nBAR, CENTRIF, 1.e6, 5., 1., 2., 0., 0.6, 0.8"
ALIKE = {
    "an amplitude on a force": (CURVE, ["*STATIC\n*CLOAD, AMPLITUDE=A\nTIP, 3, 25."]),
    "a longer step": (CURVE, ["*STATIC\n1., 2.\n*CLOAD, AMPLITUDE=A\nTIP, 3, 25."]),
    "past the curve's end": (CURVE, ["*STATIC\n1., 5.\n*DLOAD, AMPLITUDE=A\nLAST, P2, 3."]),
    "an amplitude on a support": (CURVE, ["*STATIC\n*BOUNDARY, AMPLITUDE=A\nTIP, 2, 2, 0.1"]),
    "an amplitude on gravity": (
        CURVE,
        ["*STATIC\n*DLOAD, AMPLITUDE=A\nBAR, GRAV, 9810., 0., 0., -1."],
    ),
    "an amplitude of the step before": (
        CURVE,
        ["*STATIC\n1., 2.\n*CLOAD, AMPLITUDE=A\nTIP, 3, 25.", PUSH + "TIP, 2, 25."],
    ),
    "an amplitude in a second step": (
        CURVE,
        [PUSH + "TIP, 2, 25.", "*STATIC\n*CLOAD, AMPLITUDE=A\nTIP, 2, 10."],
    ),
    "slanted forces": (SLANT, [PUSH + "TIP, 1, 25.\nTIP, 2, -10.\nTIP, 3, 4."]),
    "a slanted roller": (SLANT, ["*STATIC\n*BOUNDARY\nTIP, 3, 3, 0.01\n*CLOAD\nTIP, 2, 25."]),
    "cylindrical axes": (ROUND, [PUSH + "TIP, 1, 25.\nTIP, 2, -10.\nTIP, 3, 400."]),
    "an equation in local axes": (
        ROUND + "\n*EQUATION\n2\n99, 1, 1., 91, 2, 2.",
        [PUSH + "TIP, 1, 25."],
    ),
    "a rigid end": (BODY, [PUSH + "901, 2, 100.\n901, 1, 50.\n902, 3, 4000."]),
    "a rigid end that is turned": (BODY, ["*STATIC\n*BOUNDARY\n902, 1, 1, 0.01\n901, 3, 3"]),
    "rigid elements": (BODY.replace("NSET=TIP", "ELSET=LAST"), [PUSH + "901, 2, 100."]),
    "a rigid end under a slanted force": (
        f"*NSET, NSET=REF\n901\n{SLANT.replace('TIP', 'REF')}\n{BODY}",
        [PUSH + "901, 2, 100."],
    ),
    "a kinematic coupling": (COUPLING + "1, 3", [PUSH + "901, 2, 100.\n901, 5, 3000."]),
    "spin": ("", [SPIN]),
    "spin that a later step replaces": ("", [SPIN, SPIN.replace("1.e6", "3.e5")]),
    "spin with an amplitude": (CURVE, [SPIN.replace("*DLOAD", "*DLOAD, AMPLITUDE=A")]),
}


@pytest.mark.parametrize("name", ALIKE)
def test_calculix_reads_it_alike(solve, tmp_path, name):
    result = solve(deck(*ALIKE[name]))
    calculix.run(tmp_path / "deck.inp")
    assert (
        calculix.largest_gap(result, calculix.printed_displacements(tmp_path / "deck.dat")) < 1e-4
    )


def test_a_moment_on_a_rot_node_is_no_force(solve):
    by_rot_node = solve(deck(BODY, [PUSH + "902, 1, 4000."]))
    assert by_rot_node.applied.force == approx([0, 0, 0])
    assert by_rot_node.applied.moment == approx([4000, 0, 0])
    as_in_abaqus = solve(deck(BODY.partition(", ROT")[0], [PUSH + "901, 4, 4000."]))
    assert as_in_abaqus.displacement == approx(by_rot_node.displacement)


def test_a_spinning_bar_pulls_with_its_mass_at_its_centre(solve):
    result = solve(deck("", ["*STATIC\n*DLOAD\nBAR, CENTRIF, 1.e6, 0, 9, 0, 0, 0, 1"]))
    assert result.applied.force == approx([7.85e-9 * 9600 * 1e6 * 50, 0, 0], abs=1e-6)


def test_a_rigid_edge_turns_a_shell_as_a_beam(solve):
    text = "*NODE\n" + "".join(numbers(1 + n, 10 * (n // 2), 10 * (n % 2), 0) for n in range(22))
    text += "901, 100, 5, 0\n*ELEMENT, TYPE=S4, ELSET=STRIP\n"
    text += "".join(numbers(n, n, n + 2, n + 3, n + 1) for n in range(1, 20, 2))
    text += "*NSET, NSET=TIP\n21, 22\n*MATERIAL, NAME=M\n*ELASTIC\n2e5, 0\n"
    text += "*SHELL SECTION, ELSET=STRIP, MATERIAL=M\n2\n*RIGID BODY, NSET=TIP, REF NODE=901\n"
    text += f"*BOUNDARY\n1, 1, 6\n2, 1, 6\n*STEP\n{PUSH}901, 5, 100\n*END STEP\n"
    assert solve(text).deflection().value == approx(100 * 100**2 / (2 * 2e5 * 10 * 2**3 / 12), 1e-6)


def test_what_nothing_uses_changes_nothing(solve):
    spare = (
        f"{CURVE}, USER\n*MATERIAL, NAME=SPARE\n*ELASTIC, TYPE=ORTHO\n1, 2\n*PLASTIC\n200., 0.\n"
        "*ORIENTATION, NAME=O\n1, 1, 0, 0, 1, 0\n*SURFACE INTERACTION, NAME=S\n*FRICTION\n0.2\n"
        "*INITIAL CONDITIONS, TYPE=TEMPERATURE\nALL, 20."
    )
    assert solve(deck(spare)).displacement == approx(solve(deck()).displacement)


def test_every_cause_of_a_refusal_is_named_once(solve):
    text = deck("*CONTACT PAIR\n*CONTACT PAIR\n*CYCLIC SYMMETRY MODEL").replace("C3D8", "CAX8")
    text = text.replace("*DENSITY", "*PLASTIC").replace("*STEP", "*STEP, NLGEOM")
    with pytest.raises(fea.InputError) as caught:
        solve(text.replace("*ELASTIC", "*ELASTIC, TYPE=ORTHO"))
    causes = ("CAX8", "ORTHO", "PLASTIC", "CONTACT PAIR", "CYCLIC SYMMETRY", "NLGEOM")
    lines = str(caught.value).splitlines()
    assert all(
        cause in line and ", line " in line for cause, line in zip(causes, lines, strict=True)
    )


@pytest.mark.parametrize(
    ("model", "steps", "words"),
    [
        (CURVE, [PUSH + "TIP, 3, 1.\n*CLOAD, AMPLITUDE=A\n99, 3, 1."], "another amplitude"),
        (CURVE, ["*BUCKLE\n1\n*CLOAD, AMPLITUDE=A\nTIP, 1, -1."], r"only after a step's \*STATIC"),
        (CURVE + ", 1.", ["*STATIC\n*CLOAD, AMPLITUDE=A\nTIP, 3, 1."], "pairs of time and factor"),
        (
            CURVE.replace("=A", "=A, TIME=TOTAL TIME"),
            ["*STATIC\n*CLOAD, AMPLITUDE=A\nTIP, 3, 1.", "*STATIC"],
            "TIME=TOTALTIME",
        ),
        ("*TRANSFORM, NSET=TIP, TYPE=C\n0, 9, 3, 1, 9, 3", ["*STATIC"], "a node on its axis"),
        ("*TRANSFORM, NSET=TIP\n1, 0, 0, 2, 0, 0", ["*STATIC"], "give no axes"),
        (BODY.replace("901", "99"), ["*STATIC"], "reference nodes that nothing else has"),
        (BODY.replace("902", "901"), ["*STATIC"], "reference nodes that nothing else has"),
        (BODY.replace("901", "ROOT"), ["*STATIC"], "9 nodes in ROOT"),
        (COUPLING.replace("=END", "=EMD"), ["*STATIC"], 'Did you mean "END"'),
        (COUPLING.replace("KINEMATIC", "DISTRIBUTING"), ["*STATIC"], "DISTRIBUTING is not supp"),
        (
            f"*ELEMENT, TYPE=SPRING1, ELSET=S\n99, 99\n*SPRING, ELSET=S\n2\n10.\n{SLANT}",
            ["*STATIC"],
            r"a node with a \*TRANSFORM",
        ),
        ("", [SPIN.replace("*STATIC", "*BUCKLE\n1")], "with CENTRIF"),
    ],
)
def test_what_is_unclear_is_refused(solve, model, steps, words):
    with pytest.raises(fea.InputError, match=words):
        solve(deck(model, steps))
