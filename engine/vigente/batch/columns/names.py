"""evaluate/names.py in lanes."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from itertools import product
from typing import Any, NamedTuple

from vigente.batch.columns import integers as ints
from vigente.batch.columns import values
from vigente.batch.columns.curves import CurveSource
from vigente.batch.columns.formulas import Bindings
from vigente.batch.columns.lanes import Space, Unsupported
from vigente.batch.columns.masks import ALONE, Failure, Log, Mask, Unverified, Used
from vigente.batch.columns.moments import LAST_DAY, Moment, on_day
from vigente.batch.columns.precedence import NO_WORDING, Precedence
from vigente.batch.doubts import Assumed, Unreviewed, notes_of
from vigente.core.case import Options
from vigente.core.expressions import Const, Expr, Read, Unknown, walk
from vigente.core.program import BILL_KINDS, Definition, Key, Program, Wording
from vigente.evaluate.names import ALWAYS
from vigente.evaluate.precedence import Held, Timelines
from vigente.evaluate.trace import bindings_of


class Cases(NamedTuple):
    """Rows that give the same cells of the same inputs. A series is its source, and which curve there is each row's."""

    space: Space
    inputs: Mapping[str, Mapping[Key, Any]]
    day: Any


class GivenSeries(NamedTuple):
    source: CurveSource
    curve: Any
    named_only: bool = False


class Remembered(NamedTuple):
    mask: Mask
    value: Any
    log: Log


