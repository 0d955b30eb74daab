"""A result in the shape of schemas/result.schema.json."""

from decimal import Decimal
from typing import Any

from vigente.report.result import Cited, Fact, Line, Result, Value


def result_json(result: Result, lang: str) -> dict[str, Any]:
    def common(figure: Line | Value | Fact) -> dict[str, Any]:
        return {"name": figure.name, "index": list(figure.index), "label": figure.label.render(lang)}

    def sources(figure: Line | Value | Fact) -> dict[str, Any]:
        return {"sources": [_source(cited) for cited in figure.sources]}

    return {
        "calculate": result.calculate,
        "date": str(result.day),
        "known_on": result.known_on and str(result.known_on),
        "total": None if result.total is None else f"{result.total:f}",
        "unit": result.unit,
        "lines": [
            common(line)
            | {"group": line.group.render(lang), "from": str(line.first), "to": str(line.last)}
            | {"working": line.working.render(lang), "amount": f"{line.amount:f}"}
            | sources(line)
            for line in result.lines
        ],
        "values": [
            common(value) | {"value": f"{value.value:f}", "unit": value.unit} | sources(value)
            for value in result.values
        ],
        "facts": [common(fact) | {"value": fact.value} | sources(fact) for fact in result.facts],
        "warnings": [{"code": code, "message": message.render(lang)} for code, message in result.warnings],
        "differences": [
            {"name": name, "expected": _plain(expected), "computed": _plain(computed), "unit": unit}
            for name, expected, computed, unit in result.differences
        ],
    }


def _source(cited: Cited) -> dict[str, Any]:
    amended = {"by": {"norm": cited.by_norm, "provision": cited.by_provision}} if cited[:2] != cited[2:] else {}
    return {"norm": cited.norm, "provision": cited.provision} | amended


def _plain(value: Decimal | bool | str) -> bool | str:
    return f"{value:f}" if isinstance(value, Decimal) else value
