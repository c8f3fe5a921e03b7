"""The public interface as data: names, arguments, commands and case keys.

It uses nothing but the public names, so it can describe any release.
"""

import ast
import dataclasses
import functools
import importlib
import inspect
import re
import sys
import textwrap
import typing

import typer

import rudderfea as rf
from rudderfea import cli

PACKAGES = ("fea", "geometry", "loads", "validation", "rudderfea")


def exported():
    """The dotted names in the packages' `__all__`."""
    modules = map(importlib.import_module, PACKAGES)
    return [f"{module.__name__}.{name}" for module in modules for name in module.__all__]


def imported_by(pages):
    """The dotted names that some pages import from inside our packages."""
    pattern = rf"from ((?:{'|'.join(PACKAGES)})[\w.]*) import ([\w, ]+)"
    found = [match for page in pages for match in re.findall(pattern, page.read_text("utf-8"))]
    return sorted(
        {f"{module}.{name.strip()}" for module, names in found for name in names.split(",")}
    )


def resolve(path):
    """The path "fea.Model" is that class, and "fea.Model>plot" is what its `plot` returns."""
    dotted, *methods = path.split(">")
    module, _, name = dotted.rpartition(".")
    found = getattr(importlib.import_module(module), name)
    for method in methods:
        found = returned_by(getattr(found, method) if method else found)
    return found


def is_ours(item):
    return getattr(item, "__module__", "").partition(".")[0] in PACKAGES


def returned_by(function):
    """The class of ours that a function's annotation says it returns, if there is one."""
    annotation = getattr(function, "__annotations__", {}).get("return", "")
    # An annotation may name a class that its module imports for the type checker alone.
    names = {"Picture": importlib.import_module("fea.plot").Picture}
    names |= vars(sys.modules[function.__module__])
    classes = [names.get(word) for word in re.findall(r"\w+", str(annotation))]
    classes += [annotation, *typing.get_args(annotation)]
    return next((found for found in classes if inspect.isclass(found) and is_ours(found)), None)


def members(cls):
    """A class's public methods, properties and attributes by name. An attribute is None."""
    found = {}
    for base in filter(is_ours, reversed(cls.__mro__)):
        found |= dict.fromkeys(vars(base).get("__annotations__", {}))
        if "__init__" in vars(base) and not dataclasses.is_dataclass(base):
            tree = ast.parse(textwrap.dedent(inspect.getsource(base.__init__)))
            stored = (n for n in ast.walk(tree) if isinstance(n, ast.Attribute))
            found |= dict.fromkeys(n.attr for n in stored if isinstance(n.ctx, ast.Store))
        for name, member in vars(base).items():
            is_property = isinstance(member, property | functools.cached_property)
            is_method = inspect.isfunction(getattr(member, "__func__", member))
            found[name] = member if is_property else getattr(cls, name) if is_method else None
    return {name: member for name, member in found.items() if name[0] != "_"}


def arguments(function):
    """Each as "name", "name=default", "*name" for one that must be named, or "**name"."""
    marks = {"KEYWORD_ONLY": "*", "VAR_KEYWORD": "**"}
    listed = []
    for name, parameter in inspect.signature(function).parameters.items():
        default = re.sub(r"(?s)^<.*|^(\w+)\(.*", r"\1…", repr(parameter.default))
        given = "" if parameter.default is parameter.empty else f"={default}"
        if name[0] != "_" and name != "self":
            listed.append(marks.get(parameter.kind.name, "") + name + given)
    return listed


def reachable(paths):
    """The objects at some paths, and the classes that their functions and methods return."""
    found = {path: resolve(path) for path in paths}
    waiting = list(found.items())
    for path, item in waiting:
        functions = members(item) if inspect.isclass(item) else {"": item}
        for name, function in functions.items():
            result = returned_by(function) if inspect.isfunction(function) else None
            if result and not any(result is other for other in found.values()):
                found[f"{path}>{name}"] = result
                waiting.append((f"{path}>{name}", result))
    return found


def described(item, is_built_by_users):
    """The arguments of a function under "", or of each member of a class under its name."""
    if not inspect.isclass(item):
        return {"": arguments(item)} if callable(item) else {}
    found = {"": arguments(item)} if is_built_by_users and not issubclass(item, Exception) else {}
    for name, member in members(item).items():
        found[name] = arguments(member) if callable(member) else None
    return found


def commands():
    """For each command, its arguments and flags with their defaults."""
    return {
        name: {
            flag: "needed" if parameter.required else str(parameter.default)
            for parameter in command.params
            for flag in (*parameter.opts, *parameter.secondary_opts)
        }
        for name, command in typer.main.get_command(cli.app).commands.items()
    }


def case_keys(table=None, prefix=""):
    """For each dotted key of a case file, whether it is needed."""
    table, keys = table or type(rf.load_case("trawler").spec), {}
    for name, field in table.model_fields.items():
        keys[prefix + name] = field.is_required()
        annotations = [field.annotation]
        for annotation in annotations:
            annotations += typing.get_args(annotation)
            if inspect.isclass(annotation) and hasattr(annotation, "model_fields"):
                keys |= case_keys(annotation, f"{prefix}{name}.")
    return keys
