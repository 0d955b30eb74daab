"""The batch against its peers and its targets: `make bench`. docs/performance.md has the method.

Usage: python benchmarks/speed.py PEERS_PYTHON [monthly] [hourly] [files] [scaling]
"""

import cProfile
import os
import pstats
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import by_hand
import numpy as np
import polars as pl
import portfolios as made

import vigente

MILLION, ZEN_BILLS, YEARS, PYSAM_YEARS, CURVE_SUPPLIES = 10**6, 20_000, 5000, 300, 20_000
ROUNDS = 5
STAGES = {
    "decimal columns in": ("rows.py", "__init__"),
    "the walk through the rules": ("bill.py", "calculate"),
    "arithmetic and decimal columns out": ("amounts.py", "compute"),
}
HERE = Path(__file__).parent
# Run by a small process of its own, since a child is charged with the memory of the one that starts it.
MEASURED = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""
DICT_READER = """
import csv, sys
for row in csv.DictReader(open(sys.argv[1], newline="")): pass
"""


def timed(work, times=7):
    """The median seconds, and the result."""
    seconds = []
    for _ in range(times):
        result, start = None, time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return float(np.median(seconds)), result


def peer(name, folder, times, **arrays):
    np.savez(folder / "in.npz", **arrays)
    script = HERE / "peers" / f"with_{name}.py"
    subprocess.run([sys.argv[1], script, folder / "in.npz", folder / "out.npz", str(times)], check=True)
    with np.load(folder / "out.npz") as found:
        return float(np.median(found["seconds"])), found["cents"]


def process(*words, times=3):
    """The median seconds of a whole Python process, and its peak memory in GB."""
    command = [sys.executable, "-c", MEASURED, sys.executable, *map(str, words)]
    runs = np.array([subprocess.check_output(command).split() for _ in range(times)], float)
    return float(np.median(runs[:, 0])), runs[:, 1].max() / (1e9 if sys.platform == "darwin" else 1e6)


def bills_off(table, lines):
    differs = [table[name].to_physical().cast(pl.Int64).to_numpy() != cents for name, cents in lines.items()]
    return np.count_nonzero(np.logical_or.reduce(differs))


def row(what, count, seconds, note=""):
    print(f"  {what:<48}{seconds:8.3f} s {count / seconds:14,.0f} /s  {note}", flush=True)


def target(what, ratio, least=0, most=float("inf")):
    bound = f"at least {least:.2f}" if least else f"under {most}"
    print(f"  => {what}: {ratio:.2f} ({bound}): {'met' if least <= ratio < most else 'NOT MET'}", flush=True)


def profile(work):
    """The share of the time in each stage."""
    profiler = cProfile.Profile()
    profiler.runcall(timed, work)
    seconds = {(Path(path).name, name): found[3] for (path, _, name), found in pstats.Stats(profiler).stats.items()}
    shares = (f"{stage} {seconds[place] / seconds['api.py', 'batch']:.0%}" for stage, place in STAGES.items())
    print(f"    of which: {', '.join(shares)}")


