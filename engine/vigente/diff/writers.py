"""Writes blocks as terminal text, Markdown or HTML."""

import re
import textwrap
from collections.abc import Iterator, Sequence

from vigente.base.resources import PACKAGE
from vigente.diff.blocks import Block, Chart, Code, Heading, Paragraph, Redline, Table
from vigente.diff.redline import Piece

Written = Heading | Paragraph | Code | Redline | Table
WIDTH = 116
# Control characters could drive a terminal, and direction marks could reorder what is read.
_UNSEEN = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_MARKUP = re.compile(r"[\\`*\[\]<>|~#&!$]|(?<![^\W_])_|_(?![^\W_])|^[-+=]|(?<=\d)[.)](?= )")
# GitHub turns these into mentions and links even when escaped; only a code span keeps them text.
_LIVE = re.compile(r"(\S*(?:@\w|://|www\.|#\d)\S*)")


def write(blocks: Sequence[Block], form: str, lang: str) -> str:
    if form == "text":
        written = "\n".join(map(_as_text, _undrawn(blocks))).strip("\n")
    elif form == "markdown":
        written = "\n\n".join(map(_as_markdown, _undrawn(blocks)))
    else:
        written = _as_html(blocks, lang, form == "fragment")
    return _UNSEEN.sub(" ", written)


def _undrawn(blocks: Sequence[Block]) -> Iterator[Written]:
    for block in blocks:
        if not isinstance(block, Chart):
            yield block
        elif block.in_text:
            yield Table([block.title, ""], [[bar.label, bar.figure] for bar in block.bars])


def _as_text(block: Written) -> str:
    match block:
        case Heading():
            text = block.text + (f"  [{block.badge}]" if block.badge else "")
            rule = {1: "=", 2: "-"}.get(block.level)
            return f"\n{text}\n{rule * min(len(text), WIDTH)}" if rule else f"\n{text}"
        case Paragraph():
            return textwrap.fill(block.text, WIDTH, initial_indent="  ", subsequent_indent="  ", break_on_hyphens=False)
        case Code():
            return textwrap.indent(block.text, "    ")
        case Redline():
            return textwrap.indent(_old_and_new(block.pieces), "  ")
    rows = [block.head, *block.rows, *([block.total] if block.total else [])]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join(
            cell.ljust(width) if position < block.labels else cell.rjust(width)
            for position, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]
    return "\n".join(f"    {line.rstrip()}" for line in lines)


def _old_and_new(pieces: Sequence[Piece]) -> str:
    """Each side on its own lines, with the terms marked as `git diff --word-diff` does."""
    is_partial = any(piece.mark == "same" for piece in pieces)
    sides = []
    for sign, mark, brackets in (("-", "removed", r"\1[-\2-]"), ("+", "added", r"\1{+\2+}")):
        text = "".join(
            re.sub(r"(?m)^( *)(\S.*)$", brackets, piece.text) if piece.mark == mark and is_partial else piece.text
            for piece in pieces
            if piece.mark in ("same", mark)
        )
        sides.append([(sign, line) for line in text.strip().splitlines()])
    # Lines that both sides have, as in a long calculation, are written once.
    shared = {line for _, line in sides[0]} & {line for _, line in sides[1]} if len(sides[1]) > 3 else set()
    lines = [f"{sign} {line}" for side in sides for sign, line in side if line not in shared]
    return "\n".join(lines)


def _escaped(text: str) -> str:
    parts = _LIVE.split(" ".join(text.split()))
    return "".join(
        _fenced(part.replace("|", "\\|"), 1, " ") if position % 2 else _MARKUP.sub(r"\\\g<0>", part)
        for position, part in enumerate(parts)
    )


def _fenced(text: str, least: int, opening: str) -> str:
    fence = "`" * max([least, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{opening}{text}{opening[-1]}{fence}"


def _as_markdown(block: Written) -> str:
    match block:
        case Heading():
            return f"{'#' * (block.level + 1)} {_escaped(block.text)}" + (f" ({block.badge})" if block.badge else "")
        case Paragraph():
            return _escaped(block.text)
        case Code():
            return _fenced(block.text, 3, "\n")
        case Redline():
            return _fenced(_old_and_new(block.pieces), 3, "diff\n")
    rule = [":--" if position < block.labels else "--:" for position in range(len(block.head))]
    rows = [list(map(_escaped, row)) for row in (block.head, *block.rows)]
    rows += [[cell and f"**{_escaped(cell)}**" for cell in block.total]] if block.total else []
    return "\n".join(f"| {' | '.join(row)} |" for row in (rows[0], rule, *rows[1:]))


def _as_html(blocks: Sequence[Block], lang: str, is_fragment: bool) -> str:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(PACKAGE / "diff" / "templates"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    template = environment.get_template("fragment.html" if is_fragment else "page.html")
    return template.render(blocks=[(type(block).__name__, block) for block in blocks], lang=lang)
