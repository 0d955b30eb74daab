"""Chains the passes that turn the texts of a rule set into a program and a list of problems."""

import re
from collections.abc import Callable, Iterable
from functools import partial

from vigente.base.problems import Label, Problem, VigenteError, refusal
from vigente.base.text import say
from vigente.checking.calculations import lower_calculation, lower_example
from vigente.checking.consistency import check_dependencies, check_versions
from vigente.checking.declarations import DECLARING, add_members, declare, give_type, require_known_parts
from vigente.checking.idle import idle_clauses, unused_statements
from vigente.checking.manifest import read_manifest, read_translations
from vigente.checking.placement import Placed, placed_statements, register_norm
from vigente.checking.scope import BROKEN, Catalogue
from vigente.checking.wordings import word_change, word_declaration, word_ending, word_members
from vigente.core.checked import Checked, RuleTexts
from vigente.core.program import BILL_KINDS, Calculation, Definition, Program
from vigente.syntax.parser import parse_norm


def check_rules(texts: RuleTexts) -> Checked:
    try:
        catalogue = Catalogue(read_manifest(texts.manifest, *texts.extensions))
    except VigenteError as error:
        return Checked(None, (), error.problems)
    statements = _place(catalogue, texts)

    def of_kind(*kinds: str) -> list[Placed]:
        return [placed for placed in statements if placed.statement.kind in kinds]

    _word(catalogue, _declare(catalogue, of_kind(*DECLARING), of_kind("extend")), of_kind("set", "replace", "override"))
    for placed in of_kind("repeal", "prolong"):
        if not placed.statement.damaged:
            with catalogue.reporting():
                word_ending(placed)
    calculations = _calculations(catalogue, of_kind("calculation"))
    examples = []
    for placed in of_kind("example"):
        if placed.statement.find("label"):
            with catalogue.reporting():
                examples.append(lower_example(placed, calculations))
    translations: dict[str, dict[str, str]] = {}
    for lang, source in texts.translations:
        with catalogue.reporting():
            translations.setdefault(lang, {}).update(read_translations(source))
    problems = [*catalogue.problems, *check_versions(catalogue), *check_dependencies(catalogue)]
    sound = {name: calculation for name, calculation in calculations.items() if calculation}
    if not problems:
        problems += unused_statements(catalogue.definitions.values(), sound.values())
    program = Program(
        catalogue.manifest,
        catalogue.norms,
        catalogue.definitions,
        catalogue.vocabularies,
        catalogue.inputs,
        sound,
        translations,
    )
    return Checked(program, tuple(examples), _in_reading_order(problems))


def _place(catalogue: Catalogue, texts: RuleTexts) -> list[Placed]:
    files = [parse_norm(source) for source in texts.norms]
    registered = []
    for file in files:
        catalogue.problems += file.problems
        if file.header is None:
            catalogue.unreadable_norms.update(re.findall(r"^id: *(\S+)", file.source.text, re.MULTILINE)[:1])
            continue
        with catalogue.reporting():
            register_norm(catalogue, file, file.header)
            registered.append((file, file.header))
    for shared in catalogue.manifest.shared:
        with catalogue.reporting():
            catalogue.norm_named(shared, texts.manifest.line(1))
    statements = [placed for file, header in registered for placed in placed_statements(catalogue, file, header)]
    for placed in statements:
        require_known_parts(placed)
        catalogue.problems += idle_clauses(placed)
    return statements


def _declare(
    catalogue: Catalogue, declarations: list[Placed], extensions: list[Placed]
) -> list[tuple[Placed, Definition]]:
    declared = []
    for placed in declarations:
        with catalogue.reporting():
            declared.append((placed, declare(placed)))
    for placed in sorted(
        (placed for placed in extensions if not placed.statement.damaged), key=lambda placed: placed.days
    ):
        with catalogue.reporting():
            definition = placed.scope.resolve(placed.name)
            if definition.kind != "list":
                raise refusal("type", say("only a list can be extended"), placed.name.span)
            add_members(placed, definition.key)
            word_members(placed, definition)
    # A line's index is a formula, which needs the types of the others.
    for placed, definition in sorted(declared, key=lambda pair: pair[1].kind in BILL_KINDS):
        if definition.kind != "list":
            with catalogue.reporting():
                give_type(placed, definition)
    return [(placed, definition) for placed, definition in declared if definition.type is not BROKEN]


def _word(catalogue: Catalogue, declared: list[tuple[Placed, Definition]], changes: list[Placed]) -> None:
    def attempt(step: Callable[[], None], placed: Placed, definition: Definition) -> None:
        try:
            step()
        except VigenteError as error:
            catalogue.problems += error.problems
            catalogue.damaged.add(definition.key)
        if placed.statement.damaged:
            catalogue.damaged.add(definition.key)

    for placed, definition in declared:
        attempt(partial(word_declaration, placed, definition), placed, definition)
    for placed in changes:
        if placed.statement.damaged and len(placed.statement.parts) == 1:
            continue
        with catalogue.reporting():
            definition = placed.scope.resolve(placed.name)
            attempt(partial(word_change, placed, definition), placed, definition)


def _calculations(catalogue: Catalogue, statements: list[Placed]) -> dict[str, Calculation | None]:
    calculations: dict[str, Calculation | None] = {}
    for placed in statements:
        name = placed.name
        with catalogue.reporting():
            if name.text in calculations:
                first = next(other.name.span for other in statements if other.name.text == name.text)
                raise refusal(
                    "duplicate",
                    say("{name} is declared twice", name=name.text),
                    name.span,
                    Label(first, say("first given here")),
                )
            calculations[name.text] = None
            calculations[name.text] = lower_calculation(placed)
    return calculations


def _in_reading_order(problems: Iterable[Problem]) -> tuple[Problem, ...]:
    def place(found: Problem) -> tuple[str, int]:
        return (found.labels[0].span.source.name, found.labels[0].span.start) if found.labels else ("", 0)

    return tuple(sorted(dict.fromkeys(problems), key=place))
