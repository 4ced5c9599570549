"""Reservoir optimisation against quantecon, simulation against pywr, and how both scale."""

import hashlib
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import numpy as np

from hydrolib.reservoir import Hydrograph, RuleCurve, optimise, simulate, simulate_ensemble
from hydrolib.studies import load, study_class
from hydrolib.units import Q
from tests.benchmarks.harness import Ratio, best_times, peer_python
from tests.reservoir.examples import DEMANDS, by_quantecon, chain, grid, inflows

ROOT = Path(__file__).parents[2]
PYWR = "pywr==1.31.1"
RELEASE = Q("25 m3/s")


def daily_inflows(years, seed=1):
    monthly = inflows(years, seed)[0]
    days = np.repeat(monthly.flow.m, np.diff(monthly.calendar.edges).astype(int))
    days = days * np.random.default_rng(seed).lognormal(-0.125, 0.5, len(days))
    return [Hydrograph(monthly.start, "day", Q(days * share, "m3/s")) for share in (1, 0.25)]


def supply_chain():
    lakes = chain(minimum_release=RELEASE)
    return lakes, [RuleCurve(lake.capacity) for lake in lakes], {"canal": 1.8 * DEMANDS["right"]}


def against_quantecon():
    lakes, records, spacing = chain(), inflows(22), 20.0
    answers = {}

    def ours():
        best = optimise(lakes, records, Q(spacing, "MCM"), demands=DEMANDS, refine=False)
        answers["ours"] = best.objective.m

    def theirs():
        answers["theirs"] = by_quantecon(lakes, records, spacing, DEMANDS)

    fast, slow = best_times(ours, theirs, repeats=2)
    np.testing.assert_allclose(answers["ours"], answers["theirs"], rtol=1e-10)
    size = " × ".join(str(len(grid(lake, spacing))) for lake in lakes)
    detail = f"{size} storages, 264 months: {fast:.3f} s against {slow:.2f} s"
    return Ratio("two-reservoir DP, speed over quantecon", slow / fast, "≥", 20, detail)


def against_pywr():
    (lakes, rules, demands), records = supply_chain(), daily_inflows(100)
    run = simulate(lakes, records, rules, demands=demands)
    with tempfile.TemporaryDirectory() as folder:
        given, answer = Path(folder, "given.npz"), Path(folder, "answer.npz")
        np.savez(
            given,
            start=str(run.dates[0]),
            end=str(run.dates[-2]),
            inflow=[record.volume.m for record in records],
            capacity=[lake.capacity.m for lake in lakes],
            minimum=[lake.minimum.m for lake in lakes],
            release=RELEASE.m_as("MCM/day"),
            demand=run.supplies["canal"].demand.m,
        )
        script = Path(__file__).with_name("pywr_chain.py")
        # pywr is under the GPL and needs an older pandas, so it has an environment of its own.
        subprocess.run([peer_python("pywr", PYWR), script, given, answer], check=True)
        with np.load(answer) as theirs:
            slow, series = float(theirs["seconds"]), theirs["series"]
    ours = [*(lake.storage.m[1:] for lake in run.reservoirs), run.supplies["canal"].delivered.m]
    np.testing.assert_allclose(ours, series, atol=1e-5)
    (fast,) = best_times(lambda: simulate(lakes, records, rules, demands=demands), repeats=20)
    detail = f"{len(records[0]):,} days: {1000 * fast:.1f} ms with energy, {slow:.2f} s without"
    return Ratio("two-reservoir simulation, speed over pywr", slow / fast, "≥", 100, detail)


def on_two_cores():
    lakes, rules, demands = supply_chain()
    members, answers = [daily_inflows(100, seed) for seed in range(40)], {}

    def using(workers):
        answers[workers] = simulate_ensemble(
            lakes, members, rules, demands=demands, keep=lambda r: r.annual_energy, workers=workers
        )

    def hashing(workers, block=bytes(10**8)):
        """Work that divides perfectly, to show whether a second core was free."""
        with ThreadPoolExecutor(workers) as pool:
            list(pool.map(hashlib.sha256, [block] * 4))

    sides = [partial(work, workers) for work in (using, hashing) for workers in (1, 2)]
    one, two, alone, paired = best_times(*sides)
    assert answers[1] == answers[2]
    detail = f"40 centuries of days: {two:.3f} s against {one:.3f} s"
    detail += f"; hashing gains {alone / paired:.2f}"
    return Ratio("ensemble, speed of two cores over one", one / two, "≥", 1.3, detail)


def scaling():
    lakes, rules, demands = supply_chain()
    days, months = [daily_inflows(n) for n in (20, 200)], [inflows(n) for n in (22, 220)]
    sides = {
        "simulation, 200 years of days over 20": [
            lambda r=r: simulate(lakes, r, rules, demands=demands) for r in days
        ],
        "DP at 1 MCM, 220 years over 22": [
            lambda r=r: optimise(lakes, r, Q("1 MCM"), demands=DEMANDS) for r in months
        ],
    }
    for name, pair in sides.items():
        short, long = best_times(*pair, repeats=7)
        detail = f"{1000 * long:.1f} ms against {1000 * short:.1f} ms"
        yield Ratio(f"time of {name}", long / short, "≤", 12, detail)


def on_a_dry_river():
    """The example from its inputs to its verdict, which tries many more peaks in a drought."""
    path = study_class("victoria").inputs_model.shipped("example.toml")

    def study(mean):
        changes = {"power_system": None, "upper.evaporation": "3 mm/day"}
        return lambda: load(path, changes | {"inflow.stand_in.mean": mean}).answer()

    usual, *dry = best_times(*map(study, ("50 m3/s", "15 m3/s", "4 m3/s")), repeats=2)
    detail = f"at 15 and 4 m³/s: {dry[0]:.1f} s and {dry[1]:.1f} s against {usual:.1f} s at 50"
    return Ratio(
        "time of a reservoir study, dry river over usual", max(dry) / usual, "≤", 3, detail
    )


def memory():
    script = """
import resource, sys
from hydrolib.reservoir import optimise
from tests.reservoir.examples import DEMANDS, chain, inflows
optimise(chain(), inflows(22), "1 MCM", demands=DEMANDS)
unit = 1 if sys.platform == "darwin" else 1024
print(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit)
"""
    peak = float(subprocess.check_output([sys.executable, "-c", script], cwd=ROOT)) / 1e9
    return Ratio("22-year DP at 1 MCM, peak memory in GB", peak, "≤", 1, "the whole process")


def run():
    if sys.platform != "win32":  # first: a child's peak starts from its parent's size
        yield memory()
    yield against_quantecon()
    yield against_pywr()
    yield on_two_cores()
    yield from scaling()
    yield on_a_dry_river()
