"""What was released keeps working. The files beside this one are frozen: add to them, and never edit them.

`format_1` holds rule sets and cases as they were released, with their results. Change a result only to correct one
that was wrong. `interface.json` holds the public names, arguments, flags and routes.
"""

import argparse
import dataclasses
import inspect
import json
from functools import cache
from pathlib import Path
from types import ModuleType

import pytest

import vigente
from vigente import cli

FROZEN = Path(__file__).parent / "format_1"
RESULTS = json.loads((FROZEN / "results.json").read_text(encoding="utf-8"))
RELEASED = json.loads((FROZEN.parent / "interface.json").read_text(encoding="utf-8"))


@cache
def frozen_rules(subject):
    return vigente.load(FROZEN / subject / "rules")


def figures_of(case, rules):
    result = rules.run(FROZEN / case).to_json()
    keys = ("name", "index", "from", "to", "amount", "value", "unit")
    figures = [*result["lines"], *result["values"], *result["facts"]]
    assert result["differences"] == []
    return [" ".join(str(figure[key]) for key in keys if key in figure) for figure in figures] + [result["total"]]


@pytest.mark.parametrize("case", RESULTS)
def test_a_frozen_case_gives_the_same_under_its_frozen_rules(case):
    assert figures_of(case, frozen_rules(case.partition("/")[0])) == RESULTS[case]


@pytest.mark.parametrize("case", [case for case in RESULTS if case.startswith("electricity/")])
def test_a_frozen_case_still_runs_under_the_built_in_rules(case):
    assert vigente.load().run(FROZEN / case).differences == ()


@pytest.mark.parametrize("subject", ["electricity", "water"])
def test_the_frozen_examples_pass(subject):
    results = frozen_rules(subject).test()
    assert results and [result.title for result in results if result.problems] == []


def arguments_of(function):
    """A keyword's place does not matter; that of any other argument does."""
    for position, argument in enumerate(inspect.signature(function).parameters.values()):
        place = "keyword" if argument.kind is argument.KEYWORD_ONLY else position
        default = "required" if argument.default is argument.empty else repr(argument.default)
        yield f"({argument.name}: {place}, {default})"


def python_interface():
    for name in vigente.__all__:
        thing = getattr(vigente, name)
        assert not isinstance(thing, ModuleType), "a subpackage hides this name"
        yield name
        if inspect.isfunction(thing) or thing in (vigente.Side, vigente.Supplies):
            yield from (name + argument for argument in arguments_of(thing))
        if inspect.isclass(thing):
            fields = [field.name for field in dataclasses.fields(thing)] if dataclasses.is_dataclass(thing) else []
            ours = [vars(base) for base in reversed(thing.__mro__) if base.__module__.startswith("vigente")]
            members = dict.fromkeys(fields) | {member: found for base in ours for member, found in base.items()}
            for member in (member for member in members if not member.startswith("_")):
                yield f"{name}.{member}"
                if inspect.isfunction(members[member]):
                    yield from (f"{name}.{member}{argument}" for argument in arguments_of(members[member]))


def command_interface():
    for command in cli.COMMANDS:
        (commands,) = (a for a in cli._parser([command])._actions if isinstance(a, argparse._SubParsersAction))
        for action in commands.choices[command]._actions:
            for flag in action.option_strings or [action.metavar]:
                yield f"{command} {flag}" + (" required" if action.required else "")
                yield from (f"{command} {flag} {choice}" for choice in action.choices or ())


def route_interface():
    pytest.importorskip("fastapi")
    from vigente.web.app import create_app
    from vigente.web.workspace import Workspace

    for path, methods in create_app(Workspace(FROZEN / "water" / "rules", []), "en").openapi()["paths"].items():
        for method, route in methods.items():
            yield f"{method} {path}"
            for taken in route.get("parameters", ()):
                yield f"{method} {path} {taken['name']}" + (" required" if taken.get("required") else "")


def input_interface():
    rules = vigente.load()
    return [*rules.calculations, *rules._program.inputs]


INTERFACES = {
    "python": python_interface,
    "commands": command_interface,
    "routes": route_interface,
    "cases": input_interface,
}


@pytest.mark.parametrize("part", INTERFACES)
def test_the_interface_is_the_recorded_one(part):
    present, released = set(INTERFACES[part]()), set(RELEASED[part])
    assert released - present == set(), "this was released, and must stay"
    # New norms bring new inputs, with no change to any code or test.
    assert part == "cases" or present - released == set(), (
        "if this is meant to be public for good, add it to interface.json"
    )
