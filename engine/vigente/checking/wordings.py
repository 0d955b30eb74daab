"""Lowers what a statement says about a name to one more version of it."""

import re
from dataclasses import replace
from fractions import Fraction
from typing import Any

from vigente.base.days import Period, written_date
from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.checking.declarations import members_in
from vigente.checking.formulas import Formulas
from vigente.checking.functions import FORMS
from vigente.checking.placement import Placed
from vigente.checking.scope import already_reported
from vigente.checking.tables import read_table
from vigente.core.expressions import Const, Expr, Read
from vigente.core.program import BILL_KINDS, Definition, Index, SeriesSpec, Wording
from vigente.core.types import BOOLEAN, DATE, PERIOD, Type
from vigente.law.versions import Target
from vigente.syntax.tree import Node


def word_declaration(placed: Placed, definition: Definition) -> None:
    statement = placed.statement
    if definition.kind == "list":
        word_members(placed, definition)
    elif definition.kind == "input":
        _word_input(placed, definition)
    elif statement.kind == "parameter" and not (statement.find("formula") or statement.rows):
        definition.notes = placed.notes
    else:
        definition.wordings.append(_wording(placed, definition, "declare", ()))


def word_members(placed: Placed, definition: Definition) -> None:
    members = Const(definition.type, placed.statement.head, tuple(name for name, _ in members_in(placed)))
    fields = placed.version("declare" if placed.statement.kind == "list" else "extend")
    definition.wordings.append(Wording(**fields, formula=members))


def word_change(placed: Placed, definition: Definition) -> None:
    action, targets = placed.statement.kind, placed.targets()
    if definition.kind == "list":
        raise refusal("type", say("{name} is a list: add members with extend", name=definition.name), placed.name.span)
    if action == "override" and definition.kind == "input":
        hint = say("what the case gives always prevails: change its default with replace, or the rule that reads it")
        raise refusal("idle", say("an input cannot be overridden"), placed.name.span, hint=hint)
    if action == "replace":
        targets = targets or (Target(definition.key.partition(":")[0]), *_declared_by(definition))
    definition.wordings.append(_wording(placed, definition, action, targets))


def word_ending(placed: Placed) -> None:
    """A repeal or a prolongation, of one name or of a whole norm. Comes after all other wordings."""
    statement, catalogue = placed.statement, placed.scope.catalogue
    fields = placed.version(statement.kind)
    if statement.kind == "prolong":
        until = statement.inside("until")
        if until is None:
            raise refusal("syntax", say("prolong needs 'until' and the new last day"), statement.head)
        fields["days"] = Period(placed.days.first, written_date(until.text, until.span))
    whole_norm = statement.inside("whole_norm")
    if whole_norm is None:
        definition = placed.scope.resolve(placed.name)
        targets = placed.targets() or (Target(None),)
        if statement.kind == "prolong" and not placed.targets():
            targets = (Target(definition.citation.norm), *_declared_by(definition))
        definition.wordings.append(replace(Wording(**fields), targets=targets))
        return
    norm = catalogue.norm_named(whole_norm.text, whole_norm.span).id
    for definition in catalogue.definitions.values():
        # A repeal also takes with it what other norms wrote into the repealed one.
        owned = definition.citation.norm == norm and statement.kind == "repeal"
        if owned or any(
            wording.by.norm == norm and wording.action not in ("repeal", "prolong") for wording in definition.wordings
        ):
            definition.wordings.append(replace(Wording(**fields), targets=(Target(None if owned else norm),)))


def _declared_by(definition: Definition) -> list[Target]:
    """The amending norm that first wrote a name into another."""
    declared = [wording.by for wording in definition.wordings if wording.action == "declare"]
    return [Target(*by) for by in declared if by.norm != definition.citation.norm]


