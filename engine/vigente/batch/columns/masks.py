"""The lanes for which something is evaluated, and the record of what befell them."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from vigente.batch.columns import integers as ints
from vigente.batch.columns.blocks import row_array
from vigente.batch.columns.lanes import Array, Keyed, Lanes, Rows, Space, keyed


class Mask:
    """The rows where both truths hold. They are kept apart so that work on dates need not touch a row."""

    __slots__ = ("keys", "rows", "space")

    def __init__(self, space: Space, keys: Any = True, rows: Any = True) -> None:
        self.space, self.keys, self.rows = space, keys, rows

    def narrowed(self, truth: Any) -> "Mask | None":
        """None if no lane is left, and this very mask if none is lost."""
        if not isinstance(truth, Lanes):
            return self if truth else None
        if type(truth) is Keyed:
            keys = ints.both(self.keys, truth)
            return None if keys is False else self if ints.same(keys, self.keys) else Mask(self.space, keys, self.rows)
        holds = row_array(self.space, truth)
        own = None if self.keys is True and self.rows is True else self.array()
        kept = np.count_nonzero(holds if own is None else holds & own)
        if kept in (0, len(holds) if own is None else np.count_nonzero(own)):
            return self if kept else None
        return Mask(self.space, self.keys, ints.both(self.rows, truth))

    def inhabited(self) -> bool:
        """Narrowing by key does not look at the rows, so it may leave none."""
        return self.rows is True or bool(self.array().any())

    def within(self, other: "Mask") -> "Mask | None":
        keys = ints.both(self.keys, other.keys)
        return None if keys is False else Mask(self.space, keys, ints.both(self.rows, other.rows))

    def covers(self, other: "Mask") -> bool:
        if not (self.rows is True or self.rows is other.rows):
            return False
        return self.keys is True or ints.same(ints.both(self.keys, other.keys), other.keys)

    def truth(self, inside: "Mask") -> Any:
        """What tells these lanes from the others of a wider mask."""
        keys = True if self.keys is inside.keys else self.keys
        return keys if self.rows is inside.rows else ints.both(keys, self.rows)

    def array(self) -> Array:
        if self.keys is True or self.rows is True:
            return row_array(self.space, self.rows if self.keys is True else self.keys)
        return row_array(self.space, self.keys) & row_array(self.space, self.rows)

    def count(self) -> int:
        if self.rows is not True:
            return int(np.count_nonzero(self.array()))
        return self.space.rows if self.keys is True else int(self.space.rows_of_key[self.keys.array].sum())

    def seen(self, value: Any) -> Array:
        """The values of lanes in the mask; with a value by key, of some others too."""
        if type(value) is Keyed:
            return value.array if self.keys is True else value.array[self.keys.array]
        found: Array = row_array(self.space, ints.plain(value))[self.array()]
        return found

    def focused(self, value: Any) -> Any:
        """The keys outside take the value of one inside, which tightens the bounds."""
        if type(value) is not Keyed or self.keys is True:
            return value
        return keyed(np.where(self.keys.array, value.array, value.array[self.keys.array.argmax()]))


def union(masks: Iterable[Mask]) -> Mask:
    by_rows: dict[Rows | bool, Any] = {}
    for mask in masks:
        space, by_rows[mask.rows] = mask.space, ints.either(by_rows.get(mask.rows, False), mask.keys)
    if by_rows.get(True) is True:
        return Mask(space)
    if len(by_rows) == 1:
        return Mask(space, *reversed(by_rows.popitem()))
    rows: Any = False
    for truth, keys in by_rows.items():
        rows = ints.either(rows, ints.both(keys, truth))
    return Mask(space, True, rows)


class Failure(NamedTuple):
    """Lanes that meet the same failures, with the same `details`, are refused in the same words."""

    cause: Hashable
    details: tuple[Any, ...] = ()


class Used(NamedTuple):
    """An input was read. Unlike the other events, it counts even in work that was then discarded."""

    key: str


# The lanes that meet this are evaluated one by one.
ALONE = Failure("alone")
# So are those that meet only this: an unverified figure was multiplied by zero.
HARMLESS = Failure("harmless")


class Unverified(Failure):
    """Its words name no days, so it has no details."""


class Log(dict[tuple[Hashable, Mask], None]):
    """Events and their lanes. Whatever is not a Failure or a Used is a doubt."""

    def add(self, event: Hashable, mask: Mask | None) -> None:
        if mask is not None:
            self[event, mask] = None

    def take(self, other: "Log", inside: Mask | None = None, only: tuple[type, ...] = ()) -> None:
        narrowed: dict[Mask, Mask | None] = {}
        for event, mask in other:
            if not only or isinstance(event, only):
                if mask not in narrowed:
                    narrowed[mask] = mask if inside is None else mask.within(inside)
                self.add(event, narrowed[mask])

    def by_event(self) -> Iterator[tuple[Hashable, Mask]]:
        masks: dict[Hashable, list[Mask]] = {}
        for event, mask in self:
            masks.setdefault(event, []).append(mask)
        return ((event, found[0] if len(found) == 1 else union(found)) for event, found in masks.items())
