"""Compares what two sides say of one name, cell by cell and day by day."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple

from vigente.base.days import ONE_DAY, Period
from vigente.base.text import Text, joined, say, verbatim
from vigente.core.expressions import Read, walk
from vigente.core.program import Definition, Key
from vigente.diff.canonical import Canon
from vigente.diff.causes import Differing, Origin, origin_of
from vigente.diff.describing import (
    DOUBTS,
    cell_change,
    doubt_words,
    figure_of,
    index_of,
    label_of,
    layer_text,
    unit_words,
)
from vigente.diff.findings import Finding, Sides, kind_of, place_of, reworded
from vigente.diff.law import ALWAYS, Law, runs_between
from vigente.diff.layers import Layer, Stack, cells_of, stack_of
from vigente.diff.results import CellChange, Figure, Index, Rewording
from vigente.evaluate.precedence import Held


class Named(NamedTuple):
    """A name on one side. `definition` is None where that side lacks it."""

    law: Law
    definition: Definition | None

    def timeline(self) -> list[Held]:
        return self.law.timeline(self.definition) if self.definition else []

    def in_force(self, day: date) -> list[Held]:
        return self.law.in_force(self.definition, day) if self.definition else []

    def stack(self, helds: list[Held], key: Key) -> Stack:
        return stack_of(self.definition, helds, key) if self.definition else Stack()

    def carried(self, day: date, key: Key) -> Layer | None:
        past = (held for held in self.timeline() if held.days.last < day and held.wording.action != "override")
        layers = [layer for held in past for layer in self.stack([held], key).layers]
        last = max(layers, key=lambda layer: layer.held.days.last, default=None)
        return last if last and last.held.ended_by is None else None

    def text(self, *layers: Layer | None) -> Text | None:
        texts = [layer_text(self.law, self.definition, layer) for layer in layers if layer and self.definition]
        return joined(texts, "\n") if texts else None


@dataclass
class _Effect:
    """What one provision does to a name on one run of days."""

    origin: Origin
    helds: dict[Held, None] = field(default_factory=dict)
    cells: list[CellChange] = field(default_factory=list)
    rewordings: dict[Rewording, list[Index]] = field(default_factory=lambda: defaultdict(list))


class WordingComparison:
    def __init__(self, old: Named, new: Named, canons: tuple[Canon, Canon]) -> None:
        self.old, self.new, self.canons = old, new, canons
        self.sides = Sides(old.law, new.law)
        self.present = [(side.law, side.definition) for side in (new, old) if side.definition]
        self.law, self.definition = self.present[0]
        self.undated = old.law.on is None and new.law.on is None
        # Between two dates, where a figure was read says nothing of the law. That it is refused does.
        self.doubts = DOUBTS if old.law.on == new.law.on else DOUBTS[:1]

    def findings(self, window: Period) -> list[Finding]:
        if self.old.law.on == self.new.law.on and self._outline(0, self.old) == self._outline(1, self.new):
            return []
        periods = [held.days for side in (self.old, self.new) if side.law.on is None for held in side.timeline()]
        found: list[Finding] = []
        for days in runs_between(periods, window):
            for finding in self._on(days):
                _append_or_extend(found, finding)
        return found or list(self._endings(periods))

    def _outline(self, side: int, named: Named) -> object:
        """Most names are untouched, and equal outlines show it without going through their cells."""
        held = {entry.wording: (entry.days, entry.ended_by is None) for entry in named.timeline()}
        return named.definition and (
            self.canons[side].type(named.definition.type),
            [
                (one.by, one.action, one.days, one.targets, one.notes, one.fixed, one.cells, held.get(one))
                for one in named.definition.wordings
            ],
            [self.canons[side].wording(one) for one in named.definition.wordings],
        )

    def _on(self, days: Period) -> Iterator[Finding]:
        was, now = self.old.in_force(days.first), self.new.in_force(days.first)
        if not (was or now):
            return
        keys = cells_of([(law, definition, [*was, *now]) for law, definition in self.present])
        effects: dict[Hashable, _Effect] = {}
        origins: dict[Hashable, Origin] = {}
        covered = 0
        for key in keys:
            old, new = self.old.stack(was, key), self.new.stack(now, key)
            covered += bool(old.layers or new.layers)
            cell, rewordings = self._differences(key, old, new)
            if cell or rewordings:
                gone, come = self._unmatched(old, new)
            elif not (self.old.law.on and self.new.law.on) and any(cuts := self._lone_cuts(key, old, new, days.first)):
                gone, come = cuts
                texts = (say("a new stretch starts on {day}", day=days.first) if cut else None for cut in cuts)
                rewordings = [reworded("stretch", texts)]
            else:
                continue
            if (gone, come) not in origins:
                origins[gone, come] = origin_of(Differing(*self.old, gone), Differing(*self.new, come), days.first)
                if not cell and rewordings[0].aspect == "stretch":
                    wording = (come or gone)[0].wording
                    origins[gone, come] = Origin(wording, wording.action, days.first)
            origin = origins[gone, come]
            if rewordings:
                effect = effects.setdefault(origin.version.by, _Effect(origin))
                effect.helds |= dict.fromkeys((*come, *gone))
            if cell:
                # A figure comes from the ordinary wordings, not from an exception that arrives with them.
                plain = tuple(tuple(held for held in side if not held.wording.condition) for side in (gone, come))
                if any(plain) and plain != (gone, come):
                    origin = origin_of(Differing(*self.old, plain[0]), Differing(*self.new, plain[1]), days.first)
                owner = effects.setdefault(origin.version.by, _Effect(origin))
                owner.helds |= dict.fromkeys((*plain[1], *plain[0]) or (*come, *gone))
                owner.cells.append(cell)
            for rewording in rewordings:
                effect.rewordings[rewording].append(index_of(self.law, self.definition, key))
        kind = "changed" if self.definition.kind == "input" else kind_of(bool(was), bool(now))
        for effect in effects.values():
            yield self._finding(effect, kind, days, covered)

    def _finding(self, effect: _Effect, kind: str, days: Period, covered: int) -> Finding:
        versions = [held.wording for held in effect.helds]
        rewordings = [
            rewording._replace(indexes=() if len(indexes) == covered else tuple(indexes))
            for rewording, indexes in effect.rewordings.items()
        ]
        origin, name, subject = effect.origin, self.definition.name, self.definition.kind
        change = self.sides.change(
            place_of(self.law, self.definition, origin.version),
            name,
            subject,
            kind,
            origin,
            label_of(self.law, self.definition, versions),
            rewordings,
            effect.cells,
            ALWAYS if self.old.law.on and self.new.law.on else days,
        )
        return Finding(change, tuple(definition.key for _, definition in self.present), tuple(versions))

    def _meaning(self, side: int, layer: Layer | None) -> Hashable:
        if layer is None:
            return None
        condition, formula = self.canons[side].wording(layer.wording)
        return condition, formula if layer.value is None else (layer.value,)

    def _marks(self, stack: Stack) -> list[str]:
        kinds = {note.kind for layer in stack.layers for note in layer.wording.notes}
        return [kind for kind in self.doubts if kind in kinds]

    def _marked(self, side: int, layer: Layer) -> Hashable:
        return self._meaning(side, layer), *self._marks(Stack((), layer))

    def _precedence(self, side: int, stack: Stack) -> Hashable:
        """Each exception with those it prevails over. The order in which they are written does not count."""
        names = {layer.held: self._meaning(side, layer) for layer in stack.exceptions}
        ranked = [(names[layer.held], frozenset(map(names.get, layer.over))) for layer in stack.exceptions]
        return len(ranked), frozenset(ranked)

    def _differences(self, key: Key, old: Stack, new: Stack) -> tuple[CellChange | None, list[Rewording]]:
        cell, rewordings = None, []
        if self._meaning(0, old.base) != self._meaning(1, new.base):
            if all(base is None or base.value is not None for base in (old.base, new.base)):
                cell = self._cell(key, old.base, new.base)
                rewordings += self._units(old.base, new.base)
            else:
                aspect = "default" if self.definition.kind == "input" else "formula"
                rewordings.append(Rewording(aspect, self.old.text(old.base), self.new.text(new.base)))
                if rewordings[0].before == rewordings[0].after:
                    rewordings.append(Rewording("reads", _reads(old), _reads(new)))
        if self._precedence(0, old) != self._precedence(1, new):
            rewordings.append(Rewording("exceptions", _ranked(self.old, old), _ranked(self.new, new)))
        marks_moved = not (cell or rewordings) and any(self._unmatched(old, new, all_if_none=False))
        if marks_moved or (old.layers and new.layers and self._marks(old) != self._marks(new)):
            marks = (joined(map(doubt_words, kinds)) if (kinds := self._marks(stack)) else None for stack in (old, new))
            rewordings.append(reworded("doubts", marks))
        return cell, rewordings

    def _cell(self, key: Key, old: Layer | None, new: Layer | None) -> CellChange:
        figures: list[Figure | None] = []
        for (law, definition), layer in ((self.old, old), (self.new, new)):
            if layer is None or definition is None:
                figures.append(None)
                continue
            kind = self.definition.type if definition.type.fits(self.definition.type) else definition.type
            figures.append(figure_of(law, definition, key, layer.value, kind))
        return cell_change(*figures)

    def _units(self, old: Layer | None, new: Layer | None) -> list[Rewording]:
        """Beside a changed value, a provision's new unit is the likely reason."""
        if not (old and new) or old.wording.by != new.wording.by:
            return []
        was, now = old.wording.unit, new.wording.unit
        if was is None or now is None or was.factor == now.factor:
            return []
        return [Rewording("unit", unit_words(self.old.law, was), unit_words(self.new.law, now))]

    def _unmatched(self, old: Stack, new: Stack, all_if_none: bool = True) -> tuple[tuple[Held, ...], tuple[Held, ...]]:
        was = {layer.held: self._marked(0, layer) for layer in old.layers}
        now = {layer.held: self._marked(1, layer) for layer in new.layers}
        gone = tuple(held for held, meaning in was.items() if meaning not in now.values())
        come = tuple(held for held, meaning in now.items() if meaning not in was.values())
        return (gone, come) if gone or come or not all_if_none else (tuple(was), tuple(now))

    def _lone_cuts(self, key: Key, old: Stack, new: Stack, day: date) -> tuple[tuple[Held, ...], tuple[Held, ...]]:
        """Wordings that take over from their like on one side only. That cuts a bill's stretches, so its roundings."""
        restated = []
        for side, (named, stack) in enumerate(((self.old, old), (self.new, new))):
            eve = named.stack(named.in_force(day - ONE_DAY), key)
            earlier = {self._meaning(side, layer): layer.held for layer in eve.layers}
            meanings = {self._meaning(side, layer): layer.held for layer in stack.layers}
            kept = {meaning: held for meaning, held in meanings.items() if meaning in earlier}
            restated.append((kept, {meaning for meaning, held in kept.items() if earlier[meaning] is not held}))
        (was, old_cuts), (now, new_cuts) = restated
        return (
            tuple(was[meaning] for meaning in old_cuts - new_cuts if meaning in now),
            tuple(now[meaning] for meaning in new_cuts - old_cuts if meaning in was),
        )

    def _endings(self, periods: list[Period]) -> Iterator[Finding]:
        """Where no wording holds, --assume-unchanged carries on one that ran out, but none that a norm ended."""
        if not (self.undated and self.old.definition and self.new.definition):
            return
        for days in runs_between(periods):
            every = [held for side in (self.old, self.new) for held in side.timeline() if held.days.last < days.first]
            standing = self.old.in_force(days.first)
            for key in cells_of([(law, definition, every) for law, definition in self.present]) if every else ():
                if self.old.stack(standing, key).base:
                    continue
                was, now = (side.carried(days.first, key) for side in (self.old, self.new))
                if self._meaning(0, was) != self._meaning(1, now):
                    ending = next((held.ended_by for held in every if held.ended_by), None) or every[-1].wording
                    effect = _Effect(Origin(ending, ending.action, days.first), dict.fromkeys(every))
                    effect.rewordings[Rewording("ending", self.old.text(was), self.new.text(now))] = []
                    yield self._finding(effect, "changed", days, 0)
                    return


def _ranked(side: Named, stack: Stack) -> Text | None:
    """Exceptions from the strongest down, each with the provisions whose exceptions it prevails over."""
    lines = []
    for layer in stack.exceptions:
        over = [side.law.words.citation(held.wording.by) for held in layer.over if held.wording.action == "override"]
        text = side.text(layer)
        lines.append(say("{text} (prevails over {others})", text=text, others=joined(over)) if over else text)
    return joined(lines, "\n") if lines else None


def _reads(stack: Stack) -> Text:
    formulas = (part for layer in stack.layers for part in layer.wording.expressions)
    return verbatim(", ".join(sorted({expr.key for expr in walk(*formulas) if isinstance(expr, Read)})))


def _append_or_extend(found: list[Finding], finding: Finding) -> None:
    """The same difference on consecutive runs of days is one change."""
    change = finding.change
    for position, earlier in enumerate(found):
        follows = earlier.change.last and earlier.change.last + ONE_DAY == change.first
        if follows and earlier.change._replace(first=change.first, last=change.last) == change:
            versions = tuple(dict.fromkeys((*earlier.versions, *finding.versions)))
            found[position] = Finding(earlier.change._replace(last=change.last), finding.keys, versions)
            return
    found.append(finding)
