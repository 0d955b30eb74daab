"""The sheets of xls, xlsx and ods files, as grids."""

import io
import marshal
import sys
from pathlib import Path

from vigente.base import limits
from vigente.base.problems import refusal
from vigente.base.text import say
from vigente.readers.grids import Grid, Stored
from vigente.readers.unpacking import Budget, Member, past


def sheets_of(workbooks: list[Member], budget: Budget, wanted_sheet: str) -> list[list[Grid]]:
    """For each workbook, its visible sheets, or the one that is wanted."""
    if not workbooks:
        return []
    answers = io.BytesIO(_run_worker(workbooks))
    return [_grids(workbook.name, answers, budget, wanted_sheet) for workbook in workbooks]


def _run_worker(workbooks: list[Member]) -> bytes:
    import subprocess

    task = (limits.WORKBOOK_MEMORY.most, limits.SERIES_CELLS.most, [workbook.data for workbook in workbooks])
    command = [sys.executable, "-P", str(Path(__file__).with_name("workbook_worker.py"))]
    try:
        done = subprocess.run(
            command, input=marshal.dumps(task), capture_output=True, timeout=limits.WORKBOOK_SECONDS.most
        )
    except subprocess.TimeoutExpired:
        raise past(limits.WORKBOOK_SECONDS, workbooks[0].name) from None
    except OSError as error:
        raise refusal("file", say("{name} cannot be opened: {cause}", name=workbooks[0].name, cause=error)) from None
    if b"ModuleNotFoundError" in done.stderr:
        raise refusal("file", say("workbooks need the package python-calamine, which is not installed"))
    return done.stdout


def _grids(name: str, answers: io.BytesIO, budget: Budget, wanted_sheet: str) -> list[Grid]:
    try:
        sheets = marshal.load(answers)
    except (EOFError, ValueError):
        message = say("{name} is not a workbook that can be opened: it is damaged, protected or too large", name=name)
        raise refusal("file", message, hint=say("download it again, or save it as CSV")) from None
    grids = []
    for sheet, visible, cells, rows in sheets:
        budget.spend(limits.SERIES_CELLS, cells, name)
        budget.spend(limits.SERIES_ROWS, len(rows), name)
        if sheet.casefold() == wanted_sheet.casefold() if wanted_sheet else visible:
            numbers = [number for number, row in enumerate(rows, 1) if any(row)]
            filled = [[cell if type(cell) is str else Stored(cell[0]) for cell in rows[n - 1]] for n in numbers]
            grids.append(Grid(name, filled, numbers, sheet=sheet))
    if wanted_sheet and not grids:
        names = ", ".join(sheet[0] for sheet in sheets)
        raise refusal(
            "file-option",
            say("{name} has no sheet {sheet}; it has {names}", name=name, sheet=wanted_sheet, names=names),
        )
    return grids
