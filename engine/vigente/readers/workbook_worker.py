"""Run as a script: workbooks in on standard input, their cells out on standard output.

The native parser ends its whole process on some damaged files, so it gets a process of its own.
"""

import datetime
import io
import marshal
import sys
from contextlib import suppress

Cell = str | tuple[str]


def cell_of(value: object) -> Cell:
    """Text, or a stored number in a tuple. The one place where a float becomes a decimal: by its shortest repr."""
    if isinstance(value, bool | str):
        return str(value).strip()
    if isinstance(value, float | int):
        return (repr(value).removesuffix(".0"),)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
    if isinstance(value, datetime.datetime):
        return (value + datetime.timedelta(milliseconds=500)).isoformat(" ", "seconds")
    return str(value)


def main() -> None:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    memory, cells_left, workbooks = marshal.load(sys.stdin.buffer)
    with suppress(ImportError, ValueError, OSError):
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    for data in workbooks:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = []
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells = (last_row + 1) * (last_column + 1)
            cells_left -= cells
            found = sheet.to_python(skip_empty_area=False) if cells_left >= 0 else []
            rows = [[cell_of(value) for value in row] for row in found]
            sheets.append((about.name, about.visible == SheetVisibleEnum.Visible, cells, rows))
        marshal.dump(sheets, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    main()
