"""The statements of a consolidated norm or of a history, laid out for a page: typeset, tabulated and charted."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from markupsafe import Markup

from vigente.base.days import EARLIEST, LATEST, Period
from vigente.base.numbers import localised
from vigente.core.expressions import Expr
from vigente.core.program import Definition, Program, Wording
from vigente.core.words import Words
from vigente.diff.describing import formula_text, written
from vigente.diff.results import Figure, History, Statement
from vigente.report.charts import Chart, Reading, over_days, time_chart
from vigente.web.typeset import typeset

# How much of an open end a chart shows.
_OPEN_END = timedelta(days=365)


class Table(NamedTuple):
    columns: list[str]
    rows: list[tuple[str, list[str]]]
    is_numeric: bool


class Layout:
    """`query` goes into the links between definitions, so that the dates being read are kept."""

    def __init__(self, program: Program, lang: str, **query: object) -> None:
        self.program, self.words, self.lang, self.query = program, Words(program), lang, query
        self._named: dict[tuple[str, str], list[Definition]] = defaultdict(list)
        for definition in program.definitions.values():
            self._named[definition.name, definition.kind].append(definition)

    def behind(self, statement: Statement) -> tuple[Definition | None, Wording | None]:
        """The definition that a statement speaks of, and its wording if it has a formula."""
        by, found = (statement.by, statement.by_provision), None
        for definition in self._named[statement.name, statement.subject]:
            own = [wording for wording in definition.wordings if wording.by == by]
            found = definition if own or definition.citation == by else found
            for wording in own:
                if wording.days.first == (statement.first or EARLIEST) and self._says(definition, wording, statement):
                    return definition, wording
        return found, None

    def _says(self, definition: Definition, wording: Wording, statement: Statement) -> bool:
        """One provision may word a name several times: for other cells, or under other conditions."""
        if wording.formula is None or statement.condition != (wording.condition and written(wording.condition)):
            return False
        text = statement.text and statement.text.render()
        return definition.kind == "input" or text == formula_text(definition, wording)

    def indexes(self, wording: Wording) -> str:
        return ", ".join(name or member or "" for name, member in zip(wording.variables, wording.fixed, strict=False))

    def formula(self, expr: Expr) -> Markup:
        return typeset(expr, self.words, self.lang, **self.query)

    def unit(self, definition: Definition) -> str:
        return self.program.manifest.units.show(definition.type.unit, self.lang)

    def days(self, statement: Statement) -> Period:
        return Period(statement.first or EARLIEST, statement.last or LATEST)

    def table(self, figures: Sequence[Figure]) -> Table:
        """The last index runs across, unless it is the only one and its members or its values are long."""
        decimals = max(
            (-int(one.value.as_tuple().exponent) for one in figures if isinstance(one.value, Decimal)), default=0
        )
        is_numeric = isinstance(figures[0].value, Decimal)
        cells = {
            one._index_in(self.lang): localised(f"{one.value:.{decimals}f}", self.lang)
            if is_numeric
            else one.shown.render(self.lang)
            for one in figures
        }
        columns = list(dict.fromkeys(index[-1] for index in cells))
        if len(figures[0].index) == 1 and (not is_numeric or len("".join(columns)) > 40):
            return Table([], [(index[0], [cell]) for index, cell in cells.items()], is_numeric)
        starts = dict.fromkeys(index[:-1] for index in cells)
        rows = [(", ".join(start), [cells.get((*start, last), "–") for last in columns]) for start in starts]
        return Table(columns, rows, is_numeric)

    def charts(self, definition: Definition, history: History, today: date) -> dict[str, Chart]:
        """One for each row of the table, with a track for each column. Conditional exceptions are left out."""
        stated = [day for revision in history.versions for day in (revision.first, revision.last) if day]
        first, last = min(stated, default=today), max([today, *stated])
        rows: dict[str, dict[str, list[Reading]]] = defaultdict(lambda: defaultdict(list))
        for revision in history.versions:
            days = Period(revision.first or max(first, EARLIEST + _OPEN_END) - _OPEN_END, revision.last or last)
            plain = (one for one in revision.statements if one.condition is None)
            for figure in (figure for statement in plain for figure in statement.figures):
                if isinstance(figure.value, Decimal) and len(figure.index) == len(definition.indexes):
                    caption = f"{days.in_words().render(self.lang)}: {figure.shown.render(self.lang)}"
                    index = figure._index_in(self.lang)
                    track = rows[", ".join(index[:-1])]["".join(index[-1:])]
                    track.append(over_days(days, Fraction(figure.value), caption))
        return {
            row: time_chart(definition.name + (row and f" [{row}]"), self.unit(definition), "steps", tracks, self.lang)
            for row, tracks in rows.items()
            if len(history.versions) > 1
        }
