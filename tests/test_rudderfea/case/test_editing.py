"""What helps while a case file is written: its JSON Schema, and all its faults in one round."""

import json
import runpy
from pathlib import Path

import jsonschema
import pytest

import rudderfea as rf
from rudderfea.case import documents

from cases import FOLDER, RAM, case

SCHEMA = json.loads(documents.JSON_SCHEMA.read_text("utf-8"))


def test_the_published_schema_is_current(command, tmp_path):
    script = runpy.run_path(
        str(Path(__file__).parents[3] / "docs" / "scripts" / "case_reference.py")
    )
    assert command("example", "--schema", "--out", tmp_path / "case.json")[0] == 0
    assert (tmp_path / "case.json").read_text("utf-8") == script["json_schema"]()
    jsonschema.Draft7Validator.check_schema(SCHEMA)


@pytest.mark.parametrize(
    "path", [*documents.examples().values(), *sorted(FOLDER.glob("*.toml"))], ids=lambda p: p.stem
)
def test_the_schema_accepts_every_sound_file(path):
    jsonschema.validate(documents.read(path), SCHEMA)


def test_the_schema_accepts_stored_inputs():
    for loaded in (
        case("trunk-spade", RAM),
        case("tanker"),
        case("spade-at-sea"),
        case("tuna-seiner"),
    ):
        jsonschema.validate(loaded.inputs, SCHEMA)


@pytest.mark.parametrize(
    "key", ["blade.platting", "stock.neck_bearing.lenght", "rudders.port.blade.spam"]
)
def test_the_schema_refuses_a_misspelt_key(key):
    with pytest.raises(jsonschema.ValidationError, match=key.rpartition(".")[2]):
        jsonschema.validate(documents.changed({}, {key: 1}), SCHEMA)


def test_every_key_has_its_help_and_a_choice_its_words():
    tables = SCHEMA, *SCHEMA["definitions"].values()
    assert all(
        len(key["description"]) > 10 for table in tables for key in table["properties"].values()
    )
    keys = SCHEMA["definitions"]["ship.Rudder"]["properties"]
    assert "semi-spade" in keys["arrangement"]["anyOf"][0]["enum"]
    assert keys["corrosion_addition"]["description"].endswith("Unit: mm.")


def faults(changes, name="semi-spade"):
    with pytest.raises(rf.InputError) as refusal:
        case(name, changes)
    return [fault.split()[0].rstrip(":") for fault in refusal.value.faults]


STEEL_AND_FIT = {"horn.material": "Grade Z", "stock.upper_bearing.z": 700}


@pytest.mark.parametrize(
    ("changes", "first"),
    [
        ({"blade.plating": None, "blade.platting": 16}, {"blade.plating", "blade.platting"}),
        ({"blade.colour": "red"}, {"blade.colour"}),
        ({"ship.draught": "deep"}, {"ship.draught"}),
        ({"mesh.size": -5, "format": 7}, {"mesh.size", "format"}),
    ],
)
def test_faults_of_keys_steels_and_fit_come_in_one_round(changes, first):
    assert set(faults(changes | STEEL_AND_FIT)) == first | set(STEEL_AND_FIT)


def test_a_fit_that_hangs_on_a_faulty_size_waits_and_the_steels_do_not():
    assert faults({"stock.diameter": "thick"} | STEEL_AND_FIT) == [
        "stock.diameter",
        "horn.material",
    ]
    assert faults({"blade.plating": 400, "horn.material": "Grade Z"})[-1] == "horn.material"
    assert faults({"blade.mainpiece": 100, "horn.material": "Grade Z"})[-1] == "horn.material"


def test_a_stand_in_brings_no_fault_of_its_own():
    assert faults({"propeller.rpm": "fast"}, "spade-at-sea") == ["propeller.rpm"]
    assert faults(
        {
            "blade.horizontal_webs": None,
            "blade.horizontal_web": {"at": [480, 1000, 1450, 2100], "thickness": 12},
        }
    ) == ["blade.horizontal_web"]
