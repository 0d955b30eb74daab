"""Reports as JSON. A diff has the shape of schemas/diff.schema.json."""

from dataclasses import fields, is_dataclass
from datetime import date
from decimal import Decimal
from typing import Any

from vigente.base.text import Text
from vigente.diff.redline import redline
from vigente.diff.results import Impact, Rewording, Share
from vigente.report.result import Result

_KEYS = {"first": "from", "last": "to"}


def report_json(report: object, lang: str) -> dict[str, Any]:
    assert is_dataclass(report)
    names = (field.name for field in fields(report) if not field.name.startswith("_"))
    return {name: _plain(getattr(report, name), lang) for name in names}


def _plain(value: Any, lang: str) -> Any:
    if isinstance(value, Text):
        return value.render(lang)
    if isinstance(value, Result):
        return value.to_json(lang)
    if isinstance(value, Decimal | date):
        return f"{value:f}" if isinstance(value, Decimal) else str(value)
    if is_dataclass(value):
        return report_json(value, lang)
    if not isinstance(value, tuple):
        return value
    if not hasattr(value, "_asdict"):
        return [_plain(part, lang) for part in value]
    record = {_KEYS.get(name, name): _plain(part, lang) for name, part in value._asdict().items()}
    if "notes" in record:
        record["notes"] = [{"kind": kind, "text": words} for kind, words in record["notes"]]
    if isinstance(value, Rewording):
        record["redline"] = [piece._asdict() for piece in redline(record["before"], record["after"])]
    elif isinstance(value, Share):
        record["lines"] = [{"name": name, "amount": amount} for name, amount in record["lines"]]
    elif isinstance(value, Impact):
        record["unit"] = value.after.unit or value.before.unit
    return record
