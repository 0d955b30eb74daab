"""Values by hour or quarter-hour, and how the engine asks a file for them."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, Protocol, runtime_checkable


class Series(NamedTuple):
    """`values` maps the start of each slot, in seconds since the Unix epoch, to its figure. Gaps are absent keys.

    `assumed` is "start" or "end" where the file's times were taken as that and nothing in it says so.
    """

    step: int
    unit: str
    values: Mapping[int, Fraction]
    estimated: frozenset[int] = frozenset()
    assumed: str = ""


class SeriesRequest(NamedTuple):
    """What an input of the rules wants from a file.

    `measure` is the word in the input's `series of` clause and `selectors` the values of its `for` list.
    `time_zone` is the calculation's, for files that give local times without an offset.
    `named_only` leaves out values that do not say what they measure.
    """

    input_name: str
    measure: str
    time_zone: str
    selectors: tuple[str, ...] = ()
    named_only: bool = False


@runtime_checkable
class SeriesSource(Protocol):
    def select(self, request: SeriesRequest) -> Series:
        """Give the series that the request asks for, or raise VigenteError. Does no I/O."""


@runtime_checkable
class FigureSource(Protocol):
    """A file given for an input by index, which may list that input's figures or hold series to work them out from."""

    def holds(self, measure: str) -> bool: ...

    def listed(self, measure: str) -> list[tuple[str, Fraction, str]]:
        """Each figure without a date: its index as written, its value and its unit."""
