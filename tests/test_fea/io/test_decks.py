import json

import numpy as np
import pytest
import pyvista
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import fea

import calculix
from helpers import STEEL, bar, outside, renamed, sheet

# A unit cube on rollers with E = 1000 and ν = 0, so that a stress of 10 stretches it by 0.01.
CUBE = """*NODE, NSET=ALL
10, 0, 0, 0
20, 1, 0, 0
30, 1, 1, 0
40, 0, 1, 0
50, 0, 0, 1
60, 1, 0, 1
70, 1, 1, 1
85, 0, 1, 1
*ELEMENT, TYPE=C3D8, ELSET=CUBE
7, 10, 20, 30, 40, 50, 60, 70, 85
*NSET, NSET=BASE, GENERATE
10, 40, 10
*NSET, NSET=TOP
50, 60, 70, 85
*SURFACE, NAME=LID
CUBE, S2
*MATERIAL, NAME=M
*ELASTIC
1000, 0
*DENSITY
2
*SOLID SECTION, ELSET=CUBE, MATERIAL=M
*BOUNDARY
BASE, 1, 3
"""


def step(body):
    return f"*STEP\n*STATIC\n{body}\n*END STEP\n"


PULL = step("*CLOAD\nTOP, 3, 2.5")


@pytest.fixture
def write(tmp_path):
    def save(text, name="deck.inp"):
        (tmp_path / name).write_text(text)
        return tmp_path / name

    return save


def lifts(path):
    return [result.probe((0.5, 0.5, 1)).displacement[2] for result in fea.read_deck(path).solve()]


@pytest.mark.parametrize("name", ["achtel2", "achtelg", "beam10p", "beam20p", "beam8p", "beamd"])
def test_calculix_test_decks(name):
    (result,) = fea.read_deck(outside(f"calculix/{name}.inp")).solve()
    reference = calculix.printed_displacements(outside(f"calculix/{name}.dat.ref"))
    assert calculix.largest_gap(result, reference) < 1e-5


def test_a_deck_as_people_write_it(write):
    write(
        CUBE[CUBE.index("\n") : CUBE.index("*ELEMENT")].replace("1, 1, 1", "1.d0,\t1.D+0 , .1e1,"),
        "my nodes.inp",
    )
    rest = (
        CUBE[CUBE.index("*NSET") :]
        .lower()
        .replace("*solid section, elset=cube,", "* Solid  Section , Elset = Cube,\n")
    )
    head = '*Heading\nA title, with commas\n*Node\n** a comment\n*include, input="my nodes.inp"\n'
    head += "*element,type=c3d8\n 7, 10,20,30,\n**\n40,50,60,\n70,85\n"
    head += "*elset,elset=one\n7,\n*elset,elset=cube\none,7\n"
    sets = "*nset,nset=half\n50\n*nset,nset=half\n60,50\n*nset,nset=lid\nhalf,70,85\n"
    load = "*step,inc=10\n*static,solver=spooles\n1.,1.\n*cload\nlid,3,2.5\n"
    load += "*node print,nset=lid\nu\n*end step"
    assert lifts(write((head + rest + sets + load).replace("\n", "\r\n"))) == approx([0.01])


STEPS = [
    ("*CLOAD\nTOP, 3, 1.5\nTOP, 3, 1", 0.01),
    ("*DLOAD\nCUBE, P2, -10", 0.02),
    ("*CLOAD\nTOP, 3, 5", 0.03),
    ("*CLOAD, OP=NEW\n*DLOAD, OP=NEW\nCUBE, GRAV, 5, 0, 0, 1", 0.005),
    ("*DLOAD\nCUBE, GRAV, 10, 0, 0, 1", 0.01),
    ("*DSLOAD\nLID, P, 30", -0.02),
    ("*BOUNDARY\nTOP, 3, 3, 0.125", 0.125),
    ("*BOUNDARY, OP=NEW\nBASE, 1, 3", -0.02),
]


def test_loads_add_within_a_step_and_are_replaced_by_the_next(write):
    assert lifts(write(CUBE + "".join(step(body) for body, _ in STEPS))) == approx(
        [lift for _, lift in STEPS]
    )


