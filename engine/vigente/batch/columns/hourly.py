"""The evaluator inside a loop over hours or quarters, and what it hands back to the supplies."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from vigente.batch.columns import integers as ints
from vigente.batch.columns import values
from vigente.batch.columns.formulas import Bindings, Total, Turn
from vigente.batch.columns.lanes import Keyed, Lanes, Space, Unsupported
from vigente.batch.columns.masks import ALONE, HARMLESS, Failure, Log, Mask
from vigente.batch.columns.moments import Moment
from vigente.batch.columns.names import GivenSeries, Names, Remembered
from vigente.batch.columns.slots import Calendar, SlotSpace
from vigente.batch.doubts import AssumedHours, Estimated
from vigente.core.expressions import Loop
from vigente.core.program import Definition, Key

if TYPE_CHECKING:
    from vigente.batch.columns.bill import Bills


class Outer:
    """Marks a variable that was bound outside the loop."""

    def __init__(self, value: Any) -> None:
        self.value = value


@dataclass(frozen=True)
class OfSupplies:
    """An event that befalls those supplies that reach it for which `truth` holds."""

    event: Hashable
    truth: Any


class Shared:
    """What holds for the slots of a calendar whatever the supply, kept from one loop to the next."""

    def __init__(self, calendar: Calendar) -> None:
        self.calendar = calendar
        self.known: dict[bytes, Keyed] = {}
        self.memo: dict[tuple[Any, ...], Remembered] = {}


class Hourly(Names):
    """`settled` holds the members and truths that every supply in this loop gives."""

    space: SlotSpace

    def __init__(self, outer: "Bills", shared: Shared, within: Moment, zone: str, settled: Mapping[Any, Any]) -> None:
        space = SlotSpace(shared.calendar, outer.active, within.range)
        super().__init__(space, outer.program, outer.cases, outer.options, outer.timelines)
        self.outer, self.shared_work, self.zone, self.settled = outer, shared, zone, settled
        self.root, self.known, self.edges, self.steps = outer.root, shared.known, outer.edges, outer.steps
        self.reads_of_supplies = 0

    def run(self, loops: tuple[Loop, ...], bindings: Bindings, total: Total) -> list[Turn]:
        outer, space = self.outer, self.space
        inner = {name: Outer(value) for name, value in bindings.items()}
        turns = [turn for turn in self.turn(loops, total, inner, space.calendar.moment) if turn[1] is not None]
        if total.reducer == "sum":
            found = [(outer.active, space.sum(self.combined("sum", turns)))]
        elif total.reducer == "any":
            found = [(outer.active, space.any(self.combined("any", turns)))]
        elif total.reducer == "all":
            found = [(outer.active, ints.opposite(space.any(ints.opposite(self.combined("all", turns)))))]
        elif total.reducer in ("min", "max"):
            found = [
                (supplies, space.extreme(total.reducer, value, mask.truth(self.active)))
                for mask, value in turns
                if (supplies := self.supplies_in(mask))
            ]
        else:
            raise Unsupported
        for event, mask in self.log.by_event():
            supplies = self.supplies_in(mask)
            if isinstance(event, OfSupplies):
                supplies, event = supplies and supplies.narrowed(event.truth), event.event
            elif type(event) is Failure and event not in (ALONE, HARMLESS):
                by_dates = mask.rows is True and not any(map(ints.is_by_row, event.details))
                event = Failure((event.cause, mask.keys), space.days) if by_dates else ALONE
            outer.log.add(event, supplies)
        outer.steps = self.steps
        return found

    def supplies_in(self, mask: Mask) -> Mask | None:
        return self.outer.active.narrowed(self.space.any(ints.both(mask.keys, mask.rows)))

    def adopted(self, value: Any) -> Any:
        if not values.varies(value):
            return value
        if value in self.settled:
            return self.settled[value]
        self.reads_of_supplies += 1
        return self.space.lifted(value)

    def variable(self, value: Any) -> Any:
        return self.adopted(value.value) if type(value) is Outer else value

    def remembered(self, key: tuple[Any, ...], work: Callable[..., Any]) -> Any:
        if key not in self.memo and key in self.shared_work.memo:
            known = self.shared_work.memo[key]
            self.memo[key] = [Remembered(self.everyone, known.value, _moved(known.log, self.space))]
        elif key not in self.memo and not key[-1].cutting:
            # For every slot, since the next loop will ask for others.
            before, log = self.reads_of_supplies, Log()
            self.memo[key] = [
                Remembered(self.everyone, self.under(self.everyone, self.recording, log, work, *key), log)
            ]
            if before == self.reads_of_supplies and not any(map(values.varies, key[1])):
                self.shared_work.memo[key] = self.memo[key][0]
        self.reads_of_supplies += key not in self.shared_work.memo
        return super().remembered(key, work)

    def from_series(self, definition: Definition, given: GivenSeries, selectors: Key, moment: Moment) -> Any:
        series = self.outer.opened(definition, given, selectors, self.zone)
        self.reads_of_supplies += series is None or isinstance(given.curve, Lanes)
        if series is None:
            unreadable = Failure((definition, selectors, self.zone), (given.curve,))
            return self.log.add(OfSupplies(unreadable, True), self.active)
        if series.curves.assumed:
            self.log.add(AssumedHours(definition, series.curves.assumed), self.active)
        own_slots = moment.slot is not None and moment.slot == self.space.calendar.moment.slot
        if isinstance(given.curve, Lanes) and own_slots and (read := self.space.readings(series, given.curve)):
            value, lacking, estimated = read
            self.log.add(OfSupplies(ALONE, lacking), self.active if lacking is not False else None)
            self.log.add(OfSupplies(Estimated(definition), estimated), self.active if estimated is not False else None)
            return value
        instants = moment.instants(moment.zone or self.zone)
        value, lacking, estimated = series.over(self.space.lifted(given.curve), *instants)
        self.fail(ALONE if isinstance(given.curve, Lanes) else Failure((definition, selectors)), lacking)
        self.log.add(Estimated(definition), self.active.narrowed(estimated))
        return value

    def time_zone(self) -> str:
        return self.zone

    def read_bill(self, definition: Definition, arguments: Key) -> Any:
        raise Unsupported

    def subtotal(self) -> Any:
        raise Unsupported

    def over_slots(self, loops: tuple[Loop, ...], bindings: Bindings, within: Moment, total: Total) -> list[Turn]:
        raise Unsupported


def _moved(log: Log, space: Space) -> Log:
    moved = Log()
    for event, mask in log.by_event():
        moved.add(event, Mask(space, mask.keys))
    return moved
