"""Sums of losses of residuals, with gradients by the complex step (Squire and Trapp 1998).

Row j of the argument is x + i·h·eⱼ, so one pass through a residual formula gives the whole Jacobian, exact
to rounding. Formulas must therefore be analytic: use `log`, `power` and `magnitude` from here.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..case import Joint, Vector

Array = NDArray[Any]
Residuals = Callable[[Array], Array]
"""Maps k points, one to a row, to k rows of residuals."""
Loss = Callable[[Vector], tuple[Vector, Vector]]
"""Maps residuals to their losses and the losses' derivatives."""

# A power of two, so that dividing by it is exact; its square is lost against any real part.
_STEP = 2.0**-200


def squares(r: Vector) -> tuple[Vector, Vector]:
    return r * r, 2 * r


def objective(residuals: Residuals, n: int, loss: Loss = squares) -> Joint:
    steps = 1j * _STEP * np.eye(n)

    def joint(x: Vector) -> tuple[float, Vector]:
        rows = residuals(x + steps)
        losses, slopes = loss(rows[0].real)
        return float(losses.sum()), rows.imag @ slopes / _STEP

    return joint


def by_name(formula: Callable[..., Array | list[Array]]) -> Residuals:
    """Adapts a formula that takes one argument for each variable, and returns residuals or a list of them."""

    def residuals(points: Array) -> Array:
        parts = formula(*points.T[:, :, None])
        return np.concatenate(parts, axis=1) if isinstance(parts, list) else parts

    return residuals


def log(z: Array) -> Array:
    """NaN outside the domain of the real logarithm."""
    return np.where(z.real > 0, np.log(z), np.nan)


def power(base: Array, exponent: Array | float) -> Array:
    return np.exp(exponent * log(base))


def magnitude(z: Array) -> Array:
    return np.where(z.real < 0, -z, z)
