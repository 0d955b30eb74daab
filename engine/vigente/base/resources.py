"""Where the grammar, the schemas and the built-in rules are, in a checkout or in an installed package."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent


def data_folder(name: str) -> Path:
    checkout = PACKAGE.parent.parent
    if PACKAGE.parent.name == "engine" and (checkout / "grammar").is_dir():
        return checkout / name
    return PACKAGE / "_data" / name
