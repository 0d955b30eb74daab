"""What an editor asks of rule texts. The workbench and the language server share it.

Nothing here reads or writes a file. A `Program` may be one with errors. Offsets count the code points of
`Source.text`, which is a text as `source_of` gives it.
"""

from vigente.editing.completion import Completion, Completions, complete
from vigente.editing.expiry import RunningOut, running_out
from vigente.editing.formatting import format_source
from vigente.editing.lookup import Hover, definition_at, hover
from vigente.editing.outliers import unusual_figures
from vigente.editing.pasting import Edit, looks_like_table, paste_table
from vigente.editing.starting import NewNorm, blank_norm, next_edition, renewable_norms

__all__ = [
    "Completion",
    "Completions",
    "Edit",
    "Hover",
    "NewNorm",
    "RunningOut",
    "blank_norm",
    "complete",
    "definition_at",
    "format_source",
    "hover",
    "looks_like_table",
    "next_edition",
    "paste_table",
    "renewable_norms",
    "running_out",
    "unusual_figures",
]
