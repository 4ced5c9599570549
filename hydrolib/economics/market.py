"""What a plant earns at a market's hourly prices, if it is too small to move them."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Any, NamedTuple

import numpy as np

from hydrolib.errors import InputError, concerning
from hydrolib.frames import dated_series, frame
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked, checked_fields
from hydrolib.units.kinds import CountOrZero, Efficiency, Fraction, Power
from hydrolib.units.money import exchanged, in_unit

Price = Annotated[Quantity, In("CUR/MWh")]
Hours = Annotated[Quantity, In("hour", ge=0)]
_SYNTHETIC = "synthetic prices"


@checked_fields
@dataclass(frozen=True, eq=False)
class MarketPrices:
    """A ``price`` for each hour. ``times`` are the hours' starts, in order, on the local clock."""

    times: np.ndarray
    price: Price
    #: Where the prices come from, and what a report must say of them.
    name: str = "prices"
    notes: tuple[str, ...] = ()
    #: The hours between the first and the last for which the source gives no price.
    missing: int = 0

    def __post_init__(self) -> None:
        times = np.asarray(self.times, "datetime64[m]")
        if times.ndim != 1 or not times.size or np.shape(self.price.m) != times.shape:
            raise InputError("MarketPrices: give a list of hours, and one price for each.")
        apart = np.diff(times).astype(int)
        if np.any(apart < 0) or (apart.size and np.median(apart) != 60):
            raise InputError("MarketPrices: times: must be in order, and an hour apart.")
        object.__setattr__(self, "times", times)

    @property
    def years(self) -> Quantity:
        """The time that has prices, in years of 8,760 hours."""
        return Q(len(self.times), "hour").to("year")

    @property
    def period(self) -> str:
        return "{} to {}".format(*self.times[[0, -1]].astype("datetime64[D]"))

    @property
    def mean(self) -> Quantity:
        return Q(float(self.price.m.mean()), self.price.units)

    @property
    def day_starts(self) -> np.ndarray:
        """The place of each day's first hour."""
        return np.unique(self.times.astype("datetime64[D]"), return_index=True)[1]

    def in_currency(self, code: str, rates: Iterable[Quantity] = ()) -> "MarketPrices":
        """The prices in another currency. It is an error if none of ``rates`` joins the two."""
        with concerning(self.name):
            return replace(self, price=exchanged(self.price, code, rates))

    def to_series(self) -> Any:
        """The prices as a pandas Series, with the unit in its name."""
        title = "synthetic price" if self.name == _SYNTHETIC else "price"
        return dated_series(self.times, self.price, title)


@checked_fields
@dataclass(frozen=True)
class Store:
    """A store as the grid sees it.

    It holds ``hours`` of output at full ``power``, and gives back the share ``efficiency`` of the
    energy that it draws. The pumps draw at most ``pump_power``, which is by default ``power``.
    """

    power: Power
    hours: Hours
    efficiency: Efficiency
    pump_power: Power | None = None

    def __post_init__(self) -> None:
        if any(np.ndim(getattr(value, "m", value)) for value in vars(self).values()):
            raise InputError("Store: give one value of each, not a list.")


@dataclass(frozen=True, eq=False)
class Dispatch:
    """A store's mean powers in each hour, and the output that it has ``stored`` at the end of it.

    The totals are those of a mean year.
    """

    prices: MarketPrices
    store: Store
    generating: Quantity
    pumping: Quantity
    stored: Quantity

    def _yearly(self, hourly: Quantity, unit: str) -> Quantity:
        return in_unit(hourly.mean(), unit)

    @property
    def generation(self) -> Quantity:
        return self._yearly(self.generating, "GWh/year")

    @property
    def pumping_energy(self) -> Quantity:
        return self._yearly(self.pumping, "GWh/year")

    @property
    def running_hours(self) -> Quantity:
        """The hours of a year at full power that give the generation."""
        return (self.generation * Q(1, "year") / self.store.power).to("hour")

    @property
    def sales(self) -> Quantity:
        return self._yearly(self.generating * self.prices.price, "MCUR/year")

    @property
    def pumping_cost(self) -> Quantity:
        return self._yearly(self.pumping * self.prices.price, "MCUR/year")

    @property
    def margin(self) -> Quantity:
        """Sales less pumping, before outages and O&M."""
        return self.sales - self.pumping_cost

    def to_frame(self) -> Any:
        """A pandas table with a row for each hour."""
        columns = {name: getattr(self, name) for name in ("generating", "pumping", "stored")}
        return frame({"price": self.prices.price, **columns}, self.prices.times)


