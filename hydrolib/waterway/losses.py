"""Head lost to friction and in fittings."""

from typing import Annotated, Any

import numpy as np

from hydrolib.constants import GRAVITY, WATER_VISCOSITY
from hydrolib.units import Q, Quantity
from hydrolib.units.boundary import In, checked, warn_outside
from hydrolib.units.kinds import Length, LengthOrZero, NonNegative, Positive, Velocity

_WATER = Q(WATER_VISCOSITY, "m2/s")


@checked
def fitting_loss(coefficient: NonNegative, velocity: Velocity) -> LengthOrZero:
    r"""Head lost in an entrance, bend, contraction or valve.

    .. math:: h_t = k \frac{V^2}{2 g}

    Examples
    --------
    >>> print(f"{fitting_loss(0.8, Q('1.44 m/s')):.3f~P}")
    0.085 m
    """
    return Q(coefficient * velocity.m**2 / (2 * GRAVITY), "m")


@checked
def friction_loss(
    friction_factor: NonNegative, length: Length, diameter: Length, velocity: Velocity
) -> LengthOrZero:
    r"""Head lost to wall friction, by Darcy and Weisbach. The factor is Darcy's, not Fanning's.

    .. math:: h_f = f \frac{L}{D} \frac{V^2}{2 g}

    Examples
    --------
    >>> print(f"{friction_loss(0.012, Q('1535.8 m'), Q('2.15 m'), Q('2 m/s')):.3f~P}")
    1.748 m
    """
    return fitting_loss(friction_factor * length.m / diameter.m, velocity)


@checked
def reynolds_number(
    velocity: Velocity, diameter: Length, viscosity: Annotated[Quantity, In("m2/s", gt=0)] = _WATER
) -> Any:
    r"""Reynolds number, :math:`V D / \nu`. The default is water near 20 °C.

    Examples
    --------
    >>> round(reynolds_number(Q('2 m/s'), Q('2 m')))
    4000000
    """
    return velocity.m * diameter.m / viscosity.m


@checked
def colebrook(reynolds: Positive, relative_roughness: Annotated[float, In("", ge=0, le=1)]) -> Any:
    r"""Darcy friction factor of turbulent flow, by Colebrook's equation.

    .. math:: \frac{1}{\sqrt f} = -2 \log_{10}\left(\frac{\varepsilon / D}{3.7}
              + \frac{2.51}{Re \sqrt f}\right)

    Solved in closed form with the Wright omega function. It warns below a Reynolds number of
    4,000 and above a relative roughness of 0.05.

    Examples
    --------
    >>> print(f"{colebrook(1e5, 1e-4):.6f}")
    0.018514
    """
    from scipy.special import wrightomega

    warn_outside("Reynolds number in Colebrook's equation", reynolds, low=4000)
    warn_outside("Relative roughness in Colebrook's equation", relative_roughness, high=0.05)
    two_over_ln10 = 2 / np.log(10)
    viscous = two_over_ln10 * 2.51 / reynolds
    omega = wrightomega(relative_roughness / 3.7 / viscous - np.log(viscous))
    return (two_over_ln10 * np.log(viscous * omega)) ** -2
