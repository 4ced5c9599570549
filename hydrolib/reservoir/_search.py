"""Which storages the induction is given: a whole grid, or corridors around a path.

Paths and floors run over [step edge, reservoir], in MCM. Nodes are counted down from the ceiling,
so that a finer grid holds every coarser one.
"""

import numpy as np

from hydrolib.reservoir._induction import Problem, backward, forward
from hydrolib.reservoir.progress import with_progress

#: Nodes on either side of the path.
CORRIDOR = 2
#: Steps on either side of a move that are searched again.
_REACH = 12
#: Transitions between two updates of the progress bar.
_TICK = 5e8


def search_grid(
    problem: Problem, initial: np.ndarray, floor: np.ndarray, spacing: float
) -> np.ndarray | None:
    """The best path through every node of a grid, if the water allows any."""
    deepest = _deepest(problem, floor, spacing)
    if np.isinf(problem.overdraft[0]) and _runs_dry(problem, initial, deepest, spacing):
        return None
    base, count = problem.ceiling - spacing * deepest, deepest + 1
    base[0], count[0] = initial, 1
    value = _values(problem, spacing, base, count, np.ones(len(base) - 1, bool))
    return forward(problem, spacing, base, count, value) if value[0, 0] > -np.inf else None


def _runs_dry(problem: Problem, initial: np.ndarray, deepest: np.ndarray, spacing: float) -> bool:
    """Whether a reservoir and those above it fall below their floors though it releases nothing."""
    top = np.vstack([initial, problem.ceiling[1:]])
    arriving = np.cumsum(problem.inflow.T - np.diff(top, axis=0), axis=1)
    gained = np.cumsum(np.floor(arriving / spacing + 1e-6), axis=0)  # in whole nodes
    below_top = np.maximum.accumulate(np.maximum(gained, 0)) - gained
    return bool(np.any(below_top > np.cumsum(deepest[1:], axis=1)))


def search(
    problem: Problem, initial: np.ndarray, floor: np.ndarray, spacings: list[float]
) -> list[np.ndarray]:
    """The best path on each grid, from coarse to fine.

    Where the water allows no path, the search may overdraw a reservoir. That costs more than any
    use of the water gains, and less the later it is done, so it is done only as a last resort.
    """
    path = search_grid(problem, initial, floor, spacings[0])
    if path is None:
        worth = problem.yields[:, 0].max(axis=1).sum() + len(initial) * problem.penalty + 1
        problem = problem._replace(overdraft=10 * worth * np.linspace(2, 1, len(floor) - 1))
        path = search_grid(problem, initial, floor, spacings[0])
        assert path is not None
    paths = [path]
    for spacing in spacings[1:]:
        paths.append(search_corridors(problem, paths[-1], floor, spacing))
    return paths


def search_corridors(
    problem: Problem, path: np.ndarray, floor: np.ndarray, spacing: float
) -> np.ndarray:
    """Improve a path within a corridor around it, again and again until that gains nothing.

    After the first sweep only the neighbourhood of each move is searched. Otherwise one slowly
    shifting drought would keep the whole of a long record sweeping.
    """
    lowest, free = _deepest(problem, floor, spacing), np.ones(len(path), bool)
    while True:
        free[0] = False
        node = np.rint((problem.ceiling - path) / spacing).astype(np.int64)
        highest, deepest = np.maximum(node - CORRIDOR, 0), np.minimum(node + CORRIDOR, lowest)
        base = np.where(free[:, None], problem.ceiling - spacing * deepest, path)
        count = np.where(free[:, None], deepest - highest + 1, 1)
        searched = free[:-1] | free[1:]
        value = _values(problem, spacing, base, count, searched)
        if value[0, 0] - _objective(problem, path, searched) <= 1e-11 * abs(value[0, 0]) + 1e-9:
            return path
        before, path = path, forward(problem, spacing, base, count, value)
        moved = np.abs(path - before).max(axis=1) > spacing / 2
        free = np.convolve(moved, np.ones(2 * _REACH + 1))[_REACH:-_REACH] > 0


def _objective(problem: Problem, path: np.ndarray, searched: np.ndarray) -> float:
    """The energy less the penalty along one path, in the searched steps."""
    return float(_values(problem, 1.0, path, np.ones(path.shape, np.int64), searched)[0, 0])


def _deepest(problem: Problem, floor: np.ndarray, spacing: float) -> np.ndarray:
    return np.floor((problem.ceiling - floor) / spacing + 1e-9).astype(np.int64)


def _values(
    problem: Problem, spacing: float, base: np.ndarray, count: np.ndarray, searched: np.ndarray
) -> np.ndarray:
    states = int(count.prod(axis=1).max())
    value = np.empty((len(base), states))
    value[-1] = 0
    stride = max(int(_TICK / states**2), 1)
    stops = range(len(base) - 1, 0, -stride)
    for stop in with_progress(stops, len(stops), "Optimising"):
        backward(problem, spacing, base, count, value, searched, max(stop - stride, 0), stop)
    return value
