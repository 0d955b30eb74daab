"""A table of supplies under both sides of a comparison, added up a partition at a time."""

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import count

import polars as pl

from vigente.base.numbers import decimal_string
from vigente.base.problems import refusal
from vigente.base.text import say, verbatim
from vigente.batch.arrays import as_text, coded
from vigente.batch.cells import CellReader
from vigente.batch.decimals import DECIMAL_DIGITS
from vigente.batch.doubts import Tally
from vigente.batch.headers import DATE, Column
from vigente.batch.outputs import ERROR, ID, TOTAL, Outputs
from vigente.batch.partition import bill
from vigente.batch.portfolio import Portfolio, Request
from vigente.batch.results import Supplies
from vigente.core.case import Options
from vigente.diff.impact import naming
from vigente.diff.law import Law
from vigente.diff.portfolio import Amounts, Band, Breakdown, Counted, Percentile, PortfolioImpact

PERCENTS = (0, 5, 25, 50, 75, 95, 100)
MOST_BANDS, MOST_SUPPLIES, MOST_ERRORS = 16, 10, 5
SIDES = ("before", "after")
_NOT_GIVEN = "–"


def portfolio_impact(before: Law, after: Law, supplies: Supplies, options: Options) -> PortfolioImpact:
    calculation, table, series, numbers, dates, lang, file_options = supplies
    request = Request(calculation, table, series, options, numbers, dates, lang, None, file_options)

    def opened(law: Law, other: Law) -> Portfolio:
        # The table may give an input that only one side has.
        left_out = frozenset(other.program.inputs.keys() - law.program.inputs.keys())
        own = request._replace(options=request.options._replace(known_on=law.known_on))
        with naming(request.calculation, law):
            portfolio = Portfolio(law.program, own, left_out)
        portfolio.job = portfolio.job._replace(law_on=law.on)
        return portfolio

    with opened(after, before) as new, opened(before, after) as old:
        old.rows = new.rows = min(old.rows, new.rows)
        sums = Sums(old, new)
        for pieces in zip(old.cut(), new.cut(), strict=True):
            billed = [
                bill(side.program, side.job, side.partition(piece))
                for side, piece in zip((old, new), pieces, strict=True)
            ]
            for tally, found in zip(sums.tallies, billed, strict=True):
                tally.include(found.tally)
            sums.add(pieces[1].frame, billed[0].table, billed[1].table)
    return sums.impact()


