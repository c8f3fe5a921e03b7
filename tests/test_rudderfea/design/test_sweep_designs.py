"""Designs as people type them and spreadsheets save them."""

import pytest

import rudderfea as rf
from rudderfea.design.sweeps.designs import from_options
from rudderfea.design.sweeps.spreadsheet import from_csv

DESIGNS = [
    {"blade.plating": 9.525, "ship.speed_ahead": "10.5 kn", "blade.horizontal_webs.count": 5},
    {"blade.plating": 11, "blade.horizontal_webs.count": 7},
]
KEYS = "blade.plating;ship.speed_ahead;blade.horizontal_webs.count"


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "designs.csv").write_bytes(text.encode(encoding))
    return from_csv(tmp_path / "designs.csv")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        KEYS.replace(";", ",") + "\n9.525,10.5 kn,5\n11,,7",
        KEYS.replace(";", ",") + '\n"9,525","10,5 kn",5\n11,,7',
        KEYS.replace(";", "\t") + "\n9,525\t10,5 kn\t5\n11\t\t7",
        KEYS + "\r\n9,525;10,5 kn;5\r\n11,00;;7,0\r\n;;\r\n",
        KEYS.title() + "\n9.525;10.5 kn;5\n11;;7",
        f"sep=;\nDiseños del timón;;\n\n{KEYS};\n 9,525 ; 10,5 kn ;5;\n\n11;;7;",
        KEYS.replace("ahead", "ahead [kn]") + "\n9,525;10,5;5\n11;;7",
        KEYS + "\n;[kn];-\n9,525;10,5;5\n11;;7",
        KEYS + "\n9,525;10,5 kn;5\n11;;7\n;;\nTotal:;10,5;12",
    ],
)
def test_every_spreadsheet_gives_the_same_designs(text, encoding, tmp_path):
    designs = read(tmp_path, text, encoding)
    assert designs == DESIGNS
    assert all(type(design["blade.horizontal_webs.count"]) is int for design in designs)


def test_one_column_may_have_decimal_commas(tmp_path):
    assert read(tmp_path, "blade.plating\n9,5\n8") == [{"blade.plating": t} for t in (9.5, 8)]


@pytest.mark.parametrize("space", [" ", "\xa0", "\u202f", "'"])
def test_thousands_may_stand_apart(space, tmp_path):
    text = "blade.span;loads.ahead.force\n3 880;1 140 500,5 N".replace(" ", space, 3)
    assert read(tmp_path, text) == [{"blade.span": 3880, "loads.ahead.force": "1140500.5 N"}]


def test_remarks_go_into_the_table_and_a_total_is_no_design(tmp_path):
    (tmp_path / "designs.csv").write_text(
        'Name,blade.span,Remarks,# by\n,m,,\nA,2.1,"first, 1,5 ton",JS\nB,2.05,,\nTOTAL,4.15,,\n'
    )
    said = []
    frame = rf.sweep(
        "trawler", designs=tmp_path / "designs.csv", rules_only=True, progress=said.append
    )
    assert frame["name"].tolist() == ["A", "B"]
    assert frame["remarks"][0] == "first, 1,5 ton; JS"
    assert frame["rule.area"][0] / frame["rule.area"][1] == pytest.approx(2.1 / 2.05)
    assert "Line 5 of designs.csv sums up the others, and is no design" in said


def test_a_stored_case_in_tons_opens_and_fails_until_it_says_which():
    case = rf.load_case("spade-at-sea")
    doubtful, clear = (
        case.replace({"loads.motion.blade_mass": f"9 {ton}"}) for ton in ("ton", "t")
    )
    assert "Which is meant?" in rf.check(doubtful).checks["case.doubtful_input_count"].working
    assert not rf.check(doubtful).checks["case.doubtful_input_count"].passed
    assert "case.doubtful_input_count" not in rf.check(clear).checks
    frame = rf.sweep(doubtful, {"name": ["A"]}, rules_only=True)
    assert "case.doubtful_input_count" in frame["reason"][0]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("blade.plating;loads.ahead.force\n9,5;140.000", "line 2, loads.ahead.force.*could mean"),
        ('blade.plating,blade.span\n9.5,"3,880"', "3.880 or 3880"),
        ("blade.plating,blade.span\n9,5,3880", 'line 2: "3880" is under no heading'),
        ("blade.plating;blade.plating\n8;9", "two columns"),
        ("blade.plating;blade.spam\n8;9", 'line 1.*Did you mean "span"'),
        ('blade.plating;name\n8;"a\n9;b', "stray quote"),
        ("blade.vertical_webs.at;name\n[400, 800;a", "cannot be read"),
        ("blade.plating\n\n", "no design"),
        ("blade.plating;steel\n8;AH36", 'steel is not a known key.*head it "# steel"'),
        ("blade.span [m]\nmm\n3880", "has the units m and mm"),
        ("loads.motion.blade_mass\n2 ton", "line 2.*Which is meant.*long_ton"),
        ("loads.ahead.force\ntons\n14", "line 3.*Which is meant"),
        ("8;9\n10;11", "no heading"),
    ],
)
def test_a_doubtful_file_is_refused_with_its_place(text, words, tmp_path):
    with pytest.raises(rf.InputError, match=words):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ("8, 9.5,3/8 in", [8, 9.5, "3/8 in"]),
        ("8;9,5", [8, 9.5]),
        ("[400,800],[300, 600, 900]", [[400, 800], [300, 600, 900]]),
        ("true,FALSE", [True, False]),
        ("NACA 0015,1:15", ["NACA 0015", "1:15"]),
    ],
)
def test_the_values_of_vary(values, expected):
    assert from_options([f"key={values}"]) == {"key": expected}


@pytest.mark.parametrize("options", [["a"], ["a="], ["=1"], ["a=1,,2"], ["a=1", "a=2"]])
def test_a_bad_vary_is_refused(options):
    with pytest.raises(rf.InputError, match="--vary"):
        from_options(options)
