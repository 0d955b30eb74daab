"""Optional parts of the package, and what to say when one is not installed."""

from importlib.util import find_spec

from vigente.base.problems import refusal
from vigente.base.text import say


def require_extra(extra: str, *modules: str) -> None:
    if absent := [module for module in modules if find_spec(module) is None]:
        message = say(
            "this needs the extra '{extra}' of vigente ({modules} not found)", extra=extra, modules=", ".join(absent)
        )
        hint = say('install vigente[{extra}]: in Vigente\'s folder, run: pip install ".[{extra}]"', extra=extra)
        raise refusal("missing-extra", message, hint=hint)
