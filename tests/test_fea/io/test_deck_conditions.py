"""The loads, constraints and further elements of decks, against CalculiX and theory."""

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
    return text + "".join(f"*STEP\n{body}\n{output}\n*END STEP\n" for body in steps).replace(
        "\n,", ","
    )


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
SPREAD = COUPLING.replace("KINEMATIC", "DISTRIBUTING")
AXES = "*ORIENTATION, NAME=O\n1., 2., 0.5, -1., 1., 3.\n2, 25.\n"
CYLINDER = "*ORIENTATION, NAME=O, SYSTEM=CYLINDRICAL\n0., 5., 20., 50., 5., 20.\n"
ALONG_AXES = COUPLING.replace("NAME=C", "NAME=C, ORIENTATION=O")
MASS = "*ELEMENT, TYPE=MASS, ELSET=M\n77, 99\n*MASS, ELSET=M\n1.e-4"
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
    "a distributing coupling": (SPREAD + "1, 6", [PUSH + "901, 2, 100.\n901, 1, 70."]),
    "a distributed moment": (SPREAD + "1, 6", [PUSH + "901, 4, 900.\n901, 6, -3000."]),
    "a coupling along slanted axes": (
        AXES + ALONG_AXES + "1, 1\n3, 3",
        ["*STATIC\n*BOUNDARY\n901, 1, 2, 0.01\n901, 3, 3\n901, 4, 6, 0.001"],
    ),
    "a coupling round a cylinder": (
        CYLINDER + ALONG_AXES + "2, 2",
        ["*STATIC\n*BOUNDARY\n901, 1, 3\n901, 5, 6\n901, 4, 4, 0.001"],
    ),
    "a moment distributed about a slanted axis": (
        AXES + ALONG_AXES.replace("KINEMATIC", "DISTRIBUTING") + "5, 5",
        [PUSH + "901, 5, 900."],
    ),
    "a coupling by weights": (
        "*ELEMENT, TYPE=DCOUP3D, ELSET=D\n77, 901\n"
        "*DISTRIBUTING COUPLING, ELSET=D\nTIP, 1.\n50, 4.",
        [PUSH + "901, 2, 100."],
    ),
    "the weight of a point mass": (MASS, ["*STATIC\n*DLOAD\nM, GRAV, 9810., 0., 1., 0."]),
    "a support that stops where it is": (
        "",
        [PUSH + "TIP, 3, 25.", "*STATIC\n*BOUNDARY, FIXED\nTIP, 3, 3\n*CLOAD\n50, 3, -900."],
    ),
    "and stays there": (
        "",
        [
            PUSH + "TIP, 3, 25.",
            "*STATIC\n*BOUNDARY, FIXED\nTIP, 2, 3",
            "*STATIC\n*BOUNDARY\n45, 2, 2\n*CLOAD\n50, 3, -900.",
        ],
    ),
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


@pytest.mark.parametrize(
    ("model", "steps", "column", "share"),
    [
        (MASS, ["*FREQUENCY\n3"], 3, 1e-4),
        # CalculiX also counts the preload's small change of shape.
        ("", [PUSH + "TIP, 1, -800.", ", PERTURBATION\n*FREQUENCY\n2"], 3, 2e-3),
        (
            "",
            [PUSH + "TIP, 1, -800.", ", PERTURBATION\n*BUCKLE\n1\n*CLOAD\nTIP, 1, -900."],
            1,
            2e-3,
        ),
    ],
)
def test_calculix_finds_the_same_modes(solve, tmp_path, model, steps, column, share):
    values = solve(deck(model, steps)).values
    calculix.run(tmp_path / "deck.inp")
    assert values == approx(calculix.printed_modes(tmp_path / "deck.dat", column), share)


def test_a_preload_uses_up_its_share_of_the_buckling_load(solve):
    buckle = "*BUCKLE\n1\n*CLOAD\nTIP, 1, -1000."
    preloaded = solve(deck("", [PUSH + "TIP, 1, -800.", ", PERTURBATION\n" + buckle]))
    # The preload's strain of 4e-4 also softens the bar along its axis.
    assert preloaded.values[0] == approx(solve(deck("", [buckle])).values[0] - 0.8, 1e-3)