@pytest.mark.parametrize("count", [3, 5, 6, 8])
def test_calculix_reads_the_steps_alike(write, count):
    deck = write(CUBE + "".join(step(f"{body}\n*NODE FILE\nU") for body, _ in STEPS[:count]))
    assert calculix.run(deck)["DISP"][70][2] == approx(STEPS[count - 1][1])


def test_chained_equations_and_a_spring_on_a_bare_node(write):
    links = "".join(
        f"*EQUATION\n2\n{a}, 3, 1., {b}, 3, -1.\n"
        for a, b in ((50, 60), (70, 85), (60, 70), (85, 99))
    )
    spring = (
        "*NODE\n99, 0, 0, 2\n*ELEMENT, TYPE=SPRING1, ELSET=S\n8, 99\n*SPRING, ELSET=S\n3\n3000.\n"
    )
    assert lifts(write(CUBE + spring + links + step("*CLOAD\n50, 3, 40."))) == approx([0.01])


@pytest.mark.parametrize("kind", ["quad4", "tri3"])
@pytest.mark.parametrize(
    "load", ["*DLOAD\nALL, P, 0.01", "*DSLOAD\nUP, P, 0.01", "*DSLOAD\nDOWN, P, 0.01"]
)
def test_a_pressure_on_a_shell_has_the_sign_that_calculix_gives_it(write, tmp_path, kind, load):
    model = (
        fea.Model(sheet(kind, (8, 2), 200), {"all": fea.Plate(STEEL, 10)})
        .fix("u0", "x y z")
        .fix("u1", "z")
    )
    text = model.to_deck(tmp_path / "deck.inp").read_text()
    surfaces = "*SURFACE, NAME=UP\nALL, SPOS\n*SURFACE, NAME=DOWN\nALL, SNEG\n*STEP"
    deck = write(text.replace("*STEP", surfaces).replace("*CLOAD, OP=NEW", load))
    (result,) = fea.read_deck(deck).solve()
    theirs = sum(motion[2] for motion in calculix.run(deck)["DISP"].values())
    assert abs(result.applied.force[2]) == approx(200)
    assert np.sign(theirs) == np.sign(result.applied.force[2])


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("*DENSITY", "*PLASTIC", r"line 21: \*PLASTIC is not supported"),
        ("*STEP", "*STEP, NLGEOM", "line 26: .*NLGEOM"),
        ("*STATIC", "*STATIC, STABILIZE", "STABILIZE"),
        ("*STATIC", "*HEAT TRANSFER", "line 27: .*HEAT TRANSFER"),
        ("*CLOAD", "*CLOAD, AMPLITUDE=A", "AMPLITUDE=A"),
        ("*CLOAD\nTOP, 3", "*DLOAD\nCUBE, NEWTON", "line 29: .*NEWTON"),
        ("C3D8,", "CAX8,", "TYPE=CAX8"),
        ("*ELASTIC", "*ELASTIC, TYPE=ORTHO", "TYPE=ORTHO"),
        ("1000, 0", "1000, 0, -20\n900, 0, 400", "only constants"),
        ("1000, 0", "1000, 0.5", "line 20: Poisson"),
        ("70, 85\n*NSET, NSET=BASE", "70, 86\n*NSET, NSET=BASE", "node 86, which is not defined"),
        ("TOP, 3", "TOPP, 3", 'Did you mean "TOP"'),
        ("2.5", "nan", "line 29: entry 3"),
        ("2.5", "1e300", "line 29: entry 3.*too large"),
        ("*END STEP", "", "cut short"),
        ("*BOUNDARY", "*INCLUDE, INPUT=deck.inp\n*BOUNDARY", "already being read"),
        ("TOP, 3", "TOP, 4", "no element there carries"),
    ],
)
def test_what_would_change_the_physics_is_refused(write, old, new, words):
    with pytest.raises(fea.InputError, match=words):
        fea.read_deck(write((CUBE + PULL).replace(old, new))).solve()


@settings(max_examples=300)
@given(st.integers(0, len(CUBE + PULL)), st.integers(0, 12), st.text('*,=.-09EdS \n"é', max_size=4))
def test_a_damaged_deck_is_solved_or_refused_but_never_crashes(
    tmp_path_factory, start, length, noise
):
    path = tmp_path_factory.getbasetemp() / "damaged.inp"
    path.write_text((CUBE + PULL)[:start] + noise + (CUBE + PULL)[start + length :], "utf-8")
    try:
        results = fea.read_deck(path).solve(solver="scipy")
    except (fea.InputError, fea.SolveError) as error:
        assert len(str(error)) > 20
    else:
        assert np.isfinite(results[-1].von_mises).all()


