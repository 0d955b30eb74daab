import subprocess
import sys
from pathlib import Path


def test_no_subpackage_hides_a_public_name():
    # In a new process, since only the first import of a subpackage binds its name.
    code = (
        "import types, vigente, vigente.check.driver;"
        "print([name for name in vigente.__all__ if isinstance(getattr(vigente, name), types.ModuleType)])"
    )
    engine = Path(__file__).resolve().parent.parent / "engine"
    assert subprocess.check_output([sys.executable, "-c", code], cwd=engine, text=True).strip() == "[]"