def monthly(rules, folder):
    print("A million PVPC bills from period totals, in memory")
    drawn, table = made.quantities(MILLION), made.households(MILLION)
    dated, rounds = made.with_mixed_dates(table), []
    # In turns, so that a machine whose speed drifts slows them all alike.
    for _ in range(ROUNDS):
        limit, exact = timed(lambda: by_hand.monthly(**drawn))
        ours, result = timed(lambda: rules.batch("factura_pvpc", table))
        theirs, cents = peer("openfisca", folder, 7, **drawn)
        mixed, mixed_result = timed(lambda: rules.batch("factura_pvpc", dated))
        rounds.append((limit, ours, theirs, mixed))
    limit, ours, theirs, mixed = np.median(rounds, axis=0)
    row("by hand, int64", MILLION, limit)
    row("Vigente", MILLION, ours, f"bills off: {bills_off(result.table, exact)}")
    profile(lambda: rules.batch("factura_pvpc", table))
    row("Vigente, only 1000 of them", 1000, timed(lambda: rules.batch("factura_pvpc", table[:1000]))[0])
    row("OpenFisca", MILLION, theirs, f"bills off: {np.count_nonzero(cents != exact['total'])}")
    seconds, cents = peer("zen", folder, 1, **{name: array[..., :ZEN_BILLS] for name, array in drawn.items()})
    row(
        f"zen-engine, {ZEN_BILLS} bills",
        ZEN_BILLS,
        seconds,
        f"bills off: {np.count_nonzero(cents != exact['total'][:ZEN_BILLS])}",
    )
    pairs = dated.select("lectura_inicial", "lectura_final").n_unique()
    row(f"Vigente, {pairs} pairs of dates", MILLION, mixed, f"errors: {mixed_result.table['error'].count()}")
    table = made.businesses(MILLION // 5)
    seconds, result = timed(lambda: rules.batch("factura_acceso", table, accept_unverified=True), 1)
    row(
        f"Vigente, {len(table)} six-period access bills",
        len(table),
        seconds,
        f"errors: {result.table['error'].count()}",
    )
    target("speed over OpenFisca's", theirs / ours, least=1.5)
    target("speed with mixed dates over uniform", ours / mixed, least=1 / 3)


def prices(start, hours):
    return pl.DataFrame(
        {"start": made.hours_from(start, hours), "value [EUR/MWh]": made.decimals(made.hourly_cost(hours), 2)}
    )


def hourly(rules, folder):
    print(f"{YEARS} household-years of hourly readings, in memory")
    energy, cost = made.hourly_energy(YEARS), made.hourly_cost()
    period, table = (
        by_hand.periods(made.YEAR_START, made.YEAR_HOURS),
        made.with_curves(made.households(YEARS, *made.YEAR)),
    )
    curves = pl.DataFrame({"id": table["id"], "values [Wh]": energy}).with_columns(start=made.YEAR_START, minutes=60)
    series = {"curva_consumo": curves, "coste_horario": prices(made.YEAR_START, made.YEAR_HOURS)}
    limit, exact = timed(lambda: by_hand.hourly(energy, cost, period), 3)
    row("by hand, int64, the three energy lines", YEARS, limit)
    ours, result = timed(lambda: rules.batch("factura_pvpc", table, series=series), 3)
    row("Vigente, the whole bill", YEARS, ours, f"bills off: {bills_off(result.table, exact)}")
    theirs, cents = peer("pysam", folder, 3, energy=energy[:PYSAM_YEARS], cost=cost, period=period)
    apart = np.abs(cents - sum(exact.values())[:PYSAM_YEARS]).max()
    row(
        f"PySAM, {PYSAM_YEARS} years, the energy lines unrounded", PYSAM_YEARS, theirs, f"cents apart, at most: {apart}"
    )
    target("speed over PySAM's", (YEARS / ours) / (PYSAM_YEARS / theirs), least=10)


def write_supplies(path, count):
    with path.open("wb") as file:
        for start in range(0, count, MILLION):
            made.with_mixed_dates(made.households(MILLION, seed=start), seed=start).write_csv(
                file, include_header=not start
            )
    return ["-m", "vigente", "batch", "factura_pvpc", path, "--out", path.with_name("bills.csv")]


def write_curves(folder, count):
    table, hours = made.with_curves(made.households(count)), 720
    table.write_csv(folder / "curved.csv")
    local = pl.col("start").dt.convert_time_zone("Europe/Madrid").dt.to_string("%Y-%m-%dT%H:%M%:z")
    shared = prices(made.MONTH_START, hours).with_columns(local)
    shared.write_csv(folder / "prices.csv")
    with (folder / "curves.csv").open("wb") as file:
        for start, ids in enumerate(table.select("id").iter_slices(2000)):
            energy = made.decimals(made.hourly_energy(len(ids), hours, start).ravel(), 3).alias("value [kWh]")
            readings = ids.join(shared.select("start"), how="cross", maintain_order="left_right").with_columns(energy)
            readings.write_csv(file, include_header=not start)
    words = ["-m", "vigente", "batch", "factura_pvpc", folder / "curved.csv", "--out", folder / "bills.csv"]
    return [
        *words,
        "--input",
        f"curva_consumo={folder / 'curves.csv'}",
        "--input",
        f"coste_horario={folder / 'prices.csv'}",
    ]


def files(rules, folder):
    print("File to file, whole processes")
    ours, memory = process(*write_supplies(folder / "supplies.csv", MILLION))
    row("Vigente, a million supplies with mixed dates", MILLION, ours, f"{memory:.2f} GB")
    reading, _ = process("-c", DICT_READER, folder / "supplies.csv")
    row("csv.DictReader, only reading them", MILLION, reading)
    target("time over csv.DictReader's", ours / reading, most=2)
    ours, memory = process(*write_curves(folder, CURVE_SUPPLIES))
    row(f"Vigente, {CURVE_SUPPLIES} supplies with 720 hours each", CURVE_SUPPLIES, ours, f"{memory:.2f} GB")
    reading, memory = process("-c", "import polars, sys; polars.read_csv(sys.argv[1])", folder / "curves.csv")
    row("Polars, only reading the curves", CURVE_SUPPLIES, reading, f"{memory:.2f} GB")
    target("time over Polars'", ours / reading, most=3)


def scaling(rules, folder):
    print("Ten times the input, file to file")
    for what, count, write in (
        ("supplies", MILLION, lambda count: write_supplies(folder / "supplies.csv", count)),
        ("supplies with curves", CURVE_SUPPLIES // 2, lambda count: write_curves(folder, count)),
    ):
        (small, _), (large, memory) = (process(*write(size), times=1) for size in (count, 10 * count))
        row(f"{count} {what}", count, small)
        row(f"{10 * count} {what}", 10 * count, large, f"{memory:.2f} GB")
        target("time over that of a tenth", large / small, most=12)
        target("GB of memory", memory, most=2)


def main():
    rules = vigente.load()
    print(f"Python {sys.version.split()[0]}, NumPy {np.__version__}, Polars {pl.__version__}, {os.cpu_count()} cores")
    for part in (monthly, hourly, files, scaling):
        if part.__name__ in sys.argv[2:] or not sys.argv[2:]:
            print(f"\nLoad average {os.getloadavg()[0]:.1f}")
            with tempfile.TemporaryDirectory() as folder:
                part(rules, Path(folder))


if __name__ == "__main__":
    main()
