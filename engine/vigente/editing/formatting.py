"""Lays out a rule file: indentation, table columns and blank lines. Words, comments and the header stay as written."""

import re
from collections.abc import Iterator

from vigente.base.problems import Source, Span, VigenteError, refusal
from vigente.base.text import say
from vigente.editing.grids import CLAUSE_MARGIN, STATEMENT_MARGIN, aligned
from vigente.syntax.header import read_header
from vigente.syntax.layout import Piece, Section, split_body
from vigente.syntax.parser import parse_norm
from vigente.syntax.tree import Node, Row


def format_source(source: Source) -> str:
    """Raises VigenteError for a file with syntax errors. Blanks that await a value are no obstacle."""
    if errors := [found for found in parse_norm(source).problems if found.code != "blank"]:
        raise VigenteError(errors)
    body = read_header(source, [])[1]
    lines = _laid_out(body)
    header = source.text[: body.start].rstrip()
    text = header + "\n" + "".join(f"{line}\n" for line in lines)
    if text != source.text and _meaning(source._replace(text=text)) != _meaning(source):
        hint = say("indent statements by two spaces and their clauses by four")
        raise refusal("layout", say("laying out this file would change what it means"), source.line(1), hint=hint)
    return text


def _laid_out(body: Span) -> list[str]:
    text = body.source.text
    placed = dict(_code_lines(text, split_body(body)))
    lines: list[str] = []
    comments: list[int] = []
    start = body.start
    for line in body.text.split("\n"):
        words = line.strip()
        if words and start in placed:
            _indent_comments(lines, comments, placed[start])
            lines.append(placed[start])
        elif words.startswith("#"):
            # A comment at the margin stays there; any other goes with the line below it.
            comments += [len(lines)] if line[0].isspace() else []
            lines.append(words)
        elif words:
            lines.append(_ruler(words, lines[-1] if lines else ""))
        elif not lines or lines[-1]:
            lines.append("")
        start += len(line) + 1
    _indent_comments(lines, comments, "")
    return lines[:-1] if lines and not lines[-1] else lines


def _indent_comments(lines: list[str], comments: list[int], below: str) -> None:
    margin = CLAUSE_MARGIN if below.startswith(CLAUSE_MARGIN) else STATEMENT_MARGIN
    while comments:
        position = comments.pop()
        lines[position] = margin + lines[position]


def _ruler(written: str, above: str) -> str:
    """The line of dashes that Markdown puts under a row of titles."""
    if "#" in written or not re.fullmatch(r" *\|[^#]*---[^#]*\|", dashes := re.sub(r"[^|]", "-", above.strip())):
        return CLAUSE_MARGIN + written
    return above[: len(above) - len(above.lstrip())] + dashes


def _code_lines(text: str, sections: list[Section]) -> Iterator[tuple[int, str]]:
    """Each line that is not a comment, as it should be, by the offset at which it starts."""
    for section in sections:
        if section.heading:
            yield from _piece_lines(text, section.heading, "")
        for note in section.notes:
            yield from _piece_lines(text, note, STATEMENT_MARGIN)
        for block in section.blocks:
            yield from _piece_lines(text, block.head, STATEMENT_MARGIN)
            for clause in block.clauses:
                yield from _piece_lines(text, clause, CLAUSE_MARGIN)
            yield from _row_lines(text, block.rows)


def _piece_lines(text: str, piece: Piece, margin: str) -> Iterator[tuple[int, str]]:
    """A long formula keeps the shape that its author gave it."""
    start = line_start(text, piece.start)
    for line in text[start : line_end(text, piece.start + len(piece.text))].split("\n"):
        indent = len(line[: len(line) - len(line.lstrip())].expandtabs(4))
        yield start, margin + " " * max(indent - piece.indent, 0) + line.strip()
        start += len(line) + 1


def _row_lines(text: str, rows: list[Row]) -> Iterator[tuple[int, str]]:
    for row, line in zip(rows, aligned([[cell.text for cell in row.cells] for row in rows]), strict=True):
        comment = text[row.span.end : line_end(text, row.span.end)].strip()
        yield line_start(text, row.span.start), f"{CLAUSE_MARGIN}{line}  {comment}".rstrip()


def line_start(text: str, offset: int) -> int:
    return text.rfind("\n", 0, offset) + 1


def line_end(text: str, offset: int) -> int:
    end = text.find("\n", offset)
    return len(text) if end < 0 else end


def _meaning(source: Source) -> object:
    """The parse without its places. The pieces are there too, since a statement with a blank has no tree."""

    def tree(node: Node) -> object:
        return node.kind, [*map(tree, node.children)] or node.text.split()

    def words(*pieces: Piece | None) -> object:
        return [piece.text.split() for piece in pieces if piece]

    file = parse_norm(source)
    parsed = [
        (
            (provision.reference, provision.title, [*map(tree, provision.parts)]),
            [
                (found.kind, [*map(tree, found.parts)], [[cell.text for cell in row.cells] for row in found.rows])
                for found in provision.statements
            ],
        )
        for provision in file.provisions
    ]
    pieces = [
        (words(section.heading, *section.notes), [words(block.head, *block.clauses) for block in section.blocks])
        for section in split_body(read_header(source, [])[1])
    ]
    return parsed, pieces, [found.code for found in file.problems]
