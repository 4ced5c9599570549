"""Water hammer by the method of characteristics, through pipes in series."""

from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal

import numpy as np

from hydrolib.constants import GRAVITY
from hydrolib.errors import InputError
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import checked
from hydrolib.units.kinds import Count, Duration, Flow, Length, NonNegative, Velocity
from hydrolib.waterway.losses import friction_loss
from hydrolib.waterway.pipe import flow_velocity

#: Round trips of the wave that are followed after the valve has shut.
_ROUND_TRIPS = 6
_MOST_STEPS = 1_000_000


@dataclass(frozen=True)
class Transient:
    """Hydraulic heads above the valve during a closure.

    ``steady``, ``highest`` and ``lowest`` are at each ``distance`` from the reservoir;
    ``at_valve`` is at each ``time``.
    """

    distance: Quantity
    steady: Quantity
    highest: Quantity
    lowest: Quantity
    time: Quantity
    at_valve: Quantity

    @property
    def surge(self) -> Quantity:
        """The greatest rise at the valve above the reservoir's level."""
        return self.highest[-1] - self.steady[0]

    def pressures(self, length: Quantity, drop: Quantity) -> tuple[Quantity, Quantity]:
        """The highest and the lowest pressure head on the axis of each straight section."""
        joints = np.append(0, np.cumsum(length.m_as("m")))
        height = drop.m_as("m").sum() - np.append(0, np.cumsum(drop.m_as("m")))
        points = np.union1d(self.distance.m, joints)
        high, low = (
            np.interp(points, self.distance.m, head.m) - np.interp(points, joints, height)
            for head in (self.highest, self.lowest)
        )
        sections = [(points >= top) & (points <= foot) for top, foot in pairwise(joints)]
        return Q([high[s].max() for s in sections], "m"), Q([low[s].min() for s in sections], "m")


@checked
def water_hammer(
    length: Length,
    diameter: Length,
    wave_speed: Velocity,
    flow: Flow,
    static_head: Length,
    closing_time: Duration,
    *,
    friction_factor: NonNegative = 0.0,
    closure: Literal["opening", "flow"] = "opening",
    reaches: Count = 100,
) -> Transient:
    r"""Heads along a pipe, fed by a reservoir at constant level, as a valve at its end closes.

    .. math:: H_P = H_A - B (Q_P - Q_A) - R Q_P |Q_A|, \quad
              H_P = H_B + B (Q_P - Q_B) + R Q_P |Q_B|, \quad B = \frac{a}{g A}

    Parameters
    ----------
    length, diameter, wave_speed, friction_factor
        One value, or one for each section from the reservoir down.
    static_head
        The reservoir's level above the valve, which discharges to the air.
    closure
        What falls linearly to zero: the valve's ``"opening"``, or the ``"flow"`` itself.
    reaches
        The pipe is cut into this many reaches of equal travel time. A reach that spans a joint
        takes its sections' mean impedance, which keeps the inertia of the water exact.

    Notes
    -----
    The water is taken never to part. Heads after the pressure first falls to vapour are not
    physical: compare ``lowest`` with the pipe's profile.

    Examples
    --------
    >>> pipe = Q("1000 m"), Q("1 m"), Q("1000 m/s"), Q("1 m3/s"), Q("300 m")
    >>> print(f"{water_hammer(*pipe, Q('0 s')).surge:.1f~P}")
    129.8 m
    """
    if closure not in ("opening", "flow"):
        raise InputError(f"water_hammer: closure: is '{closure}'. Choose 'opening' or 'flow'.")
    given = np.atleast_1d(length.m), diameter.m, wave_speed.m, friction_factor
    if any(np.size(values) not in (1, np.size(length.m)) for values in given):
        raise InputError("water_hammer: give one value for all sections, or one for each length.")
    metres, bore, speed, _ = np.broadcast_arrays(*given)
    joints = np.append(0, np.cumsum(metres / speed))
    step = joints[-1] / reaches
    steps = int(np.ceil(closing_time.m / step)) + 2 * _ROUND_TRIPS * reaches
    if steps > _MOST_STEPS:
        raise InputError(
            f"water_hammer: {steps:,} time steps are needed, and the limit is {_MOST_STEPS:,}. "
            "Give fewer reaches or a shorter closing time."
        )

    def up_to_each_node(by_section: np.ndarray) -> np.ndarray:
        total = np.append(0, np.cumsum(np.broadcast_to(by_section, metres.shape)))
        return np.interp(np.linspace(0, joints[-1], reaches + 1), joints, total)

    loss = up_to_each_node(
        friction_loss(friction_factor, length, diameter, flow_velocity(flow, diameter)).m
    )
    steady = static_head.m - loss
    if steady[-1] <= 0:
        raise InputError("water_hammer: friction takes the whole static head. Give a smaller flow.")
    impedance = np.diff(up_to_each_node(metres / (GRAVITY * np.pi * bore**2 / 4))) / step
    time = step * np.arange(steps + 1)
    pipe = map(tuple, (steady, impedance, np.diff(loss) / flow.m**2))
    heads = _march(*pipe, flow.m, step, steps, closing_time.m, closure == "flow")
    highest, lowest, at_valve = (Q(head.copy(), "m") for head in heads)
    distance = Q(up_to_each_node(metres), "m")
    return Transient(distance, Q(steady, "m"), highest, lowest, Q(time, "s"), at_valve)


@lru_cache(maxsize=16)  # a study on other inputs mostly closes the same pipes again
def _march(
    steady: tuple[float, ...],
    impedances: tuple[float, ...],
    resistances: tuple[float, ...],
    rated_flow: float,
    step: float,
    steps: int,
    closing_time: float,
    flow_is_set: bool,
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The highest and lowest head at each node, and the head at the valve at each step."""
    head, impedance, resistance = map(np.array, (steady, impedances, resistances))
    flow = np.full(head.size, rated_flow)
    highest, lowest, at_valve = head.copy(), head.copy(), [head[-1]]
    for share in np.clip(1 - step * np.arange(1, steps + 1) / max(closing_time, step), 0, 1):
        # H = down - b_down Q arrives at nodes 1..n, and H = up + b_up Q at nodes 0..n-1.
        down, b_down = head[:-1] + impedance * flow[:-1], impedance + resistance * abs(flow[:-1])
        up, b_up = head[1:] - impedance * flow[1:], impedance + resistance * abs(flow[1:])
        flow[0] = (steady[0] - up[0]) / b_up[0]
        flow[1:-1] = (down[:-1] - up[1:]) / (b_down[:-1] + b_up[1:])
        if flow_is_set or not share:
            flow[-1] = share * rated_flow
        else:
            orifice = (share * rated_flow) ** 2 / steady[-1]  # Q² = orifice × H
            half = orifice * b_down[-1] / 2
            flow[-1] = (half**2 + orifice * max(down[-1], 0)) ** 0.5 - half
        head[1:] = down - b_down * flow[1:]
        highest, lowest = np.maximum(highest, head), np.minimum(lowest, head)
        at_valve.append(head[-1])
    return highest, lowest, np.array(at_valve)
