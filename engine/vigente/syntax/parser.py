"""Parses a rule file. Each heading, statement and clause is parsed apart, so all mistakes show in one run."""

import re
from contextlib import suppress
from functools import cache, lru_cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedInput

from vigente.base import limits
from vigente.base.problems import Problem, Source, Span, VigenteError, problem
from vigente.base.resources import data_folder
from vigente.base.text import say
from vigente.syntax.header import read_header
from vigente.syntax.layout import STATEMENT_WORDS, Block, Piece, Section, split_body
from vigente.syntax.mistakes import syntax_problem
from vigente.syntax.tree import Node, NormFile, Provision, Statement


@cache
def _parser() -> Lark:
    grammar = (data_folder("grammar") / "norm.lark").read_text(encoding="utf-8")
    starts = ["heading", "statement", "clause"]
    return Lark(grammar, parser="lalr", start=starts, propagate_positions=True, maybe_placeholders=False)


@lru_cache(maxsize=2048)
def parse_norm(source: Source) -> NormFile:
    problems: list[Problem] = []
    header, body = read_header(source, problems)
    reader = _Reader(source, problems)
    provisions = [found for section in split_body(body) if (found := reader.provision(section))]
    return NormFile(source, header, provisions, tuple(problems))


def reference_of(words: str) -> str:
    """How a provision is cited: an article or a section by its number alone."""
    return re.sub(r"^(?:article|section) ", "", " ".join(words.split()))


class _Reader:
    def __init__(self, source: Source, problems: list[Problem]) -> None:
        self.source = source
        self.problems = problems

    def span(self, piece: Piece) -> Span:
        return Span(self.source, piece.start, piece.start + len(piece.text))

    def parse(self, piece: Piece, start: str) -> Node | None:
        span = self.span(piece)
        try:
            return _node(_parser().parse(piece.text, start), span, 0)
        except UnexpectedInput:
            self.problems.append(syntax_problem(span, piece.text, start, *_stop(piece.text, start)))
        except VigenteError as error:
            self.problems += error.problems
        return None

    def provision(self, section: Section) -> Provision | None:
        if section.heading is None:
            stray = [*section.notes, *(block.head for block in section.blocks)]
            if not stray:
                return None
            hint = say("put a heading such as 'article 1' above it, at the margin")
            self.problems.append(problem("syntax", say("this belongs to no provision"), self.span(stray[0]), hint=hint))
            provision = Provision("", self.span(stray[0]))
        else:
            provision = self.heading(section.heading)
        provision.parts += [note for piece in section.notes if (note := self.parse(piece, "clause"))]
        for piece in section.notes if section.blocks else ():
            if piece.start > section.blocks[0].head.start and piece.text.startswith(("from", "until")):
                hint = say("indent it under its statement, or write it in the heading for the whole provision")
                message = say("it is not clear what this date belongs to")
                self.problems.append(problem("syntax", message, self.span(piece), hint=hint))
        provision.statements = [found for block in section.blocks if (found := self.statement(block))]
        return provision

    def heading(self, piece: Piece) -> Provision:
        provision = Provision("", self.span(piece))
        heading = self.parse(piece, "heading")
        for part in heading.children if heading else ():
            if part.kind == "provision":
                provision.reference = reference_of(part.text)
            elif part.kind == "STRING":
                provision.title = part.words
            elif part.kind == "amends" and provision.amends:
                self.problems.append(problem("duplicate", say("{key} is given twice", key="amends"), part.span))
            elif part.kind == "amends":
                provision.amends = (part.children[0].span, reference_of(part.children[1].text))
            else:
                provision.parts.append(part._replace(kind="days" if part.kind == "first_day" else "until"))
        return provision

    def statement(self, block: Block) -> Statement | None:
        head_span = self.span(block.head)
        ends = [self.span(piece).end for piece in (block.head, *block.clauses)] + [row.span.end for row in block.rows]
        whole = Span(self.source, head_span.start, max(ends))
        head = self.parse(block.head, "statement")
        clauses = [self.parse(piece, "clause") for piece in block.clauses]
        if head is None:
            # Keep the name, so that its uses are not reported as well.
            named = re.match(r"(\w+)\s+(\w+)", block.head.text)
            if not named:
                return None
            name = head_span.part(*named.span(2))
            kind = named[1] if named[1] in STATEMENT_WORDS else "rule"
            return Statement(kind, head_span, whole, [Node("name", name, (Node("NAME", name),))], [], damaged=True)
        parts = [*head.children[1:], *(clause for clause in clauses if clause)]
        return Statement(head.children[0].text, head_span, whole, parts, block.rows, damaged=None in clauses)


def _stop(text: str, start: str) -> tuple[int, set[str]]:
    """Where the parser stops, and what it could have taken there."""
    parser: Any = _parser().parse_interactive(text, start)
    position, accepted = 0, parser.accepts()
    with suppress(UnexpectedInput):
        for token in parser.lexer_thread.lex(parser.parser_state):
            parser.feed_token(token)
            position, accepted = token.end_pos or 0, parser.accepts()
    return len(text) - len(text[position:].lstrip()), accepted


def _node(tree: Tree[Any] | Token, piece: Span, depth: int) -> Node:
    if isinstance(tree, Token):
        start = tree.start_pos or 0
        return Node(tree.type, piece.part(start, start + len(tree.rstrip())))
    limits.FORMULA_DEPTH.check(depth, piece)
    children = tuple(_node(child, piece, depth + 1) for child in tree.children)
    return Node(str(tree.data), piece.part(tree.meta.start_pos, tree.meta.end_pos), children)
