"""Every public name explains itself and its arguments, and its examples run."""

import doctest
import inspect
import re
from pathlib import Path

import pytest

import fea
import geometry
import loads
import rudderfea as rf
import validation

import interface

PAGES = sorted((Path(__file__).parents[1] / "docs").glob("*.md"))
BUILT_BY_USERS = [*interface.exported(), *interface.imported_by(PAGES)]
PUBLIC = {
    path: item for path, item in interface.reachable(BUILT_BY_USERS).items() if callable(item)
}


def documented(path):
    """The name, docstring and arguments of an object and of each of its methods and properties."""
    item = PUBLIC[path]
    described = interface.described(item, path in BUILT_BY_USERS)
    yield path, item.__doc__, described.get("", [])
    for name, member in interface.members(item).items() if inspect.isclass(item) else ():
        if member:
            texts = (getattr(getattr(base, name, None), "__doc__", None) for base in item.__mro__)
            text = next((text for text in texts if text and text != None.__doc__), None)
            yield name, text, described[name] or []


@pytest.mark.parametrize("path", PUBLIC)
def test_a_docstring_describes_each_argument(path):
    for name, text, arguments in documented(path):
        # A dataclass without a docstring is given its signature as one.
        assert text and not re.match(r"\w+\(", text), name
        section = re.search(r"Parameters\n-+\n(.*?)(\n\n|\Z)", inspect.cleandoc(text), re.S)
        heads = re.findall(r"^\S.*", section[1], re.M) if section else []
        listed = [word.lstrip("*") for head in heads for word in head.split(", ")]
        assert sorted(listed) == sorted(re.search(r"\w+", a)[0] for a in arguments), name
        assert "**options" not in arguments, name


EXAMPLES = {
    f"{path} {name}".removesuffix(f" {path}"): text
    for path in PUBLIC
    for name, text, _ in documented(path)
    if ">>>" in (text or "")
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_prints_what_it_shows(name):
    names = {"fea": fea, "geometry": geometry, "loads": loads, "rf": rf, "validation": validation}
    example = doctest.DocTestParser().get_doctest(EXAMPLES[name], names, name, None, 0)
    failed, tried = doctest.DocTestRunner().run(example)
    assert tried and not failed