def test_a_support_that_stops_in_local_axes_moves_nothing(solve):
    first = PUSH + "TIP, 3, 25."
    stopped = solve(deck(SLANT, [first, "*STATIC\n*BOUNDARY, FIXED\nTIP, 2, 3"]))
    assert stopped.displacement == approx(solve(deck(SLANT, [first])).displacement)


def test_a_preload_past_buckling_is_an_error(solve):
    with pytest.raises(fea.SolveError, match="past its buckling load"):
        solve(deck("", [PUSH + "TIP, 1, -9000.", ", PERTURBATION\n*FREQUENCY\n1"]))


@pytest.mark.parametrize("kind", ["hex8i", "hex8r", "wedge6"])
def test_a_skewed_solid_is_calculixs(tmp_path, kind):
    # The two bricks of CalculiX 2.20 are right only as parallelepipeds.
    bent = kind == "wedge6"
    mesh = fea.grid(
        kind,
        (6, 3, 3),
        lambda u, v, w: (90 * u + 9 * v, 20 * v * (1 + bent * u * w) + 4 * w, 15 * w + 9 * u),
    )
    model = fea.Model(mesh, fea.Material(2e5, 0.3)).fix("u0").force("u1", (50, 100, -70))
    path = model.to_deck(tmp_path / "a.inp")
    assert calculix.largest_gap(fea.read_deck(path).solve()[0], calculix.run(path)["DISP"]) < 1e-4


def test_one_incompatible_brick_through_the_depth_bends_exactly():
    mesh = fea.grid("hex8i", (4, 1, 1), lambda u, v, w: (400 * u, 10 * v, 20 * w))
    result = fea.Model(mesh, fea.Material(2e5, 0.3)).support("u0").moment("u1", (0, 1e4, 0)).solve()
    assert result.von_mises == approx(1e4 / (10 * 20**2 / 6))


def with_a_block(gap, tie):
    """One brick on the bar's end, which overhangs it to one side."""
    square = ((0, 2), (20, 2), (20, 19), (0, 19))
    corners = ((100 + gap + x, y, z) for z, (x, y) in itertools.product((-2, 8), square))
    text = "*NODE, NSET=ALL\n" + "".join(numbers(n, *own) for n, own in enumerate(corners, 201))
    text += f"*ELEMENT, TYPE=C3D8, ELSET=BLOCK\n{numbers(50, *range(201, 209))}"
    text += "*SOLID SECTION, ELSET=BLOCK, MATERIAL=STEEL\n*SURFACE, NAME=BACK\n50, S6\n"
    return deck(f"{text}*TIE, NAME=T{tie}\nEND, BACK", [PUSH + "202, 3, 100.\n207, 2, 60."])


@pytest.mark.parametrize(
    ("gap", "tie"),
    [(0, ""), (0.5, ", POSITION TOLERANCE=0.8"), (0.5, ", POSITION TOLERANCE=0.8, ADJUST=NO")],
)
def test_a_tie_is_calculixs(solve, tmp_path, gap, tie):
    result = solve(with_a_block(gap, tie))
    calculix.run(tmp_path / "deck.inp")
    assert (
        calculix.largest_gap(result, calculix.printed_displacements(tmp_path / "deck.dat")) < 1e-4
    )


@pytest.mark.parametrize(("gap", "words"), [(0.5, "some solvers tie"), (9, "ties nothing")])
def test_a_tie_over_a_gap_needs_its_tolerance(solve, gap, words):
    with pytest.raises(fea.InputError, match=words):
        solve(with_a_block(gap, ""))


