"""Puts a pasted table in place of the one at a cursor."""

import re
from typing import NamedTuple

from vigente.base import limits
from vigente.base.problems import Source, Span, refusal
from vigente.base.spelling import source_of
from vigente.base.text import say
from vigente.editing.clipboard import is_value, read_clipboard
from vigente.editing.formatting import line_end, line_start
from vigente.editing.grids import STEP, aligned
from vigente.syntax.header import read_header
from vigente.syntax.layout import HEADING_WORDS, NOTE_WORDS, STATEMENT_WORDS, Block, split_body

_TAKES_ROWS = re.compile(r"(?:table|parameter|set|replace|override)\s")
_NO_FIGURE_YET = re.compile(r'\s*=\s*(?:unknown\s*"[^"]*"|\?[^\n]*)')
_RULE_TEXT = re.compile(
    rf"^\s*(?:(?:{'|'.join(STATEMENT_WORDS + HEADING_WORDS + NOTE_WORDS)}|expect|given) |---\s*\n\w+:)", re.MULTILINE
)


class Edit(NamedTuple):
    """`text` takes the place of what lies between the two offsets."""

    start: int
    end: int
    text: str

    def applied_to(self, text: str) -> str:
        return text[: self.start] + self.text + text[self.end :]


def looks_like_table(pasted: str) -> bool:
    """Whether an editor should hand a paste to `paste_table`, and not insert it as it is."""
    lines = [line.strip() for line in source_of("", pasted).text.split("\n") if line.strip()]
    if len(lines) < 2 or _RULE_TEXT.search(pasted):
        return False
    with_cells = sum("\t" in line or "|" in line for line in lines)
    return with_cells > 1 or sum(is_value(line.split()[-1]) and "=" not in line for line in lines) > 1


def paste_table(source: Source, offset: int, pasted: str) -> Edit:
    """The cursor may be anywhere in the statement, or just below it. Raises VigenteError if there is no place."""
    limits.TEXT_FILE_BYTES.check(len(pasted))
    text, block = source.text, _block_at(source, offset)
    pieces = [block.head, *block.clauses] if block else []
    formula = next((piece for piece in pieces if re.match(r'[^"=]*(?:"[^"]*"[^"=]*)*=', piece.text)), None)
    if formula is not None and formula is not pieces[0] and not formula.text.startswith("="):
        formula = next((piece for piece in pieces if piece.text.startswith("=")), None)
    awaited = _NO_FIGURE_YET.search(formula.text) if formula else None
    if block is None or not _TAKES_ROWS.match(block.head.text) or (formula and not awaited):
        place = Span(source, line_start(text, offset), line_end(text, offset))
        hint = say("put the cursor in the table that it replaces, or on a line such as: set name")
        raise refusal("paste", say("there is no table here to paste into"), place, hint=hint)
    present = [[cell.text for cell in row.cells] for row in block.rows if row.cells]
    rows = read_clipboard(source_of("", pasted).text, present)
    limits.TABLE_CELLS.check(sum(map(len, rows)))
    lines = [" " * block.head.indent + STEP + line for line in aligned(rows)]
    if block.rows:
        return _in_place_of_rows(text, block, lines)
    end = line_end(text, max(piece.start + len(piece.text) for piece in pieces))
    if not (formula and awaited):
        return Edit(end, end, "\n" + "\n".join(lines))
    start = len(text[: formula.start + awaited.start()].rstrip())
    return Edit(start, end, text[formula.start + awaited.end() : end] + "\n" + "\n".join(lines))


def _block_at(source: Source, offset: int) -> Block | None:
    reach = line_end(source.text, offset)
    sections = split_body(read_header(source, [])[1])
    section = [found for found in sections if not found.heading or found.heading.start <= reach][-1]
    return next((block for block in reversed(section.blocks) if block.head.start <= reach), None)


def _in_place_of_rows(text: str, block: Block, lines: list[str]) -> Edit:
    """Comments and clauses among the old rows are kept, above the new ones."""
    start, end = line_start(text, block.rows[0].span.start), line_end(text, block.rows[-1].span.end)
    rows = {line_start(text, row.span.start): row for row in block.rows}
    kept, position = [], start
    for line in text[start:end].split("\n"):
        rest = text[rows[position].span.end : position + len(line)].strip() if position in rows else line
        if rest.strip(" \t|:-"):
            kept.append(" " * block.head.indent + STEP + rest if position in rows else line)
        position += len(line) + 1
    return Edit(start, end, "\n".join([*kept, *lines]))