class Names(Precedence):
    root: Moment

    def __init__(self, space: Space, program: Program, cases: Cases, options: Options, timelines: Timelines) -> None:
        super().__init__(space, timelines)
        self.program, self.cases, self.options = program, cases, options
        self.memo: dict[tuple[Any, ...], list[Remembered]] = {}

    @abstractmethod
    def read_bill(self, definition: Definition, arguments: Key) -> Any: ...

    @abstractmethod
    def from_series(self, definition: Definition, given: GivenSeries, selectors: Key, moment: Moment) -> Any: ...

    def adopted(self, value: Any) -> Any:
        """A value of the rows, as this evaluator's lanes hold it."""
        return value

    def read(self, expr: Read, bindings: Bindings, moment: Moment) -> Any:
        definition = self.program.definitions[expr.key]
        if not expr.arguments:
            return self.read_cell(expr.mode, definition, (), (), moment)
        arguments = tuple([self.value(argument, bindings, moment) for argument in expr.arguments])
        if any(argument is None for argument in arguments):
            return None
        return self.merged(
            (mask, self.under(mask, self.read_cell, expr.mode, definition, given, cell, moment))
            for mask, given, cell in self.cells(definition, arguments)
        )

    def read_cell(self, mode: str, definition: Definition, arguments: Key, cell: Key, moment: Moment) -> Any:
        if mode != "value":
            ask = self.ask_case if definition.kind == "input" else self.ask_law
            return ask(mode, definition, arguments, cell, moment)
        if definition.kind in BILL_KINDS:
            return self.read_bill(definition, arguments)
        self.count_step()
        if not (definition.reads_range or moment.cutting):
            moment = on_day(self.familiar(moment.day))
        work = {"input": self.from_case, "list": self.members}.get(definition.kind, self.from_law)
        return self.remembered((definition, arguments, cell, moment), work)

    def remembered(self, key: tuple[Any, ...], work: Callable[..., Any]) -> Any:
        for known in self.memo.get(key, ()):
            if known.mask is self.active or known.mask.covers(self.active):
                self.log.take(known.log, None if known.mask is self.active else self.active)
                return known.value
        # What two sets of lanes ask for, a third will. In a stretch it must not cut those that do not ask.
        mask, log = self.everyone if key in self.memo and not key[-1].cutting else self.active, Log()
        value = self.under(mask, self.recording, log, work, *key)
        self.memo.setdefault(key, []).append(Remembered(mask, value, log))
        self.log.take(log, None if mask is self.active else self.active)
        return value

    def from_law(self, definition: Definition, arguments: Key, cell: Key, moment: Moment) -> Any:
        return self.with_wording(
            definition, arguments, cell, moment, lambda held: self.apply(definition, held, arguments, cell, moment)
        )

    def with_wording(
        self, definition: Definition, arguments: Key, cell: Key | None, moment: Moment, work: Callable[[Held], Any]
    ) -> Any:
        def lacking(run_out: Any) -> Any:
            if run_out is NO_WORDING or not self.options.assume_unchanged:
                cause = (definition, cell, run_out)
                return self.fail(ALONE if any(map(values.varies, arguments)) else Failure(cause, moment.days_read))
            self.log.add(Assumed(definition, run_out.wording.by), self.active)
            return work(run_out)

        return self.by_case(
            self.governing(definition, arguments, cell, moment),
            lambda held: (
                self.by_case(self.run_out(definition, cell, moment.day), lacking) if held is NO_WORDING else work(held)
            ),
        )

    def apply(self, definition: Definition, held: Held, arguments: Key, cell: Key, moment: Moment) -> Any:
        wording = held.wording
        if isinstance(wording.formula, Unknown):
            return self.fail(
                ALONE if any(map(values.varies, arguments)) else Failure((wording, cell), moment.days_read)
            )
        if wording.formula is not None:
            value = self.value(wording.formula, bindings_of(wording, arguments), moment)
        else:
            value = values.of_single((wording.cells or {})[wording.cell_for(cell) or ()])
        for note in notes_of(definition, held):
            self.log.add(note, self.active)
        notes = (*wording.notes, *definition.notes)
        if not self.options.accept_unverified and any(note.kind == "unverified" for note in notes):
            self.fail(Unverified(("unverified", wording)))
        if wording.reviewed_up_to:
            later = ints.less(wording.reviewed_up_to.toordinal(), moment.days_read.last)
            self.log.add(Unreviewed(wording.reviewed_up_to), self.active.narrowed(later))
        return value

    def members(self, definition: Definition, arguments: Key, cell: Key, moment: Moment) -> Any:
        extensions = [held for held in self.timelines.of(definition) if held.wording.action == "extend"]
        spans = [values.of_single(held.days) for held in extensions]
        edges = sorted({edge for first, last in spans for edge in (first, last + 1)})
        for edge in edges:
            self.holds_until(moment, ints.where(ints.less(moment.range.first, edge), edge - 1, LAST_DAY))
        for note in notes_of(definition, None):
            self.log.add(note, self.active)

        def listed(wordings: list[Wording]) -> tuple[str, ...]:
            formulas = (wording.formula for wording in wordings if wording.formula)
            return tuple(member for formula in formulas for member in self.value(formula, {}, moment))

        declared = [wording for wording in definition.wordings if wording.action == "declare"]
        return self.merged(
            (mask, listed(declared + [held.wording for held in extensions if held.days.first <= day <= held.days.last]))
            for mask, day in self.runs(edges, moment.day)
        )

    def from_case(self, definition: Definition, arguments: Key, cell: Key, moment: Moment) -> Any:
        given = self.cases.inputs.get(definition.key, {}).get(cell)
        for note in notes_of(definition, None):
            self.log.add(note, self.active)
        if given is None:
            others = [key for key in definition.series.also_in if key in self.cases.inputs] if definition.series else []
            if definition.series and (definition.wordings or len(others) > 1):
                raise Unsupported
            if others:
                return self.selected(definition, self.cases.inputs[others[0]][cell]._replace(named_only=True), moment)
            return self.by_case(
                self.governing(definition, arguments, cell, moment),
                lambda held: (
                    self.fail(Failure((definition, cell)))
                    if held is NO_WORDING
                    else self.apply(definition, held, arguments, cell, moment)
                ),
            )
        self.log.add(Used(definition.key), self.active)
        return self.selected(definition, given, moment) if definition.series else self.adopted(given)

    def selected(self, definition: Definition, given: GivenSeries, moment: Moment) -> Any:
        assert definition.series is not None
        at = moment._replace(day=moment.range.first, cutting=False)
        selectors = [self.value(selector, {}, at) for selector in definition.series.selectors]

        if moment.slot is None and not all(map(self.is_timeless, walk(*definition.series.selectors))):
            raise Unsupported
        return self.by_cases(selectors, (), lambda chosen: self.from_series(definition, given, chosen, moment))

    def by_cases(self, pending: list[Any], chosen: Key, work: Callable[[Key], Any]) -> Any:
        if not pending:
            return work(chosen)
        return self.by_case(pending[0], lambda option: self.by_cases(pending[1:], (*chosen, option), work))

    def is_timeless(self, expr: Expr) -> bool:
        if isinstance(expr, Read):
            return all(
                isinstance(w.formula, Const) and w.days == ALWAYS for w in self.program.definitions[expr.key].wordings
            )
        return isinstance(expr, Const)

    def ask_case(self, mode: str, definition: Definition, arguments: Key, cell: Key, moment: Moment) -> Any:
        given = self.cases.inputs.get(definition.key)
        if mode == "given":
            return given is not None and (not cell or cell in given)
        if mode == "extent":
            return self.adopted(self.root.range)
        return self.fail(Failure((definition, ()))) if given is None else tuple(given)

    def ask_law(self, mode: str, definition: Definition, arguments: Key, cell: Key, moment: Moment) -> Any:
        def is_known(held: Any) -> bool:
            return held is not NO_WORDING and (mode == "exists" or not isinstance(held.wording.formula, Unknown))

        if mode != "keys" and len(arguments) == len(definition.indexes):
            return self.by_case(
                self.governing(definition, arguments, cell, moment),
                lambda held: (
                    self.by_case(self.run_out(definition, cell, moment.day), is_known)
                    if held is NO_WORDING and self.options.assume_unchanged
                    else is_known(held)
                ),
            )
        if not all(index.type.of for index in definition.indexes):
            spans = [values.of_single(held.days) for held in self.timelines.of(definition)]
            return self.combined("any", [(self.active, ints.between(first, moment.day, last)) for first, last in spans])
        turns = []
        for key in product(*(self.program.vocabularies[index.type.of].members for index in definition.indexes)):
            self.count_step()
            if mask := self.active.narrowed(
                self.ask_law("exists" if mode == "keys" else mode, definition, key, key, moment)
            ):
                turns.append((mask, key))
        some = self.combined("any", [(mask, True) for mask, _ in turns])
        if mode == "given":
            return some
        self.fail(Failure((definition, None), moment.days_read), ints.opposite(some))
        return self.combined("list", turns)