class Sums:
    """Amounts are whole numbers of the last decimal of either side."""

    def __init__(self, old: Portfolio, new: Portfolio) -> None:
        self.new, self.name = new, new.job.calculation
        calculations = [side.program.calculations[self.name] for side in (old, new)]
        self.outputs = [Outputs(side.program, found) for side, found in zip((old, new), calculations, strict=True)]
        units = {found.unit.spelt() if found.unit else None for found in calculations}
        if len(units) > 1 or (unit := units.pop()) is None:
            raise refusal("usage", say("{name} does not have lines in one unit on both sides", name=self.name))
        self.unit, self.places = unit, max(outputs.places for outputs in self.outputs)
        self.rows = self.left_out = 0
        self.lines = {name: [0, 0] for outputs in reversed(self.outputs) for name in outputs.amounts}
        self.members: dict[Column, dict[str, list[int]]] = {
            column: {}
            for column in new.job.columns
            if column.key != DATE and new.program.definitions[column.key].type.kind == "member"
        }
        self.differences = Counter[int]()
        self.extremes: list[tuple[str, int, int]] = []
        self.errors, self.tallies = Counter[tuple[str, str]](), (Tally(), Tally())

    def add(self, frame: pl.DataFrame, old: pl.DataFrame, new: pl.DataFrame) -> None:
        errors = pl.DataFrame({"before": old[ERROR], "after": new[ERROR]})
        computed = old[ERROR].is_null() & new[ERROR].is_null()
        for was, now, rows in errors.filter(~computed).group_by(SIDES).len().iter_rows():
            found = [("both", was)] if was == now else [pair for pair in zip(SIDES, (was, now), strict=True) if pair[1]]
            self.errors.update(dict.fromkeys(found, rows))
            self.left_out += rows
        if not computed.any():
            return
        totals = {ID: as_text(new[ID].filter(computed)).fill_null("")}
        for position, (table, outputs) in enumerate(zip((old, new), self.outputs, strict=True)):
            for name in outputs.amounts:
                steps = table[name].filter(computed).cast(pl.Decimal(DECIMAL_DIGITS, self.places)).to_physical()
                self.lines[name][position] += int(steps.sum())
            totals[SIDES[position]] = steps
        both = pl.DataFrame(totals).with_columns(difference=pl.col("after") - pl.col("before"))
        self.rows += len(both)
        self.differences.update(dict(both["difference"].value_counts().iter_rows()))
        ordered = both.sort("difference", maintain_order=True)
        highest = ordered.filter(pl.col("difference") >= max(ordered["difference"][-min(MOST_SUPPLIES, len(both))], 1))
        highest = highest.sort("difference", descending=True, maintain_order=True)
        for part in (ordered.filter(pl.col("difference") < 0), highest):
            self.extremes += part.head(MOST_SUPPLIES).select(ID, *SIDES).rows()
        reader = CellReader(self.new.program, self.new.job.spelling)
        for column, members in self.members.items():
            codes, texts = coded(frame[column.header].filter(computed))
            groups = both.with_columns(code=codes).group_by("code").agg(pl.len(), pl.col(SIDES).sum())
            for code, *sums in groups.iter_rows():
                member = reader.value(column, texts[code], reader.reader) or _NOT_GIVEN
                members[member] = [a + b for a, b in zip(members.get(member, [0, 0, 0]), sums, strict=True)]

    def decimal(self, steps: int) -> Decimal:
        return Decimal(decimal_string(Fraction(steps, 10**self.places), self.places))

    def amounts(self, name: str, rows: int, before: int, after: int) -> Amounts:
        return Amounts(name, rows, self.decimal(before), self.decimal(after), self.decimal(after - before))

    def percentiles(self) -> Iterator[Percentile]:
        """By nearest rank, so each is some row's own difference."""
        pending, seen = list(PERCENTS), 0
        for difference, rows in sorted(self.differences.items()):
            seen += rows
            while pending and seen * 100 >= pending[0] * self.rows:
                yield Percentile(pending.pop(0), self.decimal(difference))

    def distribution(self) -> Iterator[Band]:
        """Bands of a round width on each side of zero, which is a band of its own. Empty ones are left out."""
        span = max(self.differences, default=0) - min(self.differences, default=0)
        width = next(digit * 10**n for n in count() for digit in (1, 2, 5) if digit * 10**n * MOST_BANDS > span)
        bands = Counter[int]()
        for difference, rows in self.differences.items():
            bands[-(-difference // width) if difference > 0 else difference // width] += rows
        for band, rows in sorted(bands.items()):
            near = band * width - (width - 1) * ((band > 0) - (band < 0))
            yield Band(self.decimal(min(near, band * width)), self.decimal(max(near, band * width)), rows)

    def most(self, sign: int) -> tuple[Amounts, ...]:
        found = [(name, before, after) for name, before, after in self.extremes if (after - before) * sign > 0]
        found.sort(key=lambda one: (one[1] - one[2]) * sign)
        return tuple(self.amounts(name, 1, before, after) for name, before, after in found[:MOST_SUPPLIES])

    def impact(self) -> PortfolioImpact:
        was, now = ([(warning.message, warning.rows) for warning in tally.warnings()] for tally in self.tallies)
        errors = sorted(self.errors.items(), key=lambda entry: (-entry[1], entry[0]))[:MOST_ERRORS]
        return PortfolioImpact(
            self.name,
            self.unit,
            self.amounts(TOTAL, self.rows, *self.lines[TOTAL]),
            sum(rows for difference, rows in self.differences.items() if difference > 0),
            sum(rows for difference, rows in self.differences.items() if difference < 0),
            self.left_out,
            tuple(
                self.amounts(name, self.rows, *sums) for name, sums in self.lines.items() if name != TOTAL and any(sums)
            ),
            tuple(
                Breakdown(column.header, tuple(self.amounts(name, *sums) for name, sums in sorted(members.items())))
                for column, members in self.members.items()
                if members
            ),
            tuple(self.percentiles()),
            tuple(self.distribution()),
            self.most(1),
            self.most(-1),
            tuple(Counted(side, verbatim(message), rows) for (side, message), rows in errors),
            tuple(
                Counted("both" if found in was and found in now else "before" if found in was else "after", *found)
                for found in dict.fromkeys([*was, *now])
            ),
        )
