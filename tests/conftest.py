import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def shared():
    """The folder of legal texts, real files and acceptance cases that lies beside the project."""
    folder = Path(os.environ.get("VIGENTE_SHARED", ROOT.parent / "shared"))
    if not (folder / "data").is_dir():
        pytest.skip("the folder ../shared, with the legal texts and real files, is absent")
    return folder
