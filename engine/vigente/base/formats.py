"""The version of the formats that users store: rule files, manifests and cases."""

from vigente.base.documents import Item
from vigente.base.problems import refusal
from vigente.base.text import say

FORMAT = 1


def require_known_format(stated: Item | None) -> None:
    """A file that states no format is of format 1."""
    if stated is not None and stated.value != str(FORMAT):
        message = say(
            "this file is of format {stated}; this Vigente reads format {known}", stated=stated.plain(), known=FORMAT
        )
        raise refusal("format", message, stated.span, hint=say("install a newer Vigente"))
