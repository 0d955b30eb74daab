"""Small rule sets built from strings."""

from textwrap import dedent, indent

import pytest

from vigente import RuleSet, VigenteError, render_problems
from vigente.base.spelling import source_of
from vigente.checking.driver import check_rules
from vigente.core.checked import RuleTexts

MANIFEST = """\
title: Test
time_zone: Europe/Madrid
units:
  - EUR = [money] = €
  - kW = [power]
  - kWh = kW * hour
  - MWh = 1000 * kWh
  - kvarh = [reactive_energy]
  - "@alias year = año"
  - "@alias month = mes = meses"
  - "@alias day = día"
unit_names:
  en: {EUR: €}
"""


def norm(body, id="base", numbers="en", **header):
    """The text of a rule file. `uses` defaults to {base: base} in every norm but that one."""
    header = ({} if id == "base" else {"uses": "{base: base}"}) | header
    lines = [f"id: {id}", f"title: {id}", f"numbers: {numbers}", *(f"{key}: {value}" for key, value in header.items())]
    return "---\n" + "\n".join(lines) + "\n---\n" + dedent(body)


def texts_of(*norms, manifest=MANIFEST):
    names = (text.partition("id: ")[2].partition("\n")[0] or "file" for text in norms)
    sources = tuple(source_of(f"{name}.norm", text) for name, text in zip(names, norms, strict=True))
    return RuleTexts(source_of("ruleset.yaml", manifest), sources)


def rules_of(*norms, manifest=MANIFEST):
    texts = texts_of(*norms, manifest=manifest)
    return RuleSet(texts, check_rules(texts))


def problems_in(*norms, manifest=MANIFEST):
    """As the terminal shows them."""
    return render_problems(check_rules(texts_of(*norms, manifest=manifest)).problems)


def value_of(formula, unit="number", declarations="", inputs=None, day="2025-01-01", numbers="en", **options):
    """One formula, shown by a calculation: a Decimal for a quantity, otherwise a bool or a text."""
    body = (
        f"article 1\n{indent(dedent(declarations), '  ')}\n  rule x: {unit} = {formula}\n  calculation c\n    show x\n"
    )
    result = rules_of(norm(body, numbers=numbers)).run({"calculate": "c", "date": day, "inputs": inputs}, **options)
    return (result.values or result.facts)[0].value


def refusal_of(call, *arguments, **options):
    with pytest.raises(VigenteError) as refused:
        call(*arguments, **options)
    return str(refused.value)
