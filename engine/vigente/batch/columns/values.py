"""The values of the core, in lanes.

A number is as in ratios.py, a date is its ordinal and a time of day its minute. Members, lists and texts are a Choice.
None is the value of a formula that failed in every lane.
"""

from collections.abc import Iterator
from datetime import date
from fractions import Fraction
from math import lcm
from typing import Any, NamedTuple

import numpy as np

from vigente.base.days import Period
from vigente.batch.columns import integers as ints
from vigente.batch.columns import ratios
from vigente.batch.columns.lanes import Array, Lanes, ends
from vigente.batch.columns.masks import Mask

_SHORT_RANGE = 2**16


class Days(NamedTuple):
    first: Any
    last: Any

    @property
    def length(self) -> Any:
        return ints.add(ints.subtract(self.last, self.first), 1)


class Choice(NamedTuple):
    """Each lane holds the position of its value in `options`."""

    codes: Any
    options: tuple[Any, ...]


def of_single(value: Any) -> Any:
    """From the form that evaluate/ uses."""
    if type(value) is date:
        return value.toordinal()
    return Days(value.first.toordinal(), value.last.toordinal()) if type(value) is Period else value


def varies(value: Any) -> bool:
    if type(value) is Days:
        return varies(value.first) or varies(value.last)
    return isinstance(value, Lanes | Choice | ratios.Ratio | ratios.Enclosure)


def chosen(codes: Any, options: list[Any]) -> Any:
    """The value whose lanes are those entries of a list of single values."""
    first = options[0]
    if not isinstance(codes, Lanes):
        return options[codes]
    if type(first) is Days:
        return Days(*(chosen(codes, list(part)) for part in zip(*options, strict=True)))
    if type(first) is Fraction:
        common = lcm(*(option.denominator for option in options))
        numerators = ints.exact_array([int(option * common) for option in options])
        return ratios.ratio(ints.looked_up(numerators, codes), common)
    if type(first) in (bool, int):
        return ints.looked_up(np.array(options), codes)
    distinct = {option: position for position, option in enumerate(dict.fromkeys(options))}
    codes = ints.looked_up(np.array([distinct[option] for option in options]), codes)
    return Choice(codes, tuple(distinct)) if isinstance(codes, Lanes) else list(distinct)[codes]


def where(condition: Any, then: Any, otherwise: Any) -> Any:
    if then is None or otherwise is None:
        return otherwise if then is None else then
    if not isinstance(condition, Lanes) or then is otherwise:
        return otherwise if condition is False else then
    if isinstance(then, Fraction | ratios.Ratio | ratios.Enclosure):
        return ratios.where(condition, then, otherwise)
    if type(then) is bool or (isinstance(then, Lanes) and then.boolean):
        return ints.either(ints.both(condition, then), ints.both(ints.opposite(condition), otherwise))
    if isinstance(then, int | Lanes):
        return ints.where(condition, then, otherwise)
    if type(then) is Days:
        return Days(*(ints.where(condition, *pair) for pair in zip(then, otherwise, strict=True)))
    mine, theirs = (value if type(value) is Choice else Choice(0, (value,)) for value in (then, otherwise))
    codes = ints.where(condition, mine.codes, ints.add(theirs.codes, len(mine.options)))
    return chosen(codes, [*mine.options, *theirs.options])


def distinct(mask: Mask, value: Any) -> list[int]:
    if not isinstance(value, Lanes):
        return [value]
    found: Array = mask.seen(value)
    low, high = ends(value)
    if high - low < _SHORT_RANGE and found.dtype != object:
        return [low + offset for offset in np.flatnonzero(np.bincount(found - low)).tolist()]
    return list(np.unique(found).tolist())


def cases(mask: Mask, value: Any) -> Iterator[tuple[Mask, Any]]:
    """Each option of a Choice that some lane holds, with those lanes. Any other value is one case."""
    if type(value) is not Choice:
        yield mask, value
        return
    codes = distinct(mask, value.codes)
    for code in codes:
        lanes = mask if len(codes) == 1 else mask.narrowed(ints.equal(value.codes, code))
        if lanes is not None:
            yield lanes, value.options[code]