def _word_input(placed: Placed, definition: Definition) -> None:
    statement, formulas = placed.statement, Formulas(placed.scope, FORMS)
    if default := statement.inside("default"):
        variables = {index.name: index.type for index in definition.indexes}
        formula = formulas.binding(variables).expect(default, definition.type)
        names = tuple(index.name for index in definition.indexes)
        definition.wordings.append(Wording(**placed.version("declare"), formula=formula, variables=names))
    else:
        definition.notes = placed.notes
    definition.at_least, definition.at_most = (
        constant(formulas, bound, definition.type) if (bound := statement.inside(side)) else None
        for side in ("at_least", "at_most")
    )
    for fixed in (wording.formula for wording in definition.wordings if isinstance(wording.formula, Const)):
        low, high = definition.at_least, definition.at_most
        if (low is not None and fixed.value < low) or (high is not None and fixed.value > high):
            raise refusal("bounds", say("this default is outside the input's own bounds"), fixed.span)
    if series := statement.find("series"):
        kind, measure, *selectors = series.children
        lowered = tuple(map(formulas.lower, selectors))
        if definition.type.kind != "number" or any(
            selector.type.kind not in ("member", "text") for selector in lowered
        ):
            raise refusal("type", say("a series holds quantities, and is chosen by members of lists"), series.span)
        definition.series = SeriesSpec(kind.text == "amounts", measure.words, lowered)
    if also_in := statement.find("also_in"):
        others = [placed.scope.resolve(name) for name in also_in.children]
        if definition.series is None or any(other.kind != "input" for other in others):
            raise refusal("type", say("'also in' goes under a series, and names other inputs"), also_in.span)
        definition.series = definition.series._replace(also_in=tuple(other.key for other in others))


def constant(formulas: Formulas, node: Node, kind: Type | None = None) -> Fraction:
    expr = formulas.expect(node, kind) if kind else formulas.number(node)
    if not (isinstance(expr, Const) and isinstance(expr.value, Fraction)):
        raise refusal("type", say("a plain figure is needed here, not a formula"), node.span)
    return expr.value


def _wording(placed: Placed, definition: Definition, action: str, targets: tuple[Target, ...]) -> Wording:
    statement, scope = placed.statement, placed.scope
    formula_node = statement.inside("formula")
    if statement.damaged and not (formula_node or statement.rows):
        raise already_reported()
    if bool(formula_node) == bool(statement.rows):
        raise refusal("syntax", say("this needs either '=' and a formula, or the rows of a table"), statement.head)
    kind = _stated_type(placed, definition)
    variables, fixed = _pattern(placed, definition, action)
    bound = {name: index.type for name, index in zip(variables, definition.indexes, strict=True) if name}
    formulas = Formulas(scope, FORMS, bound, definition.type if definition.kind == "line" else None)
    content: dict[str, Any] = {}
    if definition.kind in BILL_KINDS:
        content = _bill_clauses(placed, definition, formulas, fixed)
    elif misplaced := statement.find_all("stretch", "on", *(() if action == "override" else ("when",))):
        if statement.kind not in ("replace", "override"):
            raise already_reported()
        hint = say("an exception is written with override and when") if misplaced[0].kind == "when" else None
        raise refusal(
            "syntax",
            say("this does not belong under '{statement}'", statement=statement.kind),
            misplaced[0].span,
            hint=hint,
        )
    if (when := statement.inside("when")) is not None:
        content["condition" if action == "override" else "when"] = formulas.expect(when, BOOLEAN)
    if formula_node:
        content["formula"] = formulas.expect(formula_node, kind, scope.declared_as(definition, placed.name.span))
    else:
        content["cells"] = read_table(scope, statement.rows, definition.indexes, fixed, kind)
        content["banded"] = any(not index.type.of for index in definition.indexes)
    fields = placed.version(action, targets)
    return Wording(**fields, label=placed.label, unit=kind.unit, variables=variables, fixed=fixed, **content)


def _stated_type(placed: Placed, definition: Definition) -> Type:
    written, scope = placed.statement.inside("type"), placed.scope
    kind = scope.type_of(written.span) if written else definition.type
    if written and not kind.fits(definition.type):
        message = say(
            "expected {expected}, but found {found}",
            expected=scope.describe(definition.type),
            found=scope.describe(kind),
        )
        raise refusal("unit", message, written.span, scope.declared_as(definition, definition.span))
    return kind


