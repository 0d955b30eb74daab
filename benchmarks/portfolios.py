"""Made-up supplies for the benchmarks, seeded. Quantities are whole W, Wh and millionths of a euro."""

from datetime import UTC, date, datetime

import numpy as np
import polars as pl

MONTH = date(2025, 8, 31), date(2025, 9, 30)
MONTH_START = datetime(2025, 8, 31, 22, tzinfo=UTC)
YEAR = date(2024, 12, 31), date(2025, 12, 31)
YEAR_START, YEAR_HOURS = datetime(2024, 12, 31, 23, tzinfo=UTC), 8760
POWERS = [2300, 3300, 3450, 4400, 4600, 5500, 5750, 6900, 9200]


def decimals(digits, places):
    return pl.Series(digits).cast(pl.Int128).reinterpret(dtype=pl.Decimal(38, places))


def quantities(count, seed=1):
    random = np.random.default_rng(seed)
    return {
        "power": random.choice(POWERS, (2, count)),
        "energy": random.integers(20_000, 250_000, (3, count)),
        "cost": random.integers(60_000, 180_000, count),
    }


def households(count, first=MONTH[0], last=MONTH[1], seed=1):
    """All read on the same two days. Every column is written out, as it would be in a real table."""
    drawn, zeros = quantities(count, seed), np.zeros(count, np.int64)
    columns = {
        "id": pl.Series(np.arange(count)).cast(pl.String).str.zfill(9),
        "peaje": pl.Series(["2.0TD"]).gather(zeros),
        "zona": pl.Series(["peninsula"]).gather(zeros),
        "lectura_inicial": pl.Series([first]).gather(zeros),
        "lectura_final": pl.Series([last]).gather(zeros),
    }
    columns |= {f"potencia_contratada.P{p} [kW]": decimals(watts, 3) for p, watts in enumerate(drawn["power"], 1)}
    columns |= {f"consumo_periodo.P{p} [kWh]": decimals(hours, 3) for p, hours in enumerate(drawn["energy"], 1)}
    return pl.DataFrame(columns | {"coste_medio_energia [EUR/kWh]": decimals(drawn["cost"], 6)})


def with_mixed_dates(table, first=date(2025, 7, 1), days=365, seed=2):
    """Read on any day of a year, 27 to 34 days apart, in two zones. Prices change at New Year, and taxes later."""
    random, count = np.random.default_rng(seed), len(table)
    starts = (first - date(1970, 1, 1)).days + random.integers(0, days, count)
    return table.with_columns(
        zona=pl.Series(["peninsula", "baleares"]).gather((random.random(count) < 0.05).astype(np.int64)),
        lectura_inicial=pl.Series(starts).cast(pl.Date),
        lectura_final=pl.Series(starts + random.integers(27, 35, count)).cast(pl.Date),
    )


def businesses(count, seed=3):
    """Six-period tariffs in every zone, with peaks and reactive energy."""
    random = np.random.default_rng(seed)
    table = with_mixed_dates(households(count))[:, :5]
    powers = np.sort(random.integers(160, 500, (6, count)), axis=0)
    columns = {
        "peaje": pl.Series(["3.0TD", "6.1TD"]).gather(random.integers(0, 2, count)),
        "zona": pl.Series(["peninsula", "baleares", "canarias", "ceuta", "melilla"]).gather(
            random.integers(0, 5, count)
        ),
        "tipo_medida": pl.Series(np.full(count, 4)),
    }
    columns |= {f"potencia_contratada.P{p} [kW]": decimals(tenths, 1) for p, tenths in enumerate(powers, 1)}
    for name, unit, most in (("consumo_periodo", "kWh", 4000), ("maximetro", "kW", 40), ("reactiva", "kvarh", 900)):
        columns |= {f"{name}.P{p} [{unit}]": pl.Series(random.integers(1, most, count)) for p in range(1, 7)}
    return table.with_columns(**columns)


def with_curves(table):
    return table.drop(pl.selectors.starts_with("consumo_periodo", "coste_medio"))


def hourly_energy(count, hours=YEAR_HOURS, seed=4):
    return np.random.default_rng(seed).integers(20, 1500, (count, hours))


def hourly_cost(hours=YEAR_HOURS, seed=5):
    """In hundredths of a euro for a MWh."""
    return np.random.default_rng(seed).integers(4_000, 25_000, hours)


def hours_from(start, hours):
    return pl.Series(int(start.timestamp()) * 1000 + 3_600_000 * np.arange(hours)).cast(pl.Datetime("ms", "UTC"))
