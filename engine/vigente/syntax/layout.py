"""Cuts the body of a rule file into headings, statements, clauses and table rows, by its lines."""

import re
from dataclasses import dataclass, field

from vigente.base.problems import Span
from vigente.syntax.tree import Row

STATEMENT_WORDS = (
    *("list", "input", "parameter", "table", "rule", "line", "requirement", "notice", "calculation", "example"),
    *("set", "replace", "override", "repeal", "prolong", "extend"),
)
NOTE_WORDS = ("note", "source", "secondary", "open", "unverified", "prose")
HEADING_WORDS = ("article", "section", "annex", "convention", "additional", "transitional", "repealing", "final")
CLAUSE_WORDS = (
    *("when", "for each stretch", "on", "default", "at", "series", "from", "until", "of", "period", "time zone"),
    *("round lines", "check", "add", "show", "group", "calculate", "known on", "given", "expect", "refused"),
    "also in",
)
_STATEMENT = re.compile(rf'(?:{"|".join(STATEMENT_WORDS)})[ \t]+(?!(?:in|on|and|or|then|else|for)\b)[\w"]')
_HEADING = re.compile(rf"(?:{'|'.join(HEADING_WORDS)}) ")
_NOTE = re.compile(rf'(?:{"|".join(NOTE_WORDS)})\s+"')
_DAYS = re.compile(r"(?:from|until) \d+[-/][\d/-]+(?: until [\d/-]+)?\s*$")
_ALWAYS_CLAUSE = re.compile(r"(?:check|add|show|group|given|expect)\s+[^\s(=]")
_CLAUSE = re.compile(rf'["=]|(?:{"|".join(CLAUSE_WORDS)})(?:\s|$)')
_UNFINISHED = re.compile(r"(?:[-+×*/=,<>≤≥≠]|\b(?:then|else|and|or|if|not|in|to))\s*$")
_RULER = re.compile(r"[\s|:]*-{3,}[-\s|:]*")
_CLOSERS = {'"': '"', "“": '”"', "”": '”"', "«": "»"}
_SPECIAL = re.compile('["“”«»#]')


@dataclass
class Piece:
    """A heading, the head of a statement or a clause. `text` keeps its offsets, with plain quotes and no comments."""

    start: int
    indent: int
    text: str

    def extend(self, start: int, text: str) -> None:
        self.text = self.text.ljust(start - self.start - 1) + "\n" + text

    @property
    def is_open(self) -> bool:
        bare = re.sub(r'"[^"]*"', '""', self.text)
        return sum(map(bare.count, "([{")) > sum(map(bare.count, ")]}")) or bool(_UNFINISHED.search(bare[-12:]))


@dataclass
class Block:
    head: Piece
    clauses: list[Piece] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)


@dataclass
class Section:
    """`heading` is None for what stands before the first one."""

    heading: Piece | None
    notes: list[Piece] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)


def split_body(body: Span) -> list[Section]:
    splitter, start = _Splitter(body), body.start
    for line in body.text.split("\n"):
        splitter.take(start, line)
        start += len(line) + 1
    return splitter.sections


class _Splitter:
    def __init__(self, body: Span) -> None:
        self.source = body.source
        self.sections = [Section(None)]
        self.block: Block | None = None
        self.piece: Piece | None = None
        self.closers = ""

    def take(self, start: int, line: str) -> None:
        stripped = line.lstrip()
        margin = line[: len(line) - len(stripped)]
        indent, start = len(margin.expandtabs(4)), start + len(margin)
        if self.closers and self.piece and stripped and not self.ends_quotation(indent, stripped, self.piece):
            self.piece.extend(start, self.masked(stripped).rstrip())
            return
        self.closers = ""
        text = self.masked(stripped)
        if text.strip():
            self.place(Piece(start, indent, text.rstrip()), text)

    def ends_quotation(self, indent: int, line: str, piece: Piece) -> bool:
        """A quotation left open must not swallow the statements after it."""
        starts_anew = any(pattern.match(line) for pattern in (_STATEMENT, _NOTE, _CLAUSE))
        return indent == 0 or line[0] in "=|" or (indent <= piece.indent and starts_anew and line != '"')

    def masked(self, line: str) -> str:
        letters = list(line)
        for mark in _SPECIAL.finditer(line):
            if self.closers:
                closes = mark[0] in self.closers
                letters[mark.start()] = '"' if closes else "'"
                self.closers = "" if closes else self.closers
            elif mark[0] == "#":
                return "".join(letters[: mark.start()])
            elif mark[0] in _CLOSERS:
                letters[mark.start()], self.closers = '"', _CLOSERS[mark[0]]
        return "".join(letters)

    def place(self, piece: Piece, line: str) -> None:
        section, block, text = self.sections[-1], self.block, piece.text
        is_note = bool(_NOTE.match(text) or (_DAYS.match(text) and not (self.piece and self.piece.is_open)))
        if block and not is_note and self.is_row(piece, line, block):
            if not _RULER.fullmatch(text):
                block.rows.append(self.row(piece.start, line))
            self.piece, self.closers = None, ""
            return
        if _STATEMENT.match(text) and not re.match("list of ", text):
            self.block = Block(piece)
            section.blocks.append(self.block)
        elif is_note and (block is None or piece.indent <= block.head.indent):
            section.notes.append(piece)
        elif piece.indent == 0:
            self.sections.append(Section(piece))
            self.block = None
        elif self.piece and block and not is_note and self.continues(piece, self.piece, block):
            self.piece.extend(piece.start, text)
            return
        elif block and (piece.indent > block.head.indent or _CLAUSE.match(text)):
            block.clauses.append(piece)
        else:
            self.block = Block(piece)
            section.blocks.append(self.block)
        self.piece = piece

    def is_row(self, piece: Piece, line: str, block: Block) -> bool:
        bare = re.sub(r'"[^"]*"?', "", line)
        if line.startswith("|"):
            return True
        if _STATEMENT.match(line) or _CLAUSE.match(line) or (piece.indent == 0 and _HEADING.match(line)):
            return False
        takes_rows = block.head.text.startswith(("table", "parameter", "set", "replace", "override"))
        has_formula = "=" in block.head.text or any(clause.text.startswith("=") for clause in block.clauses)
        return takes_rows and not has_formula and ("|" in bare or "\t" in bare)

    def continues(self, piece: Piece, previous: Piece, block: Block) -> bool:
        if _ALWAYS_CLAUSE.match(piece.text):
            return False
        if piece.indent <= block.head.indent:
            return piece.text[0] in ")]}"
        if previous.text.endswith('"') and _NOTE.match(previous.text):
            return False
        if previous is not block.head and piece.indent > previous.indent:
            return True
        looks_like_clause = _CLAUSE.match(piece.text)
        return not looks_like_clause or (previous.is_open and not piece.text.startswith("="))

    def row(self, start: int, line: str) -> Row:
        separator = "|" if "|" in line else "\t"
        line = line.rstrip() if separator == "|" else line.rstrip(" ")
        cells, offset = [], start
        for cell in line.split(separator):
            first = offset + len(cell) - len(cell.lstrip())
            cells.append(Span(self.source, first, first + len(cell.strip())))
            offset += len(cell) + 1
        cells = cells[line.startswith("|") : len(cells) - line.endswith("|")] or cells[:1]
        return Row(Span(self.source, start, start + len(line)), tuple(cells))