def best_dispatch(prices: MarketPrices, store: Store) -> Dispatch:
    r"""The most that a store could earn if it knew every price beforehand: an upper bound.

    .. math::

        \max \sum_t \pi_t (g_t - p_t), \qquad s_t = s_{t-1} + \eta\,p_t - g_t, \qquad
        0 \le s_t \le G\,T, \qquad \frac{g_t}{G} + \frac{p_t}{P} \le 1

    The store generates :math:`g_t` and pumps :math:`p_t` at the price :math:`\pi_t`. Each year
    ends at the level at which it began. There are no fees, ramps or least load.

    At a negative price it pays to waste energy by pumping and generating together, which one
    machine cannot do. The last limit lets the two only share an hour, in turn.

    Examples
    --------
    >>> hours = np.arange("2024-01-01T00", "2024-01-01T02", dtype="datetime64[h]")
    >>> prices = MarketPrices(hours, Q([20, 90], "EUR/MWh"))
    >>> plan = best_dispatch(prices, Store("10 MW", "4 h", 0.8))
    >>> print(f"{plan.pumping[0]:.0f~P} in, {plan.generating[1]:.0f~P} out")
    10 MW in, 8 MW out
    """
    return _dispatch(_by_years, prices, store)


def daily_dispatch(prices: MarketPrices, store: Store) -> Dispatch:
    """What a store earns by planning each day when only that day's prices are known.

    A day-ahead market publishes them the day before. To judge what to keep overnight, each plan
    looks one day further on a forecast: the last week's mean day, moved up or down to join the
    last known price. Only its first day is carried out. The record starts and ends empty.
    """
    return _dispatch(_by_days, prices, store)


class _Shape(NamedTuple):
    """A store for each unit of its power, which is all that its plan depends on."""

    pumps: float
    efficiency: float
    hours: float


def _dispatch(planner: Any, prices: MarketPrices, store: Store) -> Dispatch:
    pumps = 1.0 if store.pump_power is None else store.pump_power.m / store.power.m
    shape = _Shape(pumps, store.efficiency, store.hours.m)
    plan = _plan(planner, prices.price.m.tobytes(), tuple(prices.day_starts), shape)
    generating, pumping, stored = plan * store.power.m
    return Dispatch(prices, store, Q(generating, "MW"), Q(pumping, "MW"), Q(stored, "MWh"))


@lru_cache(maxsize=16)  # a plant of another size or cost makes the same trades
def _plan(planner: Any, price: bytes, day_starts: tuple[int, ...], shape: _Shape) -> np.ndarray:
    return np.hstack(planner(np.frombuffer(price), day_starts, shape))


def _by_years(price: np.ndarray, day_starts: tuple[int, ...], shape: _Shape) -> list[np.ndarray]:
    """A year of whole days at a time, so that the work grows as the record does."""
    years = np.array_split(day_starts, max(1, round(len(price) / 8760)))
    return [_solve(part, shape) for part in np.split(price, [days[0] for days in years[1:]])]


