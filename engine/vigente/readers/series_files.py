"""Meter and price files as sources of series. docs/formats.md lists the layouts and the options."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from vigente.readers.selection import SeriesFiles


def open_series(path: Path, options: Mapping[str, str]) -> "SeriesFiles":
    """A file, a folder, a zip or a gzip."""
    return _open(str(path), path, options)


def open_series_bytes(name: str, data: bytes, options: Mapping[str, str]) -> "SeriesFiles":
    """An upload. `name` is never used as a path."""
    return _open(name, data, options)


def _open(name: str, origin: Path | bytes, given: Mapping[str, str]) -> "SeriesFiles":
    # Imported here, so that a case without files does not pay for them.
    from vigente.readers.contents import contents_of
    from vigente.readers.options import read_options
    from vigente.readers.selection import SeriesFiles
    from vigente.readers.unpacking import Budget, members_of_bytes, members_of_path

    options, budget = read_options(given), Budget()
    members = members_of_path(origin, budget) if isinstance(origin, Path) else members_of_bytes(name, origin, budget)
    return SeriesFiles(name, contents_of(members, budget, options), options)
