"""Writes formulas in one normal form, so that two are the same text if they differ only in how they are written."""

from collections import defaultdict
from collections.abc import Iterator, Mapping

from vigente.core.expressions import Call, Const, Expr, If, Loop, Now, Read, Reduce, Shift, Unknown, Var
from vigente.core.program import Calculation, Program, Wording
from vigente.core.types import Type

Bound = Mapping[str, int]
_IN_ANY_ORDER = ("min", "max", "=", "≠", "same_members")
_MIRRORED = {">": "<", "≥": "≤"}


def moved_names(before: Program, after: Program) -> dict[str, str]:
    """The new key of each definition that has only gone to another norm."""

    def only_in(program: Program, other: Program) -> dict[tuple[str, str], list[str]]:
        found = defaultdict(list)
        for key in program.definitions.keys() - other.definitions.keys():
            found[program.definitions[key].name, program.definitions[key].kind].append(key)
        return found

    gone, come = only_in(before, after), only_in(after, before)
    return {keys[0]: come[name][0] for name, keys in gone.items() if len(keys) == len(come.get(name, ())) == 1}


class Canon:
    def __init__(self, moved: Mapping[str, str]) -> None:
        self.moved = moved
        self._wordings: dict[Wording, tuple[str, str]] = {}

    def key(self, key: str) -> str:
        return self.moved.get(key, key)

    def type(self, kind: Type) -> str:
        return f"{kind.kind} {self.key(kind.of)} {kind.unit.dimensions}"

    def wording(self, wording: Wording) -> tuple[str, str]:
        """Its condition; and its formula with its clauses."""
        if wording not in self._wordings:
            bound = {name: position for position, name in enumerate(wording.variables) if name}
            parts = (wording.formula, wording.when, wording.stretch_of, wording.on, *wording.domains)
            body = f"{wording.stretch} {[self.of(part, bound) for part in parts]}"
            self._wordings[wording] = (self.of(wording.condition, bound), body)
        return self._wordings[wording]

    def calculation(self, calculation: Calculation) -> object:
        entries = []
        for entry in calculation.entries:
            loops, bound = self.loops(entry.loops, {})
            entries.append((entry.action, self.of(entry.read, bound), entry.while_in_force, loops))
        # Lines keep their order, which `subtotal` reads. That of checks and shown values alters no figure.
        added = [entry for entry in entries if entry[0] == "add"]
        return [self.of(part, {}) for part in calculation.setting], calculation.rounding, added, sorted(entries)

    def of(self, expr: Expr | None, bound: Bound) -> str:
        match expr:
            case None:
                return ""
            case Const():
                return f"<{expr.value!r} {self.type(expr.type) if expr.value != 0 else ''}>"
            case Var():
                return f"${bound[expr.name]}"
            case Read():
                return self._applied(f"{expr.mode} {self.key(expr.key)}", expr.arguments, bound)
            case Now():
                return expr.word
            case Call():
                return self._call(expr, bound)
            case If():
                return self._applied("if", (expr.condition, expr.then, expr.otherwise), bound)
            case Shift():
                return self._applied(expr.mode, (expr.to, expr.body), bound)
            case Reduce():
                loops, inner = self.loops(expr.loops, bound)
                return f"{expr.reducer}({self.of(expr.body, inner)} {loops})"
        assert isinstance(expr, Unknown)
        return "unknown"

    def loops(self, loops: tuple[Loop, ...], bound: Bound) -> tuple[str, Bound]:
        written = []
        for loop in loops:
            outer = f"{loop.step} {self.of(loop.source, bound)} {self.of(loop.top, bound)}"
            depth = max(bound.values(), default=-1) + 1
            bound = {**bound, **{name: depth + position for position, name in enumerate(loop.variables)}}
            written.append(f"for({outer}; {self.of(loop.by, bound)}; {self.of(loop.condition, bound)})")
        return " ".join(written), bound

    def _applied(self, head: str, arguments: tuple[Expr, ...], bound: Bound) -> str:
        return f"{head}({', '.join(self.of(argument, bound) for argument in arguments)})"

    def _call(self, expr: Call, bound: Bound) -> str:
        operation, arguments = expr.operation, expr.arguments
        # Numbers are exact, so the order of terms and of factors cannot alter a result.
        if operation in ("add", "subtract"):
            return f"total({' '.join(sorted(sign + self.of(term, bound) for sign, term in _terms(expr, True)))})"
        if operation in ("multiply", "divide"):
            return f"product({' '.join(sorted(sign + self.of(factor, bound) for sign, factor in _factors(expr)))})"
        if operation in _IN_ANY_ORDER:
            return f"{operation}({', '.join(sorted(self.of(argument, bound) for argument in arguments))})"
        if operation in _MIRRORED:
            return self._applied(_MIRRORED[operation], arguments[::-1], bound)
        # The order of a list's members is compared once, in the list.
        return self._applied(operation, arguments[1:] if operation == "position" else arguments, bound)


def _terms(expr: Expr, positive: bool) -> Iterator[tuple[str, Expr]]:
    if isinstance(expr, Call) and expr.operation in ("add", "subtract"):
        yield from _terms(expr.arguments[0], positive)
        yield from _terms(expr.arguments[1], positive == (expr.operation == "add"))
    else:
        yield "+" if positive else "-", expr


def _factors(expr: Expr) -> Iterator[tuple[str, Expr]]:
    """A divisor stays whole: opening it would move a division by zero."""
    if isinstance(expr, Call) and expr.operation in ("multiply", "divide"):
        yield from _factors(expr.arguments[0])
        yield from _factors(expr.arguments[1]) if expr.operation == "multiply" else [("/", expr.arguments[1])]
    else:
        yield "*", expr