def _by_days(price: np.ndarray, day_starts: tuple[int, ...], shape: _Shape) -> list[np.ndarray]:
    level, plans = 0.0, []
    for start, end in pairwise([*day_starts, len(price)]):
        forecast = price[:0]
        if days := min(7, end // 24):
            usual = price[end - 24 * days : end].reshape(days, 24).mean(axis=0)
            forecast = (usual + price[end - 1] - usual[-1])[: len(price) - end]
        plans.append(_solve(np.append(price[start:end], forecast), shape, level)[:, : end - start])
        level = plans[-1][2, -1]
    return plans


@lru_cache(maxsize=8)
def _rules(count: int, pumps: float, efficiency: float) -> Any:
    """For each hour, a row for the balance of the store, and one for the machines' share of it."""
    from scipy import sparse

    each = sparse.eye_array(count, format="csr")
    change = each - each[np.arange(count) - 1]  # the first hour follows the last
    rows = [[each, -efficiency * each, change], [each, each / pumps, None]]
    return sparse.block_array(rows, format="csc")


def _solve(price: np.ndarray, shape: _Shape, start: float | None = None) -> np.ndarray:
    """Generating, pumping and level for each unit of power: in a cycle, or ``start`` to empty."""
    from scipy.optimize import milp

    count, (pumps, efficiency, hours) = len(price), shape
    given, most = np.zeros(count), np.repeat([1, pumps, hours], count)
    if start is not None:
        given[0], most[-1] = start, 0
    shared = np.where(price <= 0, 1, np.inf)  # at any other price, doing both loses money
    limits = np.append(given, np.full(count, -np.inf)), np.append(given, shared)
    found = milp(  # with no integers, this is a linear programme
        np.concatenate([-price, price, np.zeros(count)]) / (abs(price).mean() or 1),
        constraints=(_rules(count, pumps, efficiency), *limits),
        bounds=(0, most),
        options={"presolve": False},
    )
    if not found.success:
        raise InputError(f"no dispatch was found on these prices: {found.message}")
    generating, pumping, stored = np.maximum(found.x, 0).reshape(3, count)
    # Where doing both neither gains nor loses, the solver may choose it. Keep the net of the two.
    both = np.where(price < 0, 0, np.minimum(generating, efficiency * pumping))
    return np.array([generating - both, np.maximum(pumping - both / efficiency, 0), stored])


@checked
def storage_worth(
    prices: MarketPrices, store: Store, hours: Annotated[Quantity, In("hour", gt=0)]
) -> Quantity:
    """The best margin that each further hour of storage adds, at each of some rising ``hours``.

    Each is the gain over the size before it, or over no store, divided by the hours between them.
    """
    sizes = np.atleast_1d(hours.m)
    if np.any(np.diff(sizes) <= 0):
        raise InputError("storage_worth: hours: must rise from each to the next.")
    margins = [best_dispatch(prices, replace(store, hours=Q(h, "hour"))).margin for h in sizes]
    gains = np.diff([margin.m for margin in margins], prepend=0)
    return Q(gains / np.diff(sizes, prepend=0), margins[0].units)


class PeakPrices(NamedTuple):
    peak: Quantity
    off_peak: Quantity


@checked
def peak_prices(
    prices: MarketPrices, hours: Annotated[Quantity, In("hour", gt=0, le=24)]
) -> PeakPrices:
    """The mean price of each day's dearest ``hours``, and that of its other hours.

    A reservoir plant that knows the day's prices sells its peak energy at the first. If the peak
    is the whole day, both are the mean.
    """
    price, starts = prices.price.m, prices.day_starts
    lengths = np.diff(starts, append=len(price))
    day = np.repeat(np.arange(len(starts)), lengths)
    ranked = price[np.lexsort((-price, day))]
    # A day that is cut short has the same share of its hours in the peak.
    share = (np.arange(len(price)) - starts[day]) / lengths[day]
    in_peak = np.clip((np.expand_dims(hours.m, -1) / 24 - share) * lengths[day], 0, 1)
    others = np.where(np.expand_dims(hours.m, -1) < 24, 1 - in_peak, 1)
    means = (weights @ ranked / weights.sum(axis=-1) for weights in (in_peak, others))
    return PeakPrices(*(Q(mean, prices.price.units) for mean in means))


@checked
def synthetic_prices(
    mean: Annotated[Quantity, In("CUR/MWh", gt=0)],
    swing: Fraction = 0.4,
    noise: Fraction = 0.2,
    *,
    seed: CountOrZero = 0,
) -> MarketPrices:
    """An invented year of prices to learn with. It is fitted to no market, and says so.

    A day is cheap before dawn and at noon and dear in the evening, by about the share ``swing``
    of the ``mean``. Weekends are cheaper. The share ``noise`` is the standard deviation of a
    random part that lasts for hours.
    """
    from scipy.signal import lfilter

    times = np.arange("2023-01-01T00", "2024-01-01T00", dtype="datetime64[h]")
    shape = np.interp(np.arange(len(times)), [3, 8, 13, 19], [-1, 0.4, -0.5, 1.4], period=24)
    weekend = ~np.is_busday(times.astype("datetime64[D]"))
    shocks, memory = np.random.default_rng(seed).normal(size=len(times)), 0.95
    weather = lfilter([np.sqrt(1 - memory**2)], [1, -memory], shocks)
    change = swing * (shape - 0.5 * weekend) + noise * weather
    note = f"These prices are synthetic (seed {seed}), and are those of no real market."
    return MarketPrices(times, mean * (1 + change - change.mean()), _SYNTHETIC, (note,))
