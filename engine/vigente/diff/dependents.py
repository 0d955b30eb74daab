"""Which rules and calculations read a name, directly or through others."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from vigente.core.expressions import Expr, Now, Read, walk
from vigente.core.program import Definition
from vigente.diff.law import Law


class Readers:
    """Over the wordings that hold on any of the sides. A calculation is keyed by its bare name."""

    def __init__(self, laws: Iterable[Law]) -> None:
        self.direct: dict[str, set[str]] = defaultdict(set)
        # Lines that read `subtotal` depend on the lines before them, but only in that calculation.
        self.through_subtotal: dict[str, set[str]] = defaultdict(set)
        for law in laws:
            self._add(law)

    def _add(self, law: Law) -> None:
        subtotals = set()
        for key, definition in law.program.definitions.items():
            parts = list(walk(*_expressions(law, definition)))
            self._note(key, parts)
            if any(isinstance(part, Now) and part.word == "subtotal" for part in parts):
                subtotals.add(key)
        for name, calculation in law.program.calculations.items():
            loops = (part for entry in calculation.entries for loop in entry.loops for part in loop.parts)
            entries = (entry.read for entry in calculation.entries)
            self._note(name, walk(*entries, *loops, *filter(None, calculation.setting)))
            added = [entry.read.key for entry in calculation.entries if entry.action == "add"]
            for position, key in enumerate(added):
                self.through_subtotal[key] |= subtotals.intersection(added[position + 1 :])

    def _note(self, reader: str, parts: Iterable[Expr]) -> None:
        for part in parts:
            if isinstance(part, Read):
                self.direct[part.key].add(reader)

    def of(self, keys: Sequence[str]) -> tuple[tuple[str, ...], tuple[str, ...]]:
        """The rules, nearest first, and the calculations."""
        readers = [key for key in _reached(keys, [self.direct]) if key not in keys]
        rules = [key for key in _reached([*keys, *readers], [self.direct, self.through_subtotal]) if key not in keys]
        return tuple(key for key in rules if ":" in key), tuple(sorted(key for key in readers if ":" not in key))


def _expressions(law: Law, definition: Definition) -> list[Expr]:
    helds = law.in_force(definition, law.on) if law.on else law.timeline(definition)
    selectors = definition.series.selectors if definition.series else ()
    return [*(part for held in helds for part in held.wording.expressions), *selectors]


def _reached(starts: Sequence[str], graphs: list[dict[str, set[str]]]) -> list[str]:
    found, seen = list(dict.fromkeys(starts)), set(starts)
    for key in found:
        fresh = {reader for graph in graphs for reader in graph.get(key, ())} - seen
        seen |= fresh
        found += sorted(fresh)
    return found
