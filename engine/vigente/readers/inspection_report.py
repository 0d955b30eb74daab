"""What `vigente inspect` shows: first as data, and from that as text."""

from fractions import Fraction
from typing import Any

from vigente.base.numbers import decimal_string, localised
from vigente.base.problems import refusal
from vigente.base.text import Text, say
from vigente.readers.inspection import Held, peaks_held, series_held
from vigente.readers.measures import ANY, MEASURES, describe, is_metered
from vigente.readers.merging import local_time
from vigente.readers.selection import SeriesFiles, zone_names

MEAN_DECIMALS = 6


def inspection_json(files: SeriesFiles, time_zone: str, lang: str) -> dict[str, Any]:
    found = {
        "file": files.name,
        "series": [_series_json(held, time_zone, lang) for held in series_held(files, time_zone)],
        "peaks": [peak._asdict() | {"value": decimal_string(peak.value)} for peak in peaks_held(files)],
        "contract": [{"name": name, "value": value} for name, value in files.contents.contract],
        "skipped": files.contents.skipped,
    }
    if not (found["series"] or found["peaks"] or found["contract"]):
        raise refusal("file-measure", say("{name} has a header but no readings", name=files.name))
    return found


def _series_json(held: Held, time_zone: str, lang: str) -> dict[str, Any]:
    series = held.series
    total = sum(series.values.values(), Fraction(0))
    adds_up = is_metered(held.measure) or held.measure == "profile" or (held.measure == ANY and "/" not in series.unit)
    return {
        "measure": held.measure,
        "description": describe(held.measure).render(lang),
        "presumed": held.presumed,
        "input": (MEASURES[held.measure].usual_input or None) if held.measure in MEASURES else None,
        "supply": held.supply or None,
        "zone": zone_names(held.zone) or None,
        "tariff": held.tariff or None,
        "layouts": [layout.render(lang) for layout in held.layouts],
        "columns": list(held.columns),
        "unit": series.unit,
        "minutes": series.step // 60,
        "labels": [convention.render(lang) for convention in held.conventions],
        "start": local_time(min(series.values), time_zone),
        "end": local_time(max(series.values) + series.step, time_zone),
        "count": len(series.values),
        "estimated": len(series.estimated),
        "total": decimal_string(total) if adds_up else None,
        "mean": decimal_string(
            total / len(series.values), at_most=None if held.measure == "profile" else MEAN_DECIMALS
        ),
        "least": decimal_string(min(series.values.values())),
        "most": decimal_string(max(series.values.values())),
        "gaps": [
            {"start": local_time(start, time_zone), "end": local_time(end, time_zone)} for start, end in held.gaps
        ],
    }


def inspection_text(found: dict[str, Any], lang: str) -> str:
    blocks = [found["file"], *(_series_text(series, lang) for series in found["series"])]
    if found["peaks"]:
        lines = [say("maximum demand readings").render(lang)]
        for peak in found["peaks"]:
            cells = (peak["supply"], peak["time"], peak["period"], f"{localised(peak['value'], lang)} {peak['unit']}")
            lines.append("  " + "  ".join(filter(None, cells)))
        blocks.append("\n".join(lines))
    if found["contract"]:
        facts = (f"  {fact['name']}: {fact['value']}" for fact in found["contract"])
        blocks.append("\n".join([say("the terms of a contract").render(lang), *facts]))
    if found["skipped"]:
        blocks.append(say("skipped: {names}", names=", ".join(found["skipped"])).render(lang))
    return "\n\n".join(blocks)


def _series_text(series: dict[str, Any], lang: str) -> str:
    def amount(key: str) -> str:
        return f"{localised(series[key], lang)} {series['unit']}".removesuffix(" number").strip() if series[key] else ""

    def span(item: dict[str, str]) -> str:
        return say("from {first} to {last}", first=item["start"], last=item["end"]).render(lang)

    counted = say("Hours") if series["minutes"] == 60 else say("Quarter-hours")
    rows: list[tuple[Text, str | None]] = [
        (say("Presumed"), say("the file does not name its indicator").render(lang) if series["presumed"] else ""),
        (say("Layout"), ", ".join(series["layouts"])),
        (say("Column"), ", ".join(series["columns"])),
        (say("Input"), series["input"]),
        (say("Supply"), series["supply"]),
        (say("Zone"), series["zone"]),
        (say("Tariff"), series["tariff"]),
        (say("Unit"), series["unit"] or "?"),
        (say("Dates"), span(series)),
        (counted, ", ".join([str(series["count"]), *series["labels"]])),
        (say("Estimated"), str(series["estimated"] or "")),
        (say("Total"), amount("total")) if series["total"] else (say("Mean"), amount("mean")),
        (say("Range"), f"{amount('least')} … {amount('most')}"),
        (say("Gaps"), str(len(series["gaps"]))),
    ]
    lines = [f"  {name.render(lang):<17}{value}" for name, value in rows if value]
    return "\n".join([series["description"], *lines, *(f"  {'':<17}{span(gap)}" for gap in series["gaps"])])