def _pattern(
    placed: Placed, definition: Definition, action: str
) -> tuple[tuple[str | None, ...], tuple[str | None, ...]]:
    """For each index, the variable that stands for it or the member that it is fixed to."""
    indexes, written = definition.indexes, placed.statement.find("indexes")
    nodes = written.children if written and action != "declare" else ()
    if len(nodes) > len(indexes):
        message = say(
            "{name} takes {wanted} in brackets, not {found}",
            name=definition.name,
            wanted=len(indexes),
            found=len(nodes),
        )
        raise refusal("index", message, placed.name.span)
    pairs = [_variable_or_member(placed, node, index) for node, index in zip(nodes, indexes, strict=False)]
    pairs += [(index.name, None) for index in indexes[len(nodes) :]]
    return tuple(variable for variable, _ in pairs), tuple(member for _, member in pairs)


def _variable_or_member(placed: Placed, node: Node, index: Index) -> tuple[str | None, str | None]:
    scope, of = placed.scope, index.type.of
    word = node.words if node.kind == "STRING" else node.children[0].text if node.children else node.text
    if node.kind in ("ranged_index", "typed_index") and placed.scope.resolve(placed.name).kind not in BILL_KINDS:
        if not scope.type_of(node.children[1].span).fits(index.type):
            raise refusal("index", say("this index ranges over {type}", type=scope.describe(index.type)), node.span)
        return word, None
    if node.kind in ("ranged_index", "typed_index") or (node.kind == "bare_index" and (not of or word == index.name)):
        return word, None
    if not of:
        raise refusal("index", say("{text} is not an index", text=node.text), node.span)
    # A misspelt member must not turn into a variable that covers every cell.
    used = " ".join(part.text for part in placed.statement.find_all("formula", "when"))
    # Among members that are letters, another letter is more likely a slip than a variable.
    is_lettered = any(len(member) == 1 and member.isalpha() for member in scope.catalogue.vocabularies[of].members)
    is_variable = (
        word.rpartition(".")[2] == of.partition(":")[2]
        or word in re.findall(r"\w+", used)
        or (len(word) == 1 and word.islower() and not is_lettered)
    )
    if node.kind == "bare_index" and is_variable and scope.catalogue.vocabularies[of].find(word) is None:
        return word, None
    return None, scope.member(word, of, node.span)


def _bill_clauses(
    placed: Placed, definition: Definition, formulas: Formulas, fixed: tuple[str | None, ...]
) -> dict[str, Any]:
    statement = placed.statement
    written = statement.find("indexes")
    nodes = written.children if written else ()
    if statement.rows or any(fixed) or len(nodes) != len(definition.indexes):
        hint = say("restate it whole: its index, its clauses and its formula")
        raise refusal(
            "index", say("{name} is worked out for a whole bill", name=definition.name), statement.head, hint=hint
        )
    domains: list[Expr] = []
    for node, index in zip(nodes, definition.indexes, strict=True):
        members = Type("list", of=index.type.of)
        earlier = Formulas(placed.scope, FORMS, dict(list(formulas.variables.items())[: len(domains)]))
        if node.kind == "ranged_index":
            domains.append(earlier.expect(node.children[1], members))
        elif statement.kind == definition.kind:
            domains.append(Read(members, node.span, index.type.of))
        else:
            hint = say("write {name} in …, with the members that it ranges over", name=node.text)
            raise refusal("index", say("{text} is not an index", text=node.text), node.span, hint=hint)
    plain, over, on = Formulas(placed.scope, FORMS), statement.inside("stretch"), statement.inside("on")
    return {
        "domains": tuple(domains),
        "stretch": statement.find("stretch") is not None,
        "stretch_of": plain.expect(over, PERIOD) if over else None,
        "on": plain.expect(on, DATE) if on else None,
    }
