"""Lays out each report as blocks, in one language."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from itertools import groupby

from vigente.base.days import EARLIEST, LATEST, Period
from vigente.base.numbers import decimal_string, localised
from vigente.base.text import Text, joined, say
from vigente.core.words import provision_in_words
from vigente.diff.blocks import Block, Code, Heading, Paragraph, Redline, Table
from vigente.diff.describing import percent_of
from vigente.diff.portfolio import portfolio_blocks
from vigente.diff.redline import redline
from vigente.diff.results import (
    CellChange,
    Change,
    Consolidated,
    Diff,
    Figure,
    History,
    Impact,
    Provision,
    Revision,
    Statement,
)
from vigente.diff.vocabulary import ACTIONS, ASPECTS, KINDS, NOTES, STATUSES, side_words

MOST_NAMES = 8
NOTHING = "–"


def page_of(report: object, lang: str) -> list[Block]:
    pages = _Pages(lang)
    if isinstance(report, Diff):
        return list(pages.diff(report))
    if isinstance(report, Consolidated):
        return list(pages.consolidated(report))
    assert isinstance(report, History)
    return list(pages.history(report))


class _Pages:
    def __init__(self, lang: str) -> None:
        self.lang = lang

    def words(self, *parts: Text | str | None, between: str = " · ") -> str:
        written = (part.render(self.lang) if isinstance(part, Text) else part for part in parts)
        return between.join(filter(None, written))

    def row(self, *parts: Text | str) -> list[str]:
        return [self.words(part) for part in parts]

    def number(self, value: Decimal | None, signed: bool = False, unit: str = "", places: int | None = None) -> str:
        if value is None:
            return NOTHING
        written = f"{value:f}" if places is None else decimal_string(Fraction(value), places)
        return ("+" if signed and value > 0 else "") + localised(written, self.lang) + (unit and f" {unit}")

    def shared_form(self, figures: Sequence[Figure]) -> tuple[str, int | None]:
        """The unit and the decimals in which all the figures can be written, if they are quantities of one unit."""
        numbers = [one.value for one in figures if isinstance(one.value, Decimal)]
        if len(numbers) < len(figures) or len({one.unit for one in figures}) != 1:
            return "", None
        return self.words(figures[0].shown).partition(" ")[2], max(-int(one.as_tuple().exponent) for one in numbers)

    def figure(self, one: Figure | None, places: int | None) -> str:
        if one and places is not None and isinstance(one.value, Decimal):
            return self.number(one.value, places=places)
        return self.words(one.shown) if one else NOTHING

    def some(self, names: Sequence[str]) -> str:
        more = say("and {count} more", count=len(names) - MOST_NAMES) if len(names) > MOST_NAMES else None
        return self.words(", ".join(names[:MOST_NAMES]), more, between=" ")

    def diff(self, diff: Diff) -> Iterator[Block]:
        yield Heading(
            1, self.words(say("Changes in {norm}", norm=diff.norm) if diff.norm else say("Changes in the law"))
        )
        yield Paragraph(self.words(say("Before: {side}", side=side_words(diff.before))))
        yield Paragraph(self.words(say("After: {side}", side=side_words(diff.after))))
        yield from (Paragraph(self.words(notice)) for notice in diff.notices)
        counts = {kind: sum(change.kind == kind for change in diff.changes) for kind in KINDS}
        summary = say("Changed: {changed}. Added: {added}. Removed: {removed}.", **counts)
        yield Paragraph(self.words(summary if diff.changes else say("No change in meaning.")))
        for impact in diff.impacts:
            yield from self.impact(impact)
        if diff.portfolio:
            yield from portfolio_blocks(diff.portfolio, self)
        for _, changes in groupby(diff.changes, key=lambda change: (change.norm, change.provision)):
            for position, change in enumerate(changes):
                if not position:
                    yield Heading(2, self.words(change.citation))
                yield from self.change(change)

    def change(self, change: Change) -> Iterator[Block]:
        title = self.words(change.name, change.label) or self.words(change.citation)
        yield Heading(3, title, self.words(KINDS[change.kind]), change.kind)
        effective = say("effect from {day}", day=change.effective) if change.effective else None
        yield Paragraph(self.words(_cited(change), ACTIONS[change.how], _published(change.published), effective), True)
        if change.first or change.last:
            yield Paragraph(self.words(say("The sides differ {when}.", when=_days(change.first, change.last))))
        if change.known_on:
            yield Paragraph(
                self.words(say("This alters only results as known on {day} or before.", day=change.known_on))
            )
        if change.cells:
            yield self.cells(change.cells)
        for rewording in change.rewordings:
            indexes = self.some([f"[{', '.join(index)}]" for index in rewording.indexes])
            if caption := self.words(ASPECTS.get(rewording.aspect), indexes):
                yield Paragraph(f"{caption}:")
            yield Redline(redline(self.words(rewording.before), self.words(rewording.after)))
        if change.calculations:
            yield Paragraph(
                self.words(say("Calculations that depend on it: {names}", names=self.some(change.calculations))), True
            )
        if rules := list(dict.fromkeys(key.partition(":")[2].removeprefix("case.") for key in change.rules)):
            yield Paragraph(self.words(say("Rules that depend on it: {names}", names=self.some(rules))), True)

    def cells(self, cells: Sequence[CellChange]) -> Table:
        figures = [side for cell in cells for side in (cell.before, cell.after) if side]
        unit, places = self.shared_form(figures)
        rows = [
            [
                ", ".join(either._index_in(self.lang) if (either := cell.after or cell.before) else cell.index),
                *(self.figure(side, places) for side in (cell.before, cell.after)),
                self.number(cell.difference, True, places=places),
                self.number(cell.percent, True, "%"),
            ]
            for cell in cells
        ]
        head = self.row(say("Cell"), say("Before"), say("After"), say("Difference"), "%")
        head[1:3] = [f"{word} ({unit})" if unit else word for word in head[1:3]]
        start = 0 if any(cell.index for cell in cells) else 1
        end = None if any(cell.difference is not None for cell in cells) else 3
        return Table(head[start:end], [row[start:end] for row in rows], 1 - start, compares=True)

    def impact(self, impact: Impact) -> Iterator[Block]:
        yield Heading(2, self.words(say("Impact on {case}", case=impact.case)))
        unit = self.words(impact.unit)

        def amounts(before: Decimal | None, after: Decimal | None, difference: Decimal) -> list[str]:
            percent = percent_of(Fraction(difference), Fraction(before or 0))
            figures = [self.number(before, unit=unit), self.number(after, unit=unit)]
            return [*figures, self.number(difference, True, unit), self.number(percent, True, "%")]

        if impact.difference is not None:
            rows = [
                [self.words(line.label, *line.index, between=" "), *amounts(line.before, line.after, line.difference)]
                for line in impact.lines
            ]
            head = self.row(say("Line"), say("Before"), say("After"), say("Difference"), "%")
            total = self.row(say("Total"), *amounts(impact.before.total, impact.after.total, impact.difference))
            yield Table(head, rows, total=total, compares=True)
        if impact.values:
            yield self.cells(impact.values)
        if impact.shares:
            yield Heading(3, self.words(say("What makes the difference, with its effect on the lines that follow")))
            rows = [
                self.row(
                    self.some(list(dict.fromkeys(self.words(cause.name, cause.label) for cause in share.causes)))
                    or say("other differences"),
                    "; ".join(dict.fromkeys(self.words(cause.citation) for cause in share.causes)),
                    self.number(share.amount, True, unit),
                )
                for share in impact.shares
            ]
            total = self.row(say("Total"), "", self.number(impact.difference, True, unit))
            yield Table(self.row(say("Change"), say("By"), say("Difference")), rows, 2, total)
        was, now = ([self.words(one.message) for one in result.warnings] for result in (impact.before, impact.after))
        for message in dict.fromkeys([*was, *now]):
            side = (
                say("Both sides")
                if message in was and message in now
                else say("Before")
                if message in was
                else say("After")
            )
            yield Paragraph(self.words(side, message, between=": "), True)

    def consolidated(self, norm: Consolidated) -> Iterator[Block]:
        yield Heading(1, self.words(norm.title))
        yield Paragraph(self.words(norm.notice))
        if details := self.words(_known(norm.known_on), norm.url):
            yield Paragraph(details, True)
        for provision in norm.provisions:
            yield Heading(3, self.words(provision.heading), self.words(STATUSES.get(provision.status)))
            since = say("since {day}", day=provision.since) if provision.since else None
            if provision.status == "not-yet-in-force":
                since = _days(provision.since, None)
            yield Paragraph(self.words(_cited(provision), _published(provision.published), since), True)
            yield from self.notes(provision.notes)
            for one in provision.statements:
                is_own = (one.by, one.by_provision, one.first, one.last) == (*provision[2:4], provision.since, None)
                yield from self.statement(one, cited=not is_own or one.action == "overridden")

    def statement(self, one: Statement, cited: bool, named: bool = True) -> Iterator[Block]:
        action = ACTIONS[one.action] if one.action not in ("declare", "replace", "set") else None
        source = self.words(one.by_citation, _days(one.first, one.last)) if cited else ""
        title = self.words(one.name, one.label) if named else ""
        if caption := self.words(title, action, source):
            yield Paragraph(caption)
        if one.text:
            yield Code(self.words(one.text))
        if one.condition:
            yield Code(f"when {one.condition}")
        if any(figure.index for figure in one.figures):
            yield self.figures(one.figures)
        yield from self.notes(one.notes)

    def figures(self, figures: Sequence[Figure]) -> Table:
        """The last index runs across, where there are several."""
        unit, places = self.shared_form(figures)
        shown = {one._index_in(self.lang): self.figure(one, places) for one in figures}
        if len(figures[0].index) == 1:
            return Table(self.row(say("Cell"), unit or say("Value")), [[*index, text] for index, text in shown.items()])
        columns = list(dict.fromkeys(index[-1] for index in shown))
        rows = [
            [", ".join(start), *(shown.get((*start, last), NOTHING) for last in columns)]
            for start in dict.fromkeys(index[:-1] for index in shown)
        ]
        return Table([unit, *columns], rows)

    def notes(self, notes: Iterable[tuple[str, Text]]) -> Iterator[Block]:
        for kind, words in notes:
            yield Paragraph(self.words(NOTES[kind]._replace(arguments=(("words", words),))), True)

    def history(self, history: History) -> Iterator[Block]:
        yield Heading(1, self.words(history.title))
        yield from (Paragraph(self.words(words)) for words in (_known(history.known_on), history.notice) if words)
        yield from self.revisions(history.versions, history.name is not None)
        if history.superseded:
            yield Heading(2, self.words(say("Replaced from their first day by a later norm")))
            yield from self.revisions(history.superseded, True)

    def revisions(self, revisions: Sequence[Revision], of_name: bool) -> Iterator[Block]:
        if of_name and revisions and all(len(one.figures) == 1 for found in revisions for one in found.statements):
            yield self.values_over_time(revisions)
            return
        for one in revisions:
            when = _days(one.first, one.last) if of_name or not one.first else str(one.first)
            yield Heading(3, self.words(when, one.by_citation), self.words(ACTIONS[one.how]))
            yield Paragraph(self.words(one.by, _published(one.published)), True)
            if not of_name:
                provisions = self.row(*map(provision_in_words, one.provisions))
                yield Paragraph(self.words(say("Provisions: {names}", names=self.some(provisions))))
            if one.names and not of_name:
                yield Paragraph(self.words(say("Names: {names}", names=self.some(one.names))))
            for statement in one.statements:
                yield from self.statement(statement, cited=len(one.statements) > 1, named=False)

    def values_over_time(self, revisions: Sequence[Revision]) -> Table:
        rows = []
        for found in revisions:
            days = [str(day or NOTHING) for day in (found.first, found.last)]
            for one in found.statements:
                value = self.words(one.figures[0].shown, one.condition and f"when {one.condition}", between=" ")
                rows.append(self.row(*days, _cited(one), str(one.published or NOTHING), value))
                days = ["", ""]
            if not found.statements:
                rows.append(self.row(*days, _cited(found), str(found.published or NOTHING), ACTIONS[found.how]))
        return Table(self.row(say("From"), say("To"), say("By"), say("Published"), say("Value")), rows, 5)


def _cited(by: Change | Provision | Revision | Statement) -> Text:
    """With the id, which is what commands take."""
    return joined([by.by_citation, f"({by.by})"], " ")


def _known(day: date | None) -> Text | None:
    return say("as known on {day}", day=day) if day else None


def _published(day: date | None) -> Text | None:
    return say("published on {day}", day=day) if day else None


def _days(first: date | None, last: date | None) -> Text:
    return Period(first or EARLIEST, last or LATEST).in_words()
