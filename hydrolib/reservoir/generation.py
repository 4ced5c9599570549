"""From turbined water to power and energy, plant by plant. Plain arrays: m, m³/s, MCM, MW, GWh."""

from collections.abc import Sequence

import numpy as np

from hydrolib.reservoir.hydrograph import Calendar
from hydrolib.reservoir.system import Reservoir


def divide(total: np.ndarray, limits: Sequence[np.ndarray], in_order: bool) -> list[np.ndarray]:
    """Shares of a total: each limit filled in turn, or all in proportion to their limits."""
    if not in_order:
        filled = total / np.maximum(sum(limits), 1e-300)
        return [filled * limit for limit in limits]
    shares = []
    for limit in limits:
        shares.append(np.minimum(total, limit))
        total = total - shares[-1]
    return shares


def generate(
    reservoir: Reservoir,
    calendar: Calendar,
    level: np.ndarray,
    level_below: np.ndarray,
    peak_share: float,
    committed: Sequence[float],
    peak: np.ndarray,
    turbined: np.ndarray,
) -> np.ndarray:
    """For each plant and step: output in the peak, output at full flow, and off-peak energy.

    The ``peak`` volume is spread over the peak hours, and over the ``committed`` share of each
    plant. The rest of the turbined water passes at full flow, for as long as it needs.
    """
    plants, in_order = reservoir.plants, reservoir.dispatch == "in order"
    per_flow = calendar.volume_per_flow
    heads = [level - (level_below if p.tailwater_follows else p.tailwater.m) for p in plants]
    limits = [plant._flow_limit(head) for plant, head in zip(plants, heads, strict=True)]
    promised = [share * limit for share, limit in zip(committed, limits, strict=True)]
    peak_flows = divide(peak / (per_flow * (peak_share or 1)), promised, in_order)
    spare = [limit - flow * peak_share for limit, flow in zip(limits, promised, strict=True)]
    other_flows = divide((turbined - peak) / per_flow, spare, in_order)
    out = np.zeros((3, len(plants), len(level)))
    for p, (plant, head, limit) in enumerate(zip(plants, heads, limits, strict=True)):
        out[1, p] = plant._full_power(head, limit)
        if peak_share:
            part = peak_flows[p] < limit * (1 - 1e-9)
            out[0, p] = np.where(part, 0.0, out[1, p])
            if (part := part & (peak_flows[p] > 0)).any():
                out[0, p, part] = plant._power(head[part], peak_flows[p][part])
        running = other_flows[p] / np.maximum(limit, 1e-300)
        out[2, p] = out[1, p] * running * calendar.hours / 1000
    return out
