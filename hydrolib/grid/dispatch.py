"""Least-cost dispatch of many configurations of one fleet at once, on plain numbers.

Everything is a mean power in MW. Let W_k(y) be the load expected to be left over by the k cheapest
thermal plants and y MW of firm capacity. A hydro plant or a store is held back either by its
capacity, which adds to y, or by its energy, which comes off W; a pump likewise, with the opposite
sign. By the max-flow min-cut theorem, the least load that k plants can leave, R_k, is the greatest
value over those choices. Thermal plant k then generates R_(k-1) - R_k.
"""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from hydrolib.errors import InputError
from hydrolib.grid.load import YEAR, LoadCurve
from hydrolib.grid.plants import Plant, Season, check_currency, check_names
from hydrolib.units import Quantity
from hydrolib.units.money import currencies

_MOST_STORES = 3
#: The grid of available capacity has at least this many steps up to the peak load.
_STEPS = 500
_BATCH = 1000
_HALVINGS = 36


@dataclass(frozen=True)
class Dispatch:
    """Mean MW, with a row for each configuration and, in the first two, a column for each plant."""

    output: np.ndarray
    pumping: np.ndarray
    unserved: np.ndarray
    lolp: np.ndarray


class System:
    """A fleet's figures as arrays, ready to be dispatched with any number of each plant's units."""

    def __init__(self, plants: Sequence[Plant], seasons: Sequence[Season], unserved: Quantity):
        check_names(plants)
        self.currency, unserved_cost = currencies(unserved)[0], unserved.m
        for plant in plants:
            check_currency(self.currency, plant, plant.variable_cost, plant.fixed_cost)
        self.size = np.array([plant.capacity.m for plant in plants])
        self.rate = np.array([plant.outage_rate for plant in plants])
        self.price = np.array([plant.variable_cost.m for plant in plants])
        self.fixed = 1000 * self.size * [plant.fixed_cost.m for plant in plants]
        self.efficiency = np.array([plant.cycle_efficiency or 1.0 for plant in plants])
        self.derated = self.size * [1 - plant.maintenance for plant in plants]
        self.firm = self.derated * (1 - self.rate)
        self.pump = self.firm / self.size * [(p.pumping_capacity or p.capacity).m for p in plants]
        self.water = np.array(
            [np.inf if p.energy is None else 1000 * p.energy.m / YEAR.m for p in plants]
        )
        stores = np.array([plant.cycle_efficiency is not None for plant in plants])
        thermal = ~stores & np.isinf(self.water)
        self.thermal = _ordered(thermal, self.price)
        self.hydro = _ordered(~stores & ~thermal, -self.water / np.maximum(self.firm, 1e-30))
        self.stores = _ordered(stores, -self.efficiency)
        self.unserved_cost = unserved_cost
        self.share, self.wetness, self.head = (
            np.array([(s.share, s.hydro_energy, s.hydro_capacity) for s in seasons], dtype=float)
            .reshape(-1, 3)
            .T
        )
        if abs(self.share.sum() - 1) > 1e-6:
            raise InputError(
                f"the seasons' shares add up to {100 * self.share.sum():g} %. Make them 100 %."
            )
        if self.stores.size > _MOST_STORES:
            raise InputError(
                f"there are {self.stores.size} pumped-storage plants, and at most {_MOST_STORES} "
                "can be dispatched. Enter like plants as the units of one."
            )
        if unserved_cost <= self.price.max():
            dearest = plants[int(self.price.argmax())]
            raise InputError(
                f"unserved energy costs {unserved_cost:g} {self.currency}/MWh, no more than "
                f"running {dearest.name}. Raise it above {self.price.max():g} {self.currency}/MWh."
            )

    def dispatch(self, units: np.ndarray, load: LoadCurve) -> Dispatch:
        """The outcome for each row of ``units``, averaged over the seasons."""
        result = Dispatch(*np.zeros((2, *units.shape)), *np.zeros((2, len(units))))
        _, groups = _distinct(units[:, np.concatenate([self.hydro, self.stores])])
        for group in range(groups.max() + 1):
            members = np.flatnonzero(groups == group)
            for rows in np.split(members, range(_BATCH, members.size, _BATCH)):
                for name, values in vars(self._batch(units[rows], load)).items():
                    getattr(result, name)[rows] = values
        return result

    def costs(self, units: np.ndarray, load: LoadCurve, run: Dispatch) -> np.ndarray:
        """The cost of the period: a column for each plant, and a last one for unserved energy."""
        hourly = run.output * self.price + units * self.fixed / YEAR.m
        return np.column_stack([hourly, run.unserved * self.unserved_cost]) * load.duration.m

    def _batch(self, units: np.ndarray, load: LoadCurve) -> Dispatch:
        """Configurations that differ only in their thermal plants."""
        count = units[0]
        hydro, stores = self.hydro[count[self.hydro] > 0], self.stores[count[self.stores] > 0]
        turbines, pumps = (count * self.firm)[stores], (count * self.pump)[stores]
        capacity = np.outer((count * self.firm)[hydro], self.head)
        water = np.minimum(
            np.outer((count * self.water.clip(max=1e30))[hydro], self.wetness), capacity
        )

        # Hydro plants with the most hours of water are the first to be held back by capacity.
        none = np.zeros((1, self.share.size))
        hydro_power = np.vstack([none, capacity.cumsum(axis=0)])
        hydro_water = water.sum(axis=0) - np.vstack([none, water.cumsum(axis=0)])
        cuts = np.array(list(itertools.product([0, 1], repeat=2 * stores.size)))
        pumping, at_capacity = cuts[:, : stores.size], cuts[:, stores.size :]
        firm = (at_capacity @ turbines - pumping @ pumps)[:, None, None] + hydro_power

        # Axes: thermal plants loaded, configuration, cut, hydro plants at capacity, season.
        left, short = self._left_over(units, load, firm)
        left -= hydro_water + (pumping @ pumps)[:, None, None]
        per_stored = pumping / self.efficiency[stores] - (1 - at_capacity)
        lines = np.ascontiguousarray(np.moveaxis(left.max(axis=3), 2, 0))
        most = np.minimum(count[stores] * self.water[stores], turbines)
        stored = self._stored(lines, per_stored, stores, most)
        shift = np.tensordot(per_stored, stored, 1)
        remaining = (lines + shift[:, None]).max(axis=0)

        # Load is lost whenever it exceeds the capacity that still has water behind it. On a tie
        # the water just lasts, so the cut with the most capacity is taken.
        last = (left[-1] + np.moveaxis(shift, 0, 1)[:, :, None])[:, ~pumping.any(axis=1)]
        binding = last >= last.max(axis=(1, 2), keepdims=True) - 1e-9 * load.peak.m
        lolp = np.where(binding, short[:, ~pumping.any(axis=1)], 1).min(axis=(1, 2))

        output, pumped = np.zeros((2, *units.shape))
        output[:, self.thermal] = (-np.diff(remaining, axis=0) @ self.share).T
        output[:, stores] = (stored @ self.share).T
        pumped[:, stores] = output[:, stores] / self.efficiency[stores]
        losses = np.tensordot(1 / self.efficiency[stores] - 1, stored, 1)
        used = load.power.m @ load.shares + losses - remaining[0]
        # Where the load cannot take all the water, the plants spill in proportion.
        output[:, hydro] = used * self.share @ (water / water.sum(axis=0).clip(1e-30)).T
        return Dispatch(output.clip(0), pumped, remaining[-1] @ self.share, lolp @ self.share)

    def _left_over(
        self, units: np.ndarray, load: LoadCurve, firm: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray]:
        """W_k at each firm capacity for every k, and the chance that all plants fall short."""
        step = _round_down(load.peak.m / _STEPS)
        reach = min(load.peak.m - firm.min(), (units @ self.size).max() + step * units.sum(1).max())
        step = max(step, reach / (10 * _STEPS))
        available = step * np.arange(int(reach / step) + 2)
        short, excess = load._above(available[:, None] + firm.ravel())
        left = []
        for chances, owner in self._available(units, step, available.size):
            left.append((chances @ excess)[owner])
        shape = (len(units), *firm.shape)
        return np.reshape(left, (-1, *shape)), (chances @ short)[owner].reshape(shape)

    def _available(
        self, units: np.ndarray, step: float, points: int
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The distribution of available capacity as each thermal plant joins, in merit order.

        Configurations that agree so far share a row, which the second array names. Capacity beyond
        the grid covers any load, so its probability is let fall off the end.
        """
        chances, owner = np.eye(1, points), np.zeros(len(units), dtype=int)
        yield chances, owner
        for plant in self.thermal:
            counts, size = units[:, plant], self.derated[plant] / step
            if counts.min() == counts.max():  # most plants stand in every configuration alike
                for _ in range(counts[0]):
                    chances = _add_unit(chances, size, self.rate[plant])
                yield chances, owner
                continue
            first, next_owner = _distinct(np.column_stack([owner, counts]))
            grown = np.empty((first.size, points))
            for count in range(counts.max() + 1):
                if count:
                    chances = _add_unit(chances, size, self.rate[plant])
                ready = counts[first] == count
                grown[ready] = chances[owner[first[ready]]]
            chances, owner = grown, next_owner
            yield chances, owner

    def _stored(
        self, lines: np.ndarray, per_stored: np.ndarray, stores: np.ndarray, most: np.ndarray
    ) -> np.ndarray:
        """Each store's output, the most efficient first, raised while another MWh pays.

        The cost is convex in it, so halving finds where the slope turns.
        """
        steps = np.diff(np.append(self.price[self.thermal], self.unserved_cost), prepend=0)
        stored = np.zeros((stores.size, *lines.shape[2:]))
        for index, store in enumerate(stores):
            low, high = np.zeros(lines.shape[2:]), np.full(lines.shape[2:], most[index])
            for _ in range(_HALVINGS):
                stored[index] = (low + high) / 2
                cut = (lines + np.tensordot(per_stored, stored, 1)[:, None]).argmax(axis=0)
                slope = np.tensordot(steps, per_stored[cut, index], 1) + self.price[store]
                pays = slope < -1e-9 * self.unserved_cost
                low, high = np.where(pays, stored[index], low), np.where(pays, high, stored[index])
            stored[index] = low
        return stored


def _add_unit(chances: np.ndarray, steps: float, rate: float) -> np.ndarray:
    """A size between two grid points is shared between them, which keeps its mean."""
    whole = int(steps + 1e-9)
    part, points = max(steps - whole, 0.0), chances.shape[1]
    grown = rate * chances
    for shift, weight in ((whole, 1 - part), (whole + 1, part)):
        if weight and shift < points:
            grown[:, shift:] += (1 - rate) * weight * chances[:, : points - shift]
    return grown


def _ordered(chosen: np.ndarray, key: np.ndarray) -> np.ndarray:
    return np.flatnonzero(chosen)[np.argsort(key[chosen], kind="stable")]


def _distinct(rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each different row first stands, and which of those each row is."""
    return np.unique(rows, axis=0, return_index=True, return_inverse=True)[1:]


def _round_down(step: float) -> float:
    """To 1, 2 or 5 times a power of ten, so that round unit sizes fall on the grid."""
    decade = 10 ** np.floor(np.log10(step))
    return decade * max(digit for digit in (1, 2, 5) if digit * decade <= step * (1 + 1e-9))