def test_a_written_deck_gives_the_same_answer_in_both_solvers(tmp_path):
    mesh = bar("tet10", (4, 2, 2)) + renamed(bar("hex20", (4, 2, 2), start=1000), "*b, ")
    model = fea.Model(mesh, STEEL).displace("u0", x=0.1, y=0, z=0).couple("u1", "*b, u0")
    model = model.spring("*b, u1", y=50.0, rx=1e8).constrain([(200, "z", 1), (210, "z", -2)], 0.01)
    model = model.pressure("w1", 0.01).force("*b, u1", (0, 300, 0)).moment("*b, u1", (1e5, 0, 0))
    deck, result = model.to_deck(tmp_path / "both.inp"), model.solve()
    assert calculix.largest_gap(result, calculix.run(deck)["DISP"]) < 1e-4
    (again,) = fea.read_deck(deck).solve()
    assert again.displacement[: len(mesh.nodes)] == approx(result.displacement, abs=1e-6)


def test_the_solve_command(write, command, tmp_path):
    status, _, _ = command("solve", write(CUBE + step("") + PULL), "--out", tmp_path / "out")
    grid = pyvista.read(tmp_path / "out" / "deck.vtu")
    assert status == 0
    assert grid["node_id"][grid["displacement"][:, 2] > 0.00999].tolist() == [50, 60, 70, 85]
    values = json.loads((tmp_path / "out" / "results.json").read_text())["values"]
    assert values["step.2.peak_stress"]["value"] == approx(10)
    assert (
        command("solve", write(CUBE.replace("BASE, 1, 3", "BASE, 3") + PULL), "--out", tmp_path)[0]
        == 3
    )


@pytest.mark.parametrize(
    ("body", "lift"),
    [
        ("*CLOAD\nTOP, 1, 0\n*CLOAD, OP=NEW\nTOP, 2, 0", 0.02),
        ("*DLOAD\nCUBE, P3, 0\n*DLOAD, OP=NEW\nCUBE, P4, 0", 0.02),
        ("*BOUNDARY\n50, 1\n*BOUNDARY, OP=NEW\n50, 2", 0.02),
    ],
)
def test_op_new_counts_on_a_steps_first_card_alone(write, body, lift):
    loaded = step("*CLOAD\nTOP, 3, 2.5\n*DLOAD\nCUBE, P2, -10")
    deck = write(CUBE + loaded + step(f"{body}\n*NODE FILE\nU"))
    assert lifts(deck)[1] == approx(lift)
    assert calculix.run(deck)["DISP"][70][2] == approx(lift)


def test_new_surface_loads_end_the_weight_too(write):
    weighed = step("*DLOAD\nCUBE, GRAV, 5, 0, 0, 1")
    deck = write(CUBE + weighed + step("*DSLOAD, OP=NEW\nLID, P, 30\n*NODE FILE\nU"))
    assert lifts(deck)[1] == approx(-0.03)
    assert calculix.run(deck)["DISP"][70][2] == approx(-0.03)


def test_a_range_keeps_those_of_the_lowest_frequencies_that_lie_in_it(write):
    def frequencies(line):
        return fea.read_deck(write(f"{CUBE}*STEP\n*FREQUENCY\n{line}\n*END STEP\n")).solve()[0]

    # One mode stretches the cube: ω² = 3 E/ρ with a consistent mass.
    every, axial = frequencies("8").values, np.sqrt(3 * 1000 / 2) / (2 * np.pi)
    kept = frequencies(f"8, {0.999 * axial}, {1.001 * axial}")
    assert kept.values == approx(every[np.isclose(every, axial)])
    assert kept.values.size
    assert frequencies(f"8, , {0.999 * axial}").values == approx(every[every < 0.999 * axial])
    for line, words in (("2, 1e6", "none is in the range"), ("2, , , 1e-5", "scales the mass")):
        with pytest.raises(fea.InputError, match=words):
            frequencies(line)
