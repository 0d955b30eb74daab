"""The rules' own examples, as samples of what a case of each calculation looks like."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date

from vigente.base.days import EARLIEST
from vigente.core.program import Example

# An input is usual if at least one in this many of the calculation's examples gives it.
USUAL_ONE_IN = 3


def examples_of(calculation: str, examples: Iterable[Example], near: date) -> list[Example]:
    """Those that give a result: first the plain ones, and the ones nearest to a day."""
    own = [example for example in examples if example.calculation == calculation and not example.refusal]
    usual = usual_inputs(own)

    def distance(example: Example) -> int:
        """In days. An unusual input counts for a year, and a zero, which hides a price, for ten."""
        unusual = sum(name.text not in usual for name, _ in example.given)
        has_zero = any(re.search(r"(?<![\w.,-])0 ", value.text) for _, value in example.given)
        return abs(latest_month_in(example) - near).days + 365 * (unusual + 10 * has_zero)

    return sorted(own, key=distance)


def usual_inputs(examples: Sequence[Example]) -> set[str]:
    given = Counter(name.text for example in examples for name, _ in example.given)
    return {name for name, count in given.items() if count * USUAL_ONE_IN >= len(examples)}


def latest_month_in(example: Example) -> date:
    """Its first day; EARLIEST for an example that mentions no date."""
    parts = [
        *(value for _, value in example.given),
        *(one.span for one in (*example.setting, *example.expectations) if one),
    ]
    months = re.findall(r"\b([12][0-9]{3})-(0[1-9]|1[0-2])-[0-9]{2}", " ".join(part.text for part in parts))
    return max((date(int(year), int(month), 1) for year, month in months), default=EARLIEST)