@pytest.mark.parametrize("condition", ["*CLOAD\n9001, 4, 5e4", "*BOUNDARY\n9001, 4, 4, 0.01"])
def test_a_coupling_over_many_faces_twists_a_bar(solve, tmp_path, condition):
    mesh = fea.grid("hex8i", (2, 16, 16), lambda u, v, w: (200 * u, 20 * v, 20 * w))
    model = fea.Model(mesh, fea.Material(2e5, 0)).fix("u0")
    text = model.to_deck(tmp_path / "a.inp").read_text().partition("*STEP")[0]
    text += "*NODE\n9001, 230, 10, 10\n*ELSET, ELSET=LAST, GENERATE\n257, 512\n*SURFACE, NAME=END\n"
    text += f"LAST, S4\n{SPREAD.replace('901', '9001')}*STEP\n*STATIC\n{condition}\n*END STEP\n"
    result = solve(text)
    turn, torque = result.field.motion[-1, 3], result.cut((100, 10, 10), (1, 0, 0)).moment[0]
    # Nodal weights and a linear traction differ only near the face.
    far, smooth = mesh.nodes[:, 0] < 150, model.moment("u1", (torque, 0, 0)).solve()
    assert result.displacement[:-1][far] == approx(
        smooth.displacement[far], abs=1e-4 * smooth.deflection().value
    )
    assert (torque, turn)["BOUNDARY" in condition] == approx(0.01 if "BOUND" in condition else 5e4)


def beam(kind, section, step):
    """1000 long along x, with the section's first axis along y. Its set lists numbers."""
    count = 3 if "32" in kind else 2
    text = "*NODE, NSET=ALL\n" + "".join(numbers(n + 1, 25 * n, 0, 0) for n in range(41))
    firsts = range(1, 41, count - 1)
    text += f"*ELEMENT, TYPE={kind}\n" + "".join(numbers(n, *range(n, n + count)) for n in firsts)
    text += "*ELSET, ELSET=B\n" + "".join(map(numbers, firsts))
    text += "*MATERIAL, NAME=M\n*ELASTIC\n2.e5, 0.3\n*DENSITY\n8.e-9\n"
    text += f"*BEAM SECTION, ELSET=B, MATERIAL=M, SECTION={section}\n0., 1., 0.\n"
    return text + f"*BOUNDARY\n1, 1, 6\n*STEP\n{step}\n*NODE PRINT, NSET=ALL\nU\n*END STEP\n"


@pytest.mark.parametrize(
    ("section", "moments"),
    [
        ("RECT\n30., 12.", (12 * 30**3 / 12, 30 * 12**3 / 12)),
        ("CIRC\n20., 20.", (np.pi * 20**4 / 64,) * 2),
        ("PIPE\n15., 2.", (np.pi * (15**4 - 13**4) / 4,) * 2),
        (
            "BOX\n30., 20., 2., 2., 2., 2.",
            ((20 * 30**3 - 16 * 26**3) / 12, (30 * 20**3 - 26 * 16**3) / 12),
        ),
    ],
)
def test_beams_bend_as_in_theory_and_in_calculix(solve, tmp_path, section, moments):
    for kind in ("B31", "B32R"):
        result = solve(beam(kind, section, PUSH + "41, 2, 10.\n41, 3, 10."))
        assert result.displacement[-1, 1:] == approx(1e10 / (3 * 2e5 * np.array(moments)), 5e-3)
    calculix.run(tmp_path / "deck.inp")
    assert (
        calculix.largest_gap(result, calculix.printed_displacements(tmp_path / "deck.dat")) < 0.02
    )


def test_a_round_bar_with_one_size_is_read_as_its_solver_would(solve, tmp_path):
    load = PUSH + "41, 2, 10."
    twice = solve(beam("B32", "CIRC\n20., 20.", load)).displacement
    text = beam("B32R", "CIRC\n20.", load)
    assert solve(text).displacement == approx(twice)
    calculix.run(tmp_path / "deck.inp")
    assert calculix.printed_displacements(tmp_path / "deck.dat")[41] == approx(
        twice[-1], 0.02, 1e-6
    )
    mesh, _, rest = beam("B32", "CIRC\n10.", load.replace("41", "I.41")).partition("*BOUNDARY\n")
    text = f"*PART, NAME=P\n{mesh}*END PART\n*ASSEMBLY, NAME=A\n*INSTANCE, NAME=I, PART=P\n"
    text += f"*END INSTANCE\n*END ASSEMBLY\n*BOUNDARY\nI.{rest}"
    assert solve(text).displacement == approx(twice)


