"""Small least-squares problems of Moré, Garbow and Hillstrom (1981), with their data and numbering.

Those that the catalogue holds (Rosenbrock, Beale, Wood, Powell singular…) are left to it.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy import arange, cos, exp, sin, sqrt

from ..case import Case, scaled
from .residuals import Array, Residuals, by_name, magnitude, objective, power

_PROBLEMS: list[tuple[str, Residuals, Array]] = []


def _data(text: str) -> Array:
    return np.array(text.split(), dtype=float)


def _fixed(*start: float) -> Callable[[Callable[..., Any]], None]:
    def register(formula: Callable[..., Any]) -> None:
        _PROBLEMS.append((formula.__name__, by_name(formula), np.array(start, dtype=float)))

    return register


def _sized(sizes: Sequence[int], start: Callable[[int], Array]) -> Callable[[Callable[..., Any]], None]:
    def register(build: Callable[[int], Residuals]) -> None:
        _PROBLEMS.extend((build.__name__, build(n), start(n)) for n in sizes)

    return register


def _grid(n: int) -> Array:
    return arange(1, n + 1) / (n + 1)


def _total(x: Array) -> Array:
    return np.add.reduce(x, axis=1, keepdims=True)


_I = arange(1.0, 100)
_BARD = _data(".14 .18 .22 .25 .29 .32 .35 .39 .37 .58 .73 .96 1.34 2.10 4.39")
_GAUSSIAN = _data(".0009 .0044 .0175 .0540 .1295 .2420 .3521 .3989 .3521 .2420 .1295 .0540 .0175 .0044 .0009")
_MEYER = _data("34780 28610 23650 19630 16370 13720 11540 9744 8261 7030 6005 5147 4427 3820 3307 2872")
_GULF = 25 + (-50 * np.log(_I / 100)) ** (2 / 3)
_KOWALIK_Y = _data(".1957 .1947 .1735 .1600 .0844 .0627 .0456 .0342 .0323 .0235 .0246")
_KOWALIK_U = _data("4 2 1 .5 .25 .167 .125 .1 .0833 .0714 .0625")
_OSBORNE_1 = _data(
    """.844 .908 .932 .936 .925 .908 .881 .850 .818 .784 .751 .718 .685 .658 .628 .603 .580 .558 .538 .522
    .506 .490 .478 .467 .457 .448 .438 .431 .424 .420 .414 .411 .406"""
)
_OSBORNE_2 = _data(
    """1.366 1.191 1.112 1.013 .991 .885 .831 .847 .786 .725 .746 .679 .608 .655 .616 .606 .602 .626 .651
    .724 .649 .649 .694 .644 .624 .661 .612 .558 .533 .495 .500 .423 .395 .375 .372 .391 .396 .405 .428 .429
    .523 .562 .607 .653 .672 .708 .633 .668 .645 .632 .591 .559 .597 .625 .739 .710 .729 .720 .636 .581 .428
    .292 .162 .098 .054"""
)


@_fixed(0, 1)
def powell_badly_scaled(a: Array, b: Array) -> Any:  # 3
    return [1e4 * a * b - 1, exp(-a) + exp(-b) - 1.0001]


@_fixed(1, 1)
def brown_badly_scaled(a: Array, b: Array) -> Any:  # 4
    return [a - 1e6, b - 2e-6, a * b - 2]


@_fixed(0.3, 0.4)
def jennrich_sampson(a: Array, b: Array) -> Any:  # 6
    i = _I[:10]
    return 2 + 2 * i - exp(i * a) - exp(i * b)


@_fixed(-1, 0, 0)
def helical_valley(a: Array, b: Array, c: Array) -> Any:  # 7
    turn = np.arctan(b / a) / (2 * np.pi) + 0.5 * (a.real < 0)
    return [10 * (c - 10 * turn), 10 * (sqrt(a * a + b * b) - 1), c]


@_fixed(1, 1, 1)
def bard(a: Array, b: Array, c: Array) -> Any:  # 8
    u = _I[:15]
    return _BARD - a - u / ((16 - u) * b + np.minimum(u, 16 - u) * c)


@_fixed(0.4, 1, 0)
def gaussian(a: Array, b: Array, c: Array) -> Any:  # 9
    return a * exp(-b * ((8 - _I[:15]) / 2 - c) ** 2 / 2) - _GAUSSIAN


@_fixed(0.02, 4000, 250)
def meyer(a: Array, b: Array, c: Array) -> Any:  # 10
    return a * exp(b / (45 + 5 * _I[:16] + c)) - _MEYER


@_fixed(5, 2.5, 0.15)
def gulf(a: Array, b: Array, c: Array) -> Any:  # 11
    return exp(-power(magnitude(_GULF - b), c) / a) - _I / 100


@_fixed(0, 10, 20)
def box_3d(a: Array, b: Array, c: Array) -> Any:  # 12
    t = _I[:10] / 10
    return exp(-t * a) - exp(-t * b) - c * (exp(-t) - exp(-10 * t))


@_fixed(0.25, 0.39, 0.415, 0.39)
def kowalik_osborne(a: Array, b: Array, c: Array, d: Array) -> Any:  # 15
    u = _KOWALIK_U
    return _KOWALIK_Y - a * u * (u + b) / (u * (u + c) + d)


@_fixed(25, 5, -5, -1)
def brown_dennis(a: Array, b: Array, c: Array, d: Array) -> Any:  # 16
    t = _I[:20] / 5
    return (a + t * b - exp(t)) ** 2 + (c + d * sin(t) - cos(t)) ** 2


@_fixed(0.5, 1.5, -1, 0.01, 0.02)
def osborne_1(*x: Array) -> Any:  # 17
    t = 10 * (_I[:33] - 1)
    return _OSBORNE_1 - x[0] - x[1] * exp(-t * x[3]) - x[2] * exp(-t * x[4])


@_fixed(1, 2, 1, 1, 1, 1)
def biggs_exp6(*x: Array) -> Any:  # 18
    t = _I[:13] / 10
    y = exp(-t) - 5 * exp(-10 * t) + 3 * exp(-4 * t)
    return x[2] * exp(-t * x[0]) - x[3] * exp(-t * x[1]) + x[5] * exp(-t * x[4]) - y


@_fixed(1.3, 0.65, 0.65, 0.7, 0.6, 3, 5, 7, 2, 4.5, 5.5)
def osborne_2(*x: Array) -> Any:  # 19
    t = (_I[:65] - 1) / 10
    peaks = sum(x[k] * exp(-((t - x[k + 7]) ** 2) * x[k + 4]) for k in (1, 2, 3))
    return _OSBORNE_2 - x[0] * exp(-t * x[4]) - peaks


@_sized((6, 9, 12), np.zeros)
def watson(n: int) -> Residuals:  # 20
    j = arange(n)[:, None]
    powers = (_I[:29] / 29) ** j
    slopes = j * powers / (_I[:29] / 29)
    return lambda x: np.hstack([x @ slopes - (x @ powers) ** 2 - 1, x[:, :1], x[:, 1:2] - x[:, :1] ** 2 - 1])


@_sized((4, 10), lambda n: _I[:n])
def penalty_1(_: int) -> Residuals:  # 23
    return lambda x: np.hstack([1e-5**0.5 * (x - 1), _total(x * x) - 0.25])


@_sized((4, 10), lambda n: np.full(n, 0.5))
def penalty_2(n: int) -> Residuals:  # 24
    y = exp(_I[1:n] / 10) + exp(_I[: n - 1] / 10)

    def residuals(x: Array) -> Array:
        e = exp(x / 10)
        small = 1e-5**0.5 * np.hstack([e[:, 1:] + e[:, :-1] - y, e[:, 1:] - exp(-0.1)])
        return np.hstack([x[:, :1] - 0.2, small, _total(_I[:n][::-1] * x * x) - 1])

    return residuals


@_sized((10, 30), lambda n: np.full(n, 0.5))
def brown_almost_linear(n: int) -> Residuals:  # 27
    return lambda x: np.hstack([x[:, :-1] + _total(x) - (n + 1), x.prod(axis=1, keepdims=True) - 1])


@_sized((10, 30), lambda n: _grid(n) * (_grid(n) - 1))
def discrete_boundary_value(n: int) -> Residuals:  # 28
    t, difference = _grid(n), 2 * np.eye(n) - np.eye(n, k=1) - np.eye(n, k=-1)
    return lambda x: x @ difference + (x + t + 1) ** 3 / (2 * (n + 1) ** 2)


@_sized((10, 30), lambda n: _grid(n) * (_grid(n) - 1))
def discrete_integral_equation(n: int) -> Residuals:  # 29
    t = _grid(n)
    kernel = np.minimum.outer(t, t) * (1 - np.maximum.outer(t, t)) / (2 * (n + 1))
    return lambda x: x + (x + t + 1) ** 3 @ kernel


@_sized((10, 30), lambda n: -np.ones(n))
def broyden_banded(n: int) -> Residuals:  # 31
    band = sum(np.eye(n, k=k) for k in (-1, 1, 2, 3, 4, 5))
    return lambda x: x * (2 + 5 * x * x) + 1 - (x * (1 + x)) @ band


@_sized((10,), np.ones)
def linear_full_rank(n: int) -> Residuals:  # 32, with 2n residuals
    return lambda x: np.hstack([x, 0 * x]) - _total(x) / n - 1


@_sized((6, 8, 10), _grid)
def chebyquad(n: int) -> Residuals:  # 35
    integrals = np.array([0 if i % 2 else -1 / (i * i - 1) for i in range(1, n + 1)])
    return lambda x: np.polynomial.chebyshev.chebvander(2 * x - 1, n)[:, :, 1:].sum(axis=1) / n - integrals


def cases() -> Iterator[Case]:
    for name, residuals, start in _PROBLEMS:
        function, joint = name.replace("_", "-"), objective(residuals, start.size)
        yield Case("classic", function, "standard", start, joint)
        yield Case("classic", function, "x10", scaled(start, 10.0), joint)
