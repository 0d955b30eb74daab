"""Whole-process times of `vigente run` and `vigente check`, beside `python -c "import numpy"`."""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parent.parent / "examples"
RUNS = 15


def seconds(arguments: list[str], cache: str) -> float:
    start = time.perf_counter()
    environment = os.environ | {"VIGENTE_CACHE": cache}
    subprocess.run([sys.executable, *arguments], env=environment, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main() -> None:
    commands = {
        "import numpy": ["-c", "import numpy"],
        "run, period totals": ["-m", "vigente", "run", str(EXAMPLES / "factura_pvpc.yaml")],
        "run, a month by hours": ["-m", "vigente", "run", str(EXAMPLES / "demo" / "factura.yaml")],
        "check": ["-m", "vigente", "check"],
    }
    with tempfile.TemporaryDirectory() as cache:
        cold = seconds(commands["check"], cache)
        rounds = [{name: seconds(command, cache) for name, command in commands.items()} for _ in range(RUNS)]
    medians = {name: statistics.median(times[name] for times in rounds) for name in commands}
    for name, median in (medians | {"check, empty cache": cold}).items():
        print(f"{name:24} {median:6.3f} s  {median / medians['import numpy']:5.1f} × import numpy")


if __name__ == "__main__":
    main()
