"""The operation of a chain that gives most energy on a known record, by dynamic programming."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any

import numpy as np

from hydrolib.errors import InputError
from hydrolib.reservoir._tracking import surface, track
from hydrolib.reservoir.hydrograph import Calendar, Hydrograph
from hydrolib.reservoir.kinds import Resolution
from hydrolib.reservoir.results import Supply, serve, steps_frame
from hydrolib.reservoir.rules import RuleCurve, by_month
from hydrolib.reservoir.system import Chain, Demands, Reservoir, storages
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked

Penalty = Annotated[Quantity, In("kWh/m3", ge=0)]

#: The energy of a cubic metre falling 40 km: no plant would trade a demand for that.
PENALTY = Q("100 kWh/m3")
#: A few minutes of work, and a gigabyte.
_MOST_TRANSITIONS, _MOST_BYTES = 5e11, 1e9
#: The most states that the first, coarse grid may have.
_FIRST_STATES = 500
#: Searches where there is evaporation, each on the losses of the path before.
_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class Optimum:
    """A path of storages and what it yields, with a row for each reservoir from upstream down.

    ``storage`` and ``dates`` hold the start of each step and the end of the last. ``objective`` is
    the energy less the penalty. ``refinement`` holds it for each grid spacing, coarse to fine.
    """

    dates: np.ndarray
    storage: Quantity
    evaporation: Quantity
    turbined: Quantity
    spill: Quantity
    energy: Quantity
    supplies: Mapping[str, Supply]
    objective: Quantity
    refinement: tuple[tuple[Quantity, Quantity], ...]
    _calendar: Calendar = field(repr=False)

    @property
    def annual_energy(self) -> Quantity:
        """Mean yearly energy of the whole chain."""
        return Q(self.energy.m.sum() / self._calendar.years, "GWh/year")

    def rule_curves(
        self, reservoir: int = 0, *, margin: int = 0
    ) -> tuple[RuleCurve, RuleCurve, RuleCurve]:
        """The lowest, mean and highest storage on the first of each month, over the years.

        ``margin`` steps are left out at each end, where the set start and end bend the path.
        """
        kept = slice(margin, len(self.dates) - margin)
        firsts = by_month(self.dates[kept], self.storage.m[reservoir, kept])
        low, mean, high = (
            RuleCurve(Q([pick(values) for values in firsts], "MCM"))
            for pick in (np.min, np.mean, np.max)
        )
        return low, mean, high

    def to_frame(self) -> Any:
        """A row for each step, and columns for each reservoir and demand, with their units."""
        rows = {"storage": self.storage[:, 1:], "evaporation": self.evaporation}
        rows |= {"turbined": self.turbined, "spill": self.spill, "energy": self.energy}
        lakes = [{name: row[k] for name, row in rows.items()} for k in range(len(self.storage))]
        return steps_frame(self.dates, lakes, self.supplies)


@checked
def optimise(
    reservoirs: Reservoir | Sequence[Reservoir],
    inflows: Hydrograph | Sequence[Hydrograph],
    resolution: Resolution,
    *,
    demands: Demands | None = None,
    initial: Quantity | Sequence[Quantity] | None = None,
    final: Quantity | Sequence[Quantity] | None = None,
    penalty: Penalty = PENALTY,
    refine: bool = True,
) -> Optimum:
    r"""The storages that give most energy from reservoirs in series, with perfect foresight.

    .. math:: V_t(S) = \max_{S'} \left[E_t(S, S') - p\,D_t(S, S') + V_{t+1}(S')\right]

    The plants run at full flow under the head of the step's mean storage, and what they cannot
    pass spills. :math:`D` is the volume by which the demands and minimum releases are missed, and
    :math:`p` the ``penalty``. Storages lie on a grid of ``resolution``, counted down from full to
    the minimum level, or from a reservoir's ``flood_pool`` to its ``lowest_level``. Each starts at
    ``initial`` (or full) and must end with at least ``final`` (or what it started with).

    Evaporation is that of the step's mean storage. The search takes it from the path before and
    is repeated. If a demand is missed, it also tries charging the penalty on what evaporates, which
    keeps the surface small. The best of these paths is returned, but need not be the optimum.

    A river too dry for the limits still gets an answer: nothing is released while losses hold a
    reservoir below its minimum, and it ends as full as it can. Only a ``final`` beyond reach is
    refused.

    Without ``refine``, every state of the grid is searched, and the result is its exact optimum
    where nothing evaporates. With it, a coarse grid is searched in full; the spacing is then
    halved again and again, each time searching a corridor round the best path until that stops
    improving. This is much quicker, but may settle on a local optimum.

    Examples
    --------
    >>> from hydrolib.reservoir import Plant, StorageCurve
    >>> plant = Plant(1, Q("20 MW"), Q("50 m"), tailwater=Q("0 m"), head_loss=Q("0 m"))
    >>> curve = StorageCurve(Q([40, 50], "m"), Q([0, 100], "MCM"))
    >>> lake = Reservoir(curve, Q("50 m"), Q("40 m"), [plant])
    >>> flood = Hydrograph("2023-01-01", "month", Q([10, 70], "m3/s"))
    >>> print(f"{optimise(lake, flood, Q('1 MCM')).storage[0]:.0f~P}")  # makes room for the flood
    [100 38 100] MCM
    """
    from hydrolib.reservoir._induction import Problem
    from hydrolib.reservoir._search import CORRIDOR, search

    chain = Chain.of(reservoirs, inflows, demands, initial)
    full = storages(None, chain.reservoirs, "")
    floor, ceiling = chain.floor.T.copy(), chain.ceiling.T.copy()
    live = full - [r.minimum.m for r in chain.reservoirs]
    end = chain.initial if final is None else storages(final, chain.reservoirs, "final")
    end = np.minimum(end, ceiling[-1])
    evaporates, lost = chain.evaporation_depth.any(), np.zeros_like(chain.inflow)
    if evaporates or final is not None:
        fullest, lost, _ = track(chain, chain.ceiling)
    if final is not None and np.any(np.cumsum(end - fullest[:, -1]) > 1e-9):
        raise InputError(
            "final: cannot be reached, even if nothing is released. "
            "Start with more storage, or ask for less at the end."
        )
    floor[-1] = np.maximum(floor[-1], end)
    spacings = [resolution.m]
    while refine and np.prod(live // spacings[0] + 1) > _FIRST_STATES:
        spacings.insert(0, 2 * spacings[0])
    first_grid = np.floor(live / spacings[0] + 1e-9) + 1
    corridor = np.minimum(2 * CORRIDOR + 1, live // resolution.m + 1)
    for nodes in [first_grid, corridor][: len(spacings)]:
        refuse_too_large(nodes, len(floor) - 1, rows=2 * live.max() / resolution.m)
    # Every mean of two nodes falls on a row of the table.
    means = np.arange(int(2 * live.max() / resolution.m) + 2) * resolution.m / 2
    problem = Problem(
        chain.inflow,
        chain.need,
        chain.calendar.volume_per_flow,
        full,
        ceiling,
        np.array([_table(r, r.capacity.m - means) for r in chain.reservoirs]),
        resolution.m / 2,
        penalty.m,
        np.zeros_like(lost),
        np.full(len(floor) - 1, np.inf),
    )
    # The first search allows for the most that each could lose. Releases can fill a lower one.
    for k, reservoir in enumerate(chain.reservoirs[1:], start=1):
        lost[k] = chain.evaporation_depth[k] * surface(reservoir, full[k])
    rounds = []

    def merit(one: Optimum) -> tuple[bool, float]:
        return all(one.storage.m[:, -1] >= end - 1e-9), one.objective.m

    # Where water is short, what evaporates is lost to the demands: try it at their price too.
    for price in (0, penalty.m):
        for _ in range(_ROUNDS if evaporates else 1):
            exposure = price * chain.evaporation_depth
            trial = problem._replace(inflow=chain.inflow - lost, exposure=exposure)
            paths = search(trial, chain.initial, floor, spacings)
            found = [follow(chain, path.T, penalty.m) for path in paths]
            gains = [(Q(s, "MCM"), one.objective) for s, one in zip(spacings, found, strict=True)]
            rounds.append(replace(found[-1], refinement=tuple(gains)))
            if np.array_equal(lost, found[-1].evaporation.m):
                break
            lost = found[-1].evaporation.m
        best = max(rounds, key=merit)
        if not evaporates or best.energy.m.sum() - best.objective.m < 1e-6:
            break
    return best


def _table(reservoir: Reservoir, storage: np.ndarray) -> np.ndarray:
    return np.vstack([water_yield(reservoir, storage), surface(reservoir, storage)])


def refuse_too_large(nodes: np.ndarray, steps: int, rows: float = 0) -> None:
    """Refuse a grid with these nodes for each reservoir, if it would take too long or too much."""
    states, last = float(np.prod(nodes)), nodes[-1]
    upper = states / last
    transitions = steps * states**2
    tables = 4 * upper**2 + (2 * (nodes[:-1] - 1).sum() + 2 + upper) * last**2
    memory = 8 * ((steps + 1) * states + tables + 16 * rows)
    if transitions > _MOST_TRANSITIONS or memory > _MOST_BYTES:
        raise InputError(
            f"the grid is too large: {' × '.join(f'{n:,.0f}' for n in nodes)} storages over "
            f"{steps:,} steps make {transitions:.2g} transitions and need {memory / 1e9:.2g} GB. "
            f"The limits are {_MOST_TRANSITIONS:.0e} and {_MOST_BYTES / 1e9:g} GB. "
            "Use a coarser resolution, or refine from coarse to fine."
        )


def water_yield(reservoir: Reservoir, storage: np.ndarray) -> np.ndarray:
    """GWh from each MCM, and the flow limit in m³/s, with all plants at full flow."""
    if any(plant.tailwater_follows for plant in reservoir.plants):
        raise InputError(
            "optimisation needs a fixed tailwater for each plant. Give the plant that follows "
            "the next reservoir its usual tailwater, and simulate it under the resulting rule."
        )
    level = np.interp(storage, reservoir.curve.storages.m, reservoir.curve.levels.m)
    power, flow = np.zeros((2, *level.shape))
    for plant in reservoir.plants:
        limit = plant._flow_limit(level - plant.tailwater.m)
        power, flow = power + plant._full_power(level - plant.tailwater.m, limit), flow + limit
    return np.array([power / np.maximum(flow, 1e-300) / 3.6, flow])


def follow(chain: Chain, plan: np.ndarray, penalty: float) -> Optimum:
    """What a chain releases and generates along a planned path of storages."""
    storage, lost, release = track(chain, plan)
    means = (storage[:, :-1] + storage[:, 1:]) / 2
    rate, limit = np.stack([*map(water_yield, chain.reservoirs, means)], axis=1)
    turbined = np.minimum(release, limit * chain.calendar.volume_per_flow)
    energy = turbined * rate
    objective = energy.sum() - penalty * np.maximum(chain.need - release, 0).sum()
    return Optimum(
        dates=chain.calendar.edges,
        storage=Q(storage, "MCM"),
        evaporation=Q(lost, "MCM"),
        turbined=Q(turbined, "MCM"),
        spill=Q(release - turbined, "MCM"),
        energy=Q(energy, "GWh"),
        supplies=serve(release[-1], chain.demands),
        objective=Q(objective, "GWh"),
        refinement=(),
        _calendar=chain.calendar,
    )