def test_freecads_pipe(solve):
    text = beam("B32", "PIPE\n15., 2.", PUSH + "41, 2, 10.")
    general = solve(text.replace("BEAM SECTION", "BEAM GENERAL SECTION"))
    assert general.displacement == approx(solve(text).displacement)


def test_both_halves_of_a_quadratic_beam_have_weight(solve):
    result = solve(beam("B32", "RECT\n30., 12.", "*STATIC\n*DLOAD\nB, GRAV, 1.e4, 0., 0., 1."))
    assert result.applied.force[2] == approx(8e-9 * 360 * 1000 * 1e4)


@pytest.mark.parametrize(
    ("section", "words"),
    [
        ("CIRC\n20.", "a radius in Abaqus and a diameter in CalculiX"),
        ("BOX\n30., 20., 1., 2., 2., 2.", "unlike walls"),
        ("PIPE\n15., 16.", "more than its two walls"),
        ("RECT, OFFSET1=top\n30., 12.", "OFFSET1=TOP, which must be a number"),
    ],
)
def test_a_section_that_is_unclear_is_refused(solve, section, words):
    with pytest.raises(fea.InputError, match=words):
        solve(beam("B32", section, "*STATIC"))


def test_a_beams_offsets_are_calculixs(solve, tmp_path):
    """Two bars side by side on the same nodes, so that every node is a knot."""
    text = beam("B32R", "RECT, OFFSET1=0.5, OFFSET2=-1.5\n30., 12.", PUSH + "41, 1, 1000.")
    second = "*ELEMENT, TYPE=B32R, ELSET=C\n" + "".join(
        numbers(100 + n, n, n + 1, n + 2) for n in range(1, 41, 2)
    )
    second += "*BEAM SECTION, ELSET=C, MATERIAL=M, SECTION=RECT\n20., 10.\n0., 1., 0.\n*BOUNDARY"
    result = solve(text.replace("*BOUNDARY", second).replace("2.e5, 0.3", "2.e5, 0."))
    calculix.run(tmp_path / "deck.inp")
    theirs = calculix.printed_displacements(tmp_path / "deck.dat")[41]
    assert result.displacement[-1, 1:] == approx(theirs[1:], 0.02)


def test_a_moment_about_an_axis_that_is_not_coupled_is_refused(solve):
    spread = AXES + ALONG_AXES.replace("KINEMATIC", "DISTRIBUTING") + "5, 5"
    with pytest.raises(fea.InputError, match="an axis that it does not couple"):
        solve(deck(spread, [PUSH + "901, 4, 900."]))


def test_in_a_deck_from_abaqus_a_couplings_axes_do_not_turn_its_load(solve):
    spread = ALONG_AXES.replace("KINEMATIC", "DISTRIBUTING, WEIGHTING METHOD=UNIFORM")
    assert solve(deck(AXES + spread, [PUSH + "901, 2, 9."])).applied.force == approx([0, 9, 0])


def test_solve_says_that_hourglass_control_matters(command, tmp_path):
    (tmp_path / "a.inp").write_text(deck().replace("C3D8", "C3D8R"))
    assert "hourglass control" in command("solve", tmp_path / "a.inp", "--out", tmp_path)[1]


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
        (COUPLING.replace("*KINEMATIC", ""), ["*STATIC"], "must be followed by"),
        (
            f"*ELEMENT, TYPE=SPRING1, ELSET=S\n99, 99\n*SPRING, ELSET=S\n2\n10.\n{SLANT}",
            ["*STATIC"],
            r"a node with a \*TRANSFORM",
        ),
        (MASS.partition("*MASS")[0], ["*STATIC"], r"element 77 has no \*MASS"),
        ("", [SPIN, ", PERTURBATION\n*FREQUENCY\n1"], "a preload by pressure or spin"),
        ("", [PUSH + "TIP, 3, 900.", ", PERTURBATION\n*FREQUENCY\n1"], "not its new shape"),
        ("", [SPIN.replace("*STATIC", "*BUCKLE\n1")], "with CENTRIF"),
    ],
)
def test_what_is_unclear_is_refused(solve, model, steps, words):
    with pytest.raises(fea.InputError, match=words):
        solve(deck(model, steps))
