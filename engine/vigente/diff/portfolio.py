"""What a change does to a table of supplies, and its part of the report. batch/impact.py works it out."""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from vigente.base.text import Text, say

if TYPE_CHECKING:
    from vigente.diff.blocks import Block
    from vigente.diff.pages import _Pages


class Amounts(NamedTuple):
    """Of the whole table, one line, one member of a list, or one supply."""

    name: str
    rows: int
    before: Decimal
    after: Decimal
    difference: Decimal


class Breakdown(NamedTuple):
    column: str
    members: tuple[Amounts, ...]


class Band(NamedTuple):
    """The rows whose difference lies from `least` to `most`, both included."""

    least: Decimal
    most: Decimal
    rows: int


class Percentile(NamedTuple):
    percent: int
    difference: Decimal


class Counted(NamedTuple):
    side: str
    message: Text
    rows: int


class PortfolioImpact(NamedTuple):
    """Only rows that both sides compute are added up. `left_out` counts the rest, and `errors` has the commonest."""

    calculate: str
    unit: str
    total: Amounts
    rising: int
    falling: int
    left_out: int
    lines: tuple[Amounts, ...]
    breakdowns: tuple[Breakdown, ...]
    percentiles: tuple[Percentile, ...]
    distribution: tuple[Band, ...]
    rise_most: tuple[Amounts, ...]
    fall_most: tuple[Amounts, ...]
    errors: tuple[Counted, ...]
    warnings: tuple[Counted, ...]


def portfolio_blocks(impact: PortfolioImpact, page: "_Pages") -> "Iterator[Block]":
    from vigente.diff.blocks import Bar, Chart, Heading, Paragraph, Table
    from vigente.diff.describing import percent_of

    def figures(one: Amounts) -> list[str]:
        percent = percent_of(Fraction(one.difference), Fraction(one.before))
        return [
            page.number(one.before),
            page.number(one.after),
            page.number(one.difference, True),
            page.number(percent, True, "%"),
        ]

    def table(title: Text | str, rows: Sequence[Amounts], counted: bool = False, total: bool = False) -> Table:
        head = page.row(title, *([say("Rows")] if counted else []), say("Before"), say("After"), say("Difference"), "%")
        body = [[one.name, *([str(one.rows)] if counted else []), *figures(one)] for one in (*rows, impact.total)]
        return Table(head, body[:-1], total=[page.words(say("Total")), *body[-1][1:]] if total else None)

    def chart(title: Text, rows: Sequence[Amounts]) -> "Iterator[Block]":
        bars = [
            Bar(one.name, one.difference, page.number(one.difference, True, impact.unit), one.difference)
            for one in rows
            if one.difference
        ]
        yield from [Chart(page.words(title), bars)] if len(bars) > 1 else []

    total = impact.total
    yield Heading(2, page.words(say("Impact on the portfolio: {name}", name=impact.calculate)))
    summary = say(
        "Rows compared: {rows}. The total changes by {difference}. "
        "Paying more: {rising}. Paying less: {falling}. Unchanged: {same}.",
        rows=total.rows,
        difference=page.number(total.difference, True, impact.unit),
        rising=impact.rising,
        falling=impact.falling,
        same=total.rows - impact.rising - impact.falling,
    )
    yield Paragraph(page.words(summary))
    if impact.left_out:
        yield Paragraph(page.words(say("Rows left out, since a side refuses them: {rows}.", rows=impact.left_out)))
    if total.rows:
        yield Heading(3, page.words(say("By line, in {unit}", unit=impact.unit)))
        yield table(say("Line"), impact.lines, total=True)
        yield from chart(say("Difference by line"), impact.lines)
    for column, members in impact.breakdowns:
        yield Heading(3, page.words(say("By {column}", column=column)))
        yield table(column, members, counted=True, total=True)
        yield from chart(say("Difference by {column}", column=column), members)
    if impact.rising or impact.falling:
        yield Heading(3, page.words(say("How the difference is distributed")))
        head = page.row(say("Percentile"), *(str(one.percent) for one in impact.percentiles))
        yield Table(
            head, [page.row(say("Difference"), *(page.number(one.difference, True) for one in impact.percentiles))]
        )
        bars = [
            Bar(
                " … ".join(dict.fromkeys(page.number(end, True) for end in band[:2])),
                Decimal(band.rows),
                str(band.rows),
                band.least,
            )
            for band in impact.distribution
        ]
        yield Chart(page.words(say("Rows by their difference, in {unit}", unit=impact.unit)), bars, in_text=True)
    for title, supplies in ((say("Who loses most"), impact.rise_most), (say("Who gains most"), impact.fall_most)):
        yield from (Heading(3, page.words(title)), table("id", supplies)) if supplies else ()
    sides = {"before": say("Before"), "after": say("After"), "both": say("Both sides")}
    for title, found in ((say("Refusals"), impact.errors), (say("Warnings"), impact.warnings)):
        yield from [Heading(3, page.words(title))] if found else []
        for side, message, rows in found:
            yield Paragraph(
                page.words(sides[side], say("{message} (rows: {rows})", message=message, rows=rows), between=": "), True
            )
