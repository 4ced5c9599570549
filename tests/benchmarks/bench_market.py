"""A store's dispatch against PyPSA's, and how it grows with the hours."""

import subprocess
import tempfile
from functools import partial
from pathlib import Path

import numpy as np

from hydrolib import Q
from hydrolib.economics import MarketPrices, Store, best_dispatch, market, synthetic_prices
from tests.benchmarks.harness import Ratio, best_times, peak_memory, peer_python

STORE = Store("500 MW", "6 h", 0.87**2)
YEAR = synthetic_prices("80 EUR/MWh")


def solved(prices, store):
    """Afresh, and not from the plans that are remembered."""
    market._plan.cache_clear()
    return best_dispatch(prices, store)


def against_pypsa():
    with tempfile.TemporaryDirectory() as folder:
        given, answer = Path(folder, "prices.npy"), Path(folder, "answer.npy")
        np.save(given, YEAR.price.m)
        script = Path(__file__).with_name("pypsa_store.py")
        command = [peer_python("pypsa", "pypsa==1.4.0"), "-W", "ignore", script, given, answer]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
        theirs, slow = np.load(answer)
    np.testing.assert_allclose(best_dispatch(YEAR, STORE).margin.m_as("EUR/year"), theirs, 1e-3)
    (fast,) = best_times(partial(solved, YEAR, STORE))
    detail = f"8,760 hours: {fast:.2f} s against {slow:.2f} s"
    return Ratio("a year's dispatch, speed over PyPSA", slow / fast, "≥", 5, detail)


def run():
    yield against_pypsa()
    times = YEAR.times[0] + np.arange(87_600).astype("timedelta64[h]")
    decade = MarketPrices(times, Q(np.tile(YEAR.price.m, 10), "EUR/MWh"))
    sides = [partial(solved, prices, STORE) for prices in (YEAR, decade)]
    for name, unit, (one, ten) in (
        ("time", "s", best_times(*sides, repeats=3)),
        ("memory", "MB", map(peak_memory, sides)),
    ):
        detail = f"{ten:.2f} {unit} against {one:.2f} {unit}"
        yield Ratio(f"ten years' dispatch, {name} over one year's", ten / one, "≤", 12, detail)
