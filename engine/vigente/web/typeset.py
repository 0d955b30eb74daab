"""Formulas as the BOE would print them: fractions, subscripts, sums and cases, with each name a link."""

from collections.abc import Iterable
from functools import lru_cache

from markupsafe import Markup, escape

from vigente.base.problems import Source, Span
from vigente.base.text import say
from vigente.core.expressions import Expr, Read, walk
from vigente.core.words import Words
from vigente.syntax.parser import parse_norm
from vigente.syntax.tree import Node
from vigente.web import links

_SIGNS = {"*": "×", "·": "×", "-": "−", "–": "−", "<=": "≤", ">=": "≥", "!=": "≠"}
_WORDS = {
    "either": say("or"),
    "both": say("and"),
    "on": say("on the day"),
    "during": say("during"),
    "stretch": say("each stretch"),
    "month": say("each month"),
    "day": say("each day"),
    "hour": say("each hour"),
    "quarter_hour": say("each quarter-hour"),
}
_HOLDERS = ("formula", "when", "default", "on", "stretch")


def typeset(expr: Expr, words: Words, lang: str, **query: object) -> Markup:
    """`query` goes into every link."""
    source = expr.span.source
    holders = (node for node in _formulas(source) if node.span.start <= expr.span.start < node.span.end)
    node = next(holders, None)
    if node is None:
        return Markup("<code>{}</code>").format(expr.span.text)
    reads = [read for read in walk(expr) if isinstance(read, Read)]
    return _tag("math", _Setter(words, lang, reads, query).set(node))


@lru_cache(maxsize=256)
def _formulas(source: Source) -> list[Node]:
    statements = (statement for provision in parse_norm(source).provisions for statement in provision.statements)
    return [part.children[0] for statement in statements for part in statement.find_all(*_HOLDERS) if part.children]


def _tag(kind: str, *content: str) -> Markup:
    return Markup('<span class="{}">{}</span>').format(kind, Markup("").join(content))


class _Setter:
    def __init__(self, words: Words, lang: str, reads: list[Read], query: dict[str, object]) -> None:
        self.words, self.lang, self.reads, self.query = words, lang, reads, query

    def each(self, nodes: Iterable[Node], separator: str = " ") -> Markup:
        return escape(separator).join(map(self.set, nodes))

    def bare(self, node: Node) -> Markup:
        return self.set(node.children[0] if node.kind == "bracketed" else node)

    def set(self, node: Node) -> Markup:
        parts = node.children
        match node.kind:
            case "name":
                return self.name(node.span, parts[-1].text)
            case "indexed":
                return self.set(parts[0]) + Markup("<sub>{}</sub>").format(self.each(parts[1:], ", "))
            case "multiplicative" if parts[1].kind == "DIVIDED":
                return self.fraction(parts[0], parts[2])
            case "additive" | "multiplicative" | "compare" | "shift":
                return self.each(parts)
            case "negative":
                return self.each(parts, "")
            case "within" | "outside":
                return self.each(parts, " ∈ " if node.kind == "within" else " ∉ ")
            case "either" | "both":
                return (" " + _tag("word", _WORDS[node.kind].render(self.lang)) + " ").join(map(self.set, parts))
            case "negated":
                return _tag("word", say("not").render(self.lang)) + " " + self.set(parts[0])
            case "raised":
                power = parts[1].text.lstrip("^").translate(str.maketrans("²³", "23"))
                return self.set(parts[0]) + Markup("<sup>{}</sup>").format(power)
            case "bracketed" if parts[0].kind == "choice":
                return self.cases(parts[0])
            case "bracketed":
                return "(" + self.set(parts[0]) + ")"
            case "listing":
                return "{" + self.each(parts, ", ") + "}"
            case "span":
                return self.each(parts, " … ")
            case "choice":
                return self.cases(node)
            case "call" if parts[0].text == "sqrt":
                return "√" + _tag("radicand", self.each(parts[1:]))
            case "call" if parts[0].text == "given":
                return _tag("word", say("there is").render(self.lang)) + " " + self.each(parts[1:])
            case "call":
                return _tag("function", parts[0].text) + "(" + self.each(parts[1:], ", ") + ")"
            case "total":
                return self.total(node)
            case "over_members":
                return self.each(parts[:-1], ", ") + " ∈ " + self.set(parts[-1])
            case "over_time":
                return self.each(parts, " ∈ ")
            case "top":
                return _tag("word", say("the highest").render(self.lang)) + " " + self.each(parts, ": ")
            case "unknown":
                why = self.words.rule_text(parts[0].words)
                return _tag("word", say("Not known: {why}", why=why).render(self.lang))
            case "SHIFT" | "TIME_STEP":
                return _tag("word", _WORDS[node.text].render(self.lang))
            case "NAME":
                return Markup("<var>{}</var>").format(node.text)
            case "QUANTITY" | "DATE":
                return _tag("amount", node.text)
        return escape(_SIGNS.get(node.text, node.text))

    def name(self, span: Span, word: str) -> Markup:
        around = (read for read in self.reads if read.span.start <= span.start < read.span.end)
        definitions = (self.words.program.definitions[read.key] for read in around)
        definition = next((one for one in definitions if one.name == word), None)
        if definition is None:
            return Markup("<var>{}</var>").format(word)
        label = self.words.rule_text(definition.label).render(self.lang)
        link = links.name(definition.key, **self.query)
        return Markup('<a href="{}" title="{}"><var>{}</var></a>').format(link, label, span.text)

    def fraction(self, above: Node, below: Node) -> Markup:
        """In a × b / c only b goes above the bar, so that a long product can break across lines."""
        if above.kind == "multiplicative" and above.children[1].kind == "TIMES":
            return self.each(above.children[:2]) + " " + self.fraction(above.children[2], below)
        return _tag("fraction", _tag("above", self.bare(above)), _tag("below", self.bare(below)))

    def cases(self, node: Node) -> Markup:
        cells = []
        while node.kind == "choice":
            condition, then, node = node.children
            cells += [self.bare(then), _tag("word", say("if").render(self.lang)) + " " + self.set(condition)]
        cells += [self.bare(node), _tag("word", say("otherwise").render(self.lang))]
        return _tag("cases", *(_tag("case", cell) for cell in cells))

    def total(self, node: Node) -> Markup:
        reducer, body, *loops = node.children
        sign = _tag("sigma", "∑") if reducer.text == "sum" else _tag("function", reducer.text)
        ranges = (_tag("range", self.set(part)) for loop in loops for part in loop.children)
        return _tag("operator", sign, *ranges) + " (" + self.bare(body) + ")"
