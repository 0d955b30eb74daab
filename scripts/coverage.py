"""Writes docs/coverage.md from the rule files. With --check, fails if the page is stale instead."""

import argparse
import sys
from collections import Counter
from html import escape
from pathlib import Path
from typing import NamedTuple

from vigente.base.problems import Source
from vigente.syntax.parser import parse_norm
from vigente.syntax.tree import Node, NormFile, Provision, Statement

ROOT = Path(__file__).resolve().parent.parent
NORMS = ("resolucion-2009-05-14", "rd-216-2014", "circular-3-2014", "circular-3-2020", "rd-148-2021", "circular-1-2025")
STATES = ENCODED, PARTLY_OPEN, PROSE, OPEN = ("encoded", "encoded, with an open point", "nothing to compute", "open")
CHANGES = ("set", "replace", "override", "repeal", "prolong", "extend")
INTRODUCTION = """\
# Coverage

What the rules hold of each provision of the founding norms, as first published. `python scripts/coverage.py` writes
this page from the rule files, so edit those instead. Titles and reasons are quoted from them, in Spanish.
`vigente history NORM` lists a norm's later changes.

An encoded provision lists the names it declares or changes. An open point is a doubt about the text or a missing
figure. A provision that is only *open* is not computed.
"""


class Entry(NamedTuple):
    provision: str
    state: str
    detail: str


def _texts(parts: list[Node], kind: str) -> list[str]:
    """The quoted words of the clauses that start with `kind`."""
    return [
        escape(part.children[-1].words, quote=False) for part in parts if part.children and part.text.split()[0] == kind
    ]


def _name(statement: Statement) -> str:
    words = statement.head.text.replace("[", " ").replace(":", " ").split()
    name = words[2] if words[1] == "norm" else words[1]
    return f"{statement.kind} `{name}`" if statement.kind in CHANGES else f"`{name}`"


def _entry(provision: Provision, place: str) -> Entry:
    statements = [statement for statement in provision.statements if statement.kind != "example"]
    doubts = _texts([*provision.parts, *(part for statement in statements for part in statement.parts)], "open")
    prose = _texts(provision.parts, "prose")
    if statements:
        state = PARTLY_OPEN if doubts else ENCODED
    elif doubts or prose:
        state = OPEN if doubts else PROSE
    else:
        raise SystemExit(f"{place}: {provision.reference} needs a statement, a `prose` line or an `open` line")
    names = ", ".join(dict.fromkeys(map(_name, statements)))
    details = [names, *prose, *(f"**Open:** {doubt}" for doubt in dict.fromkeys(doubts))]
    title = f"{provision.reference} *{provision.title}*" if provision.title else provision.reference
    return Entry(title, state, "<br>".join(filter(None, details)))


def _table(heads: list[str], rows: list[list[str]]) -> str:
    lines = [" | ".join(cell.replace("|", "\\|") for cell in row) for row in (heads, ["---"] * len(heads), *rows)]
    return "".join(f"| {line} |\n" for line in lines)


def _norms(root: Path) -> dict[str, tuple[str, NormFile]]:
    found = {}
    for path in sorted((root / "rules").rglob("*.norm")):
        place = path.relative_to(root).as_posix()
        norm = parse_norm(Source(place, path.read_text(encoding="utf-8")))
        if norm.problems or norm.header is None:
            raise SystemExit(f"{place} has errors: run `vigente check`")
        found[norm.header.id] = place, norm
    return found


def page(root: Path) -> str:
    norms = _norms(root)
    summary, sections = [], []
    for norm_id in NORMS:
        if norm_id not in norms:
            raise SystemExit(f"no rule file has the id {norm_id}")
        place, norm = norms[norm_id]
        title = norm.header.short_title if norm.header else norm_id
        # A convention is our own reading of what the law leaves open, not one of its provisions.
        entries = [_entry(each, place) for each in norm.provisions if not each.reference.startswith("convention ")]
        counts = Counter(entry.state for entry in entries)
        summary.append([title, *(str(counts[state]) for state in STATES)])
        table = _table(["Provision", "State", "Names, or why"], [list(entry) for entry in entries])
        sections.append(f"## {title}\n\nIn [{place}](../{place}).\n\n{table}")
    return "\n".join([INTRODUCTION, _table(["Norm", *map(str.capitalize, STATES)], summary), *sections])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--check", action="store_true", help="change nothing; exit with 1 if the page is stale")
    parser.add_argument("--root", type=Path, default=ROOT, help="the folder that holds rules/ and docs/")
    options = parser.parse_args()
    target, text = options.root / "docs" / "coverage.md", page(options.root)
    if not options.check:
        target.write_text(text, encoding="utf-8", newline="\n")
    elif not target.exists() or target.read_text(encoding="utf-8") != text:
        print("docs/coverage.md is stale: run `python scripts/coverage.py`", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
