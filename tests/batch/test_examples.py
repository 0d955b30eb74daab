"""The bills among the rule files' own examples, through the columns: one suite for both executors."""

from datetime import date

import vigente
from vigente.batch.columns import values
from vigente.batch.columns.bill import Bills
from vigente.batch.columns.lanes import Space
from vigente.batch.columns.masks import ALONE, HARMLESS, Failure
from vigente.batch.columns.names import Cases, GivenSeries
from vigente.batch.outputs import Outputs
from vigente.batch.series import Shared
from vigente.core.case import Options
from vigente.evaluate.names import ALWAYS
from vigente.evaluate.precedence import Timelines
from vigente.evaluate.run import run_calculation
from vigente.loading.cache import checked_rules
from vigente.readers.case_file import case_of_example


def lane_of(definition, value):
    return GivenSeries(Shared(value), 0) if definition.series else values.of_single(value)


def test_the_examples_give_the_same_amounts_and_refusals():
    rules = vigente.load()
    program, compared = rules._program, 0
    for example in checked_rules(rules._texts, with_examples=True).examples:
        calculation = program.calculations.get(example.calculation)
        if not (calculation and calculation.unit):
            continue
        try:
            case = case_of_example(program, example)
        except vigente.VigenteError:
            continue
        if any(given.days != ALWAYS for entries in case.inputs.values() for given in entries):
            continue
        inputs = {
            key: {cell: lane_of(program.definitions[key], value) for cell, value in given.values.items()}
            for key, (given,) in case.inputs.items()
        }
        options, outputs = Options(date.today(), example.known_on), Outputs(program, calculation)
        bills = Bills(
            program,
            calculation,
            Cases(Space(1), inputs, options.today.toordinal()),
            options,
            Timelines(options.known_on),
        )
        bills.calculate()
        lines, total = bills.amounts(outputs.step)
        failures = {event for event, _ in bills.log if isinstance(event, Failure)}
        if failures & {ALONE, HARMLESS}:
            continue
        compared += 1
        try:
            expected = outputs.of_outcome(run_calculation(program, case, options))
        except vigente.VigenteError:
            assert failures, example.title
            continue
        found = dict.fromkeys(outputs.amounts, 0) | {"total": total}
        for key, name in outputs.lines.items():
            found[name] += lines[key]
        assert (found, failures) == (expected, set()), example.title
    assert compared > 60
