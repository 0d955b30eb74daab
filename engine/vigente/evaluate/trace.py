"""The record of how each figure was reached."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from vigente.core.expressions import Expr
from vigente.core.program import BILL_KINDS, Definition, Key, Wording
from vigente.evaluate.moments import Moment
from vigente.law.versions import InForce

Bindings = dict[str, Any]


@dataclass(slots=True, eq=False)
class Step:
    """One reading of a name, or one amount of a line. `held` is None for what the case supplied."""

    definition: Definition
    arguments: Key
    moment: Moment
    value: Any = None
    held: InForce[Wording] | None = None
    reads: list[tuple[Expr, "Step"]] = field(default_factory=list)
    # The wording had run out and was carried on, under --assume-unchanged.
    assumed: bool = False
    unrounded: Any = None

    @property
    def bindings(self) -> Bindings:
        return bindings_of(self.held.wording, self.arguments) if self.held else {}


def bindings_of(wording: Wording, arguments: Key) -> Bindings:
    return {name: value for name, value in zip(wording.variables, arguments, strict=False) if name}


def steps_under(roots: Iterable[Step], into_lines: bool = True) -> Iterator[Step]:
    """Each step once, nearest first."""
    found = list(roots)
    seen = set(found)
    for step in found:
        yield step
        for _, read in step.reads:
            if read not in seen and (into_lines or read.definition.kind not in BILL_KINDS):
                seen.add(read)
                found.append(read)


class Outlines:
    """A trace with one step for all those that read the same wordings, as the hours of a year mostly do."""

    def __init__(self) -> None:
        self.by_step: dict[Step, Step] = {}
        self.by_shape: dict[tuple[Any, ...], Step] = {}

    def of(self, step: Step) -> Step:
        outline = self.by_step.get(step)
        if outline is None:
            reads = {self.of(read): expr for expr, read in step.reads}
            shape = (step.definition, id(step.held), *reads)
            if shape not in self.by_shape:
                self.by_shape[shape] = replace(step, reads=[(expr, read) for read, expr in reads.items()])
            outline = self.by_step[step] = self.by_shape[shape]
        return outline
