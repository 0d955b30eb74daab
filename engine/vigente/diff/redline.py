"""Marks the terms in which two texts differ."""

import re
from difflib import SequenceMatcher
from typing import NamedTuple

# A figure, or a name with its index, is one term, and takes the space before it.
_TERM = re.compile(r"\s*(?:\w+(?:[.,-]\w+)*(?:\[[^][\n]*\])?|\S)")
_LONG = 2000


class Piece(NamedTuple):
    """`mark` is same, removed or added."""

    mark: str
    text: str


def redline(before: str | None, after: str | None) -> list[Piece]:
    was, now = _TERM.findall(before or ""), _TERM.findall(after or "")
    pieces = []
    # Leaving out frequent terms keeps a very long text quick, at the price of a coarser line.
    matcher = SequenceMatcher(None, was, now, autojunk=len(now) > _LONG)
    for action, old_start, old_end, new_start, new_end in matcher.get_opcodes():
        old, new = "".join(was[old_start:old_end]), "".join(now[new_start:new_end])
        pieces += [Piece("same", new)] if action == "equal" else [Piece("removed", old), Piece("added", new)]
    return [piece for piece in pieces if piece.text]
