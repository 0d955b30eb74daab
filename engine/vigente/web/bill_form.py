"""The form of a calculation: the inputs that it can read, the usual ones apart from the rest."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from vigente.core.expressions import Const, Expr, Read, walk
from vigente.core.program import Calculation, Definition, Example, Program
from vigente.web.samples import usual_inputs


class Field(NamedTuple):
    """`axes` has the members of each index; `choices`, those of the value."""

    definition: Definition
    axes: list[tuple[str, ...]]
    choices: tuple[str, ...]
    default: Const | None


class BillForm(NamedTuple):
    usual: list[Field]
    others: list[Field]
    lines: list[Definition]


def calculations_in_order(program: Program) -> list[Calculation]:
    """Bills first, and among them the fullest."""
    return sorted(
        program.calculations.values(),
        key=lambda calculation: -sum(entry.action == "add" for entry in calculation.entries),
    )


def reached_from(program: Program, roots: Iterable[Expr]) -> set[str]:
    """The keys of all that these formulas can read, in any version."""
    reached: set[str] = set()
    pending = list(roots)
    while pending:
        for expr in walk(pending.pop()):
            if isinstance(expr, Read) and expr.key not in reached:
                reached.add(expr.key)
                pending += program.definitions[expr.key].expressions
    return reached


def formulas_of(calculation: Calculation) -> list[Expr]:
    loops = (part for entry in calculation.entries for loop in entry.loops for part in loop.parts)
    return [*(part for part in calculation.setting if part), *(entry.read for entry in calculation.entries), *loops]


def form_of(program: Program, calculation: Calculation, examples: Sequence[Example]) -> BillForm:
    """`examples` are those of the calculation."""
    reached = reached_from(program, formulas_of(calculation))
    inputs = [program.definitions[key] for key in program.inputs.values() if key in reached]
    names = usual_inputs(examples) or {one.name for one in inputs if not one.wordings}
    # A file stands in for the totals declared beside it, which examples prefer for being short.
    places = {one.citation for one in inputs if one.name in names}
    given = {name.text for example in examples for name, _ in example.given}
    usual = [
        one for one in inputs if one.name in names or (one.series and one.citation in places and one.name in given)
    ]
    shared = program.manifest.shared
    inputs.sort(
        key=lambda one: (one.citation.norm not in shared, bool(one.wordings), one.span.source.name, one.span.start)
    )
    return BillForm(
        [_field(program, one) for one in inputs if one in usual],
        [_field(program, one) for one in inputs if one not in usual],
        list({line.name: line for line in _lines(program, calculation)}.values()),
    )


def _lines(program: Program, calculation: Calculation) -> list[Definition]:
    return [program.definitions[entry.read.key] for entry in calculation.entries if entry.action == "add"]


def _field(program: Program, definition: Definition) -> Field:
    default = definition.wordings[0].formula if len(definition.wordings) == 1 else None
    return Field(
        definition,
        [program.vocabularies[index.type.of].members for index in definition.indexes],
        program.vocabularies[definition.type.of].members if definition.type.of else (),
        default if isinstance(default, Const) else None,
    )
