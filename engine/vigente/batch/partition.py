"""One partition of a table: its rows are grouped, run in columns, and the few that cannot be, one by one."""

from collections.abc import Hashable
from typing import NamedTuple

import numpy as np
import polars as pl

from vigente.base.text import Text
from vigente.batch.arrays import combinations, groups
from vigente.batch.columns import integers as ints
from vigente.batch.columns.bill import Bills
from vigente.batch.columns.blocks import at_rows
from vigente.batch.columns.lanes import Array, Lanes, Space, Unsupported
from vigente.batch.columns.masks import ALONE, HARMLESS, Failure, Mask, Used, union
from vigente.batch.columns.names import Cases
from vigente.batch.doubts import Tally, Unreviewed, in_general
from vigente.batch.outputs import TOTAL
from vigente.batch.rows import Job, Partition, Rows, no_readings
from vigente.core.program import Program
from vigente.core.words import Words
from vigente.evaluate.doubts import Doubt, unused

# Among many groups, one of so few rows is sooner done one by one.
_MANY_GROUPS, _FEW_ROWS = 32, 3


class Billed(NamedTuple):
    """`alone` counts the rows that were evaluated one by one."""

    table: pl.DataFrame
    tally: Tally
    alone: int


def bill(program: Program, job: Job, partition: Partition) -> Billed:
    rows = Rows(program, job, partition)
    if rows.count:
        found = rows.in_groups()
        for group in found:
            if not rows.outputs.lines or (len(found) > _MANY_GROUPS and len(group) < _FEW_ROWS):  # type: ignore[arg-type]
                rows.one_by_one(rows.positions(group))
            else:
                _in_columns(rows, group)
    return Billed(rows.table(), rows.tally, rows.alone)


def _in_columns(rows: Rows, group: Array | None) -> None:
    cases, outputs = rows.cases(group), rows.outputs
    bills = Bills(rows.program, rows.calculation, cases, rows.job.options, rows.timelines)
    try:
        bills.calculate()
        lines, total = bills.amounts(outputs.step)
    except (Unsupported, RecursionError):
        return rows.one_by_one(rows.positions(group))
    amounts = dict.fromkeys(outputs.amounts, 0) | {TOTAL: total}
    for key, name in outputs.lines.items():
        amounts[name] = ints.add(amounts[name], lines[key])
    rows.amounts.compute(cases.space, group, {name: ints.plain(value) for name, value in amounts.items()})
    events = dict(bills.log.by_event())
    failures = {event: mask for event, mask in events.items() if isinstance(event, Failure)}
    failed = union(failures.values()).array() if failures else None
    if failed is not None:
        alone = failures.pop(ALONE).array() if ALONE in failures else np.zeros_like(failed)
        if failures.pop(HARMLESS, None):
            alone = alone | (failed & ~union(failures.values()).array() if failures else failed)
        positions = rows.positions(group)
        rows.one_by_one(positions[alone])
        for alike in _failing_alike(cases.space, failures, np.flatnonzero(failed & ~alone)):
            rows.refuse_alike(positions[alike])
    _count_doubts(rows, cases, events, failed, 0 if group is None else int(group[0]))


def _failing_alike(space: Space, failures: dict[Failure, Mask], failed: Array) -> list[Array]:
    if not len(failed):
        return []
    columns = []
    for failure, mask in failures.items():
        meets = at_rows(space, ints.both(mask.keys, mask.rows), failed)
        if meets.any():
            columns += [] if meets.all() else [(meets, 2)]
            for detail in (detail for detail in failure.details if isinstance(detail, Lanes)):
                distinct, codes = np.unique(at_rows(space, ints.plain(detail), failed) * meets, return_inverse=True)
                columns.append((codes, len(distinct)))
    combined, examples = combinations(columns)
    return [failed] if combined is None else [failed[alike] for alike in groups(combined, len(examples))]


def _count_doubts(rows: Rows, cases: Cases, events: dict[Hashable, Mask], failed: Array | None, example: int) -> None:
    def count(mask: Mask) -> int:
        return mask.count() if failed is None else int(np.count_nonzero(mask.array() & ~failed))

    computed, words = count(Mask(cases.space)), Words(rows.program)
    masks: dict[Doubt, list[Mask]] = {}
    cited: dict[Doubt, list[Text]] = {}
    for event, mask in events.items():
        if not isinstance(event, Failure | Used | Unreviewed) and count(mask):
            doubt, citations = in_general(event.doubt(words))  # type: ignore[attr-defined]
            masks.setdefault(doubt, []).append(mask)
            cited.setdefault(doubt, []).extend(citations)
    for doubt, found in masks.items():
        rows.tally.count(doubt, cited[doubt], count(union(found)))
    # A row is told only of the earliest review that it goes past.
    earlier, told = list[Mask](), 0
    for event in sorted((event for event in events if isinstance(event, Unreviewed)), key=lambda event: event.last):
        earlier.append(events[event])
        rows.tally.count(event.doubt(words), (), (now := count(union(earlier))) - told)
        told = now
    for definition in (rows.program.definitions[key] for key in cases.inputs):
        if definition.type.kind == "number":
            used = events.get(Used(definition.key))
            rows.tally.count(unused(definition.name), (), computed - (count(used) if used else 0))
    for name in rows.series_lacking(example):
        rows.tally.count(Doubt("no-readings", no_readings(name)), (), computed)
