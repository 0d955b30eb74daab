"""How `check` and `run` grow with ten times the rule files. The added files are made-up yearly price orders."""

import shutil
import statistics
import tempfile
from pathlib import Path

from startup import EXAMPLES, seconds

RULES = EXAMPLES.parent / "rules"
MODELS = ("peajes/resolucion-peajes-2026.norm", "cargos/orden-ted-1524-2025.norm")
MODEL_YEAR = 2026
RUNS = 3


def grow(folder: Path, files: int) -> None:
    texts = [(RULES / model).read_text(encoding="utf-8") for model in MODELS]
    for number in range(files):
        year = MODEL_YEAR + 1 + number // len(texts)
        text = texts[number % len(texts)].replace(f"{MODEL_YEAR}-", f"{year}-").replace("\nid: ", f"\nid: n{number}-")
        (folder / f"made-up-{number}.norm").write_text(text, encoding="utf-8")


def measure(folder: Path) -> dict[str, float]:
    def median(*words: str, cache: str | None = None) -> float:
        times = []
        for _ in range(RUNS):
            with tempfile.TemporaryDirectory() as empty:
                times.append(seconds(["-m", "vigente", *words, "--rules", str(folder)], cache or empty))
        return statistics.median(times)

    with tempfile.TemporaryDirectory() as warm:
        return {
            "check, empty cache": median("check"),
            "check": median("check", cache=warm),
            "run": median("run", str(EXAMPLES / "factura_pvpc.yaml"), cache=warm),
        }


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(RULES, Path(scratch, "rules")))
        files, today = len(list(folder.rglob("*.norm"))), measure(folder)
        grow(folder, 9 * files)
        for name, grown in measure(folder).items():
            print(f"{name:20} {today[name]:6.2f} s for {files} files, {grown:6.2f} s ({grown / today[name]:.1f} ×)")


if __name__ == "__main__":
    main()
