"""Jobs that people bring to a minimiser, written in NumPy on seeded synthetic data."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
from numpy.random import RandomState
from scipy.special import expit

from ..case import Case, Joint, Vector, generator

Job = tuple[Vector, Joint]


def _features(random: RandomState, rows: int, n: int) -> tuple[Vector, Vector]:
    """Correlated, uncentred features in units from 0.1 to 100, an intercept, and a signal linear in them."""
    standard = random.randn(rows, n - 1) + 0.7 * random.randn(rows, 3) @ random.randn(3, n - 1)
    signal = standard @ random.randn(n - 1)
    features = (standard + random.uniform(0, 2, n - 1)) * 10 ** random.uniform(-1, 2, n - 1)
    return np.column_stack([np.ones(rows), features]), signal / signal.std()


def logistic_regression(random: RandomState, n: int) -> Job:
    features, signal = _features(random, 200 + 3 * n, n)
    labels = (random.rand(signal.size) < expit(2 * signal)).astype(float)

    def joint(w: Vector) -> tuple[float, Vector]:
        z = features @ w
        f = np.logaddexp(0, (1 - 2 * labels) * z).sum() + w @ w / 2
        return f / z.size, ((expit(z) - labels) @ features + w) / z.size

    return np.zeros(n), joint


def poisson_regression(random: RandomState, n: int) -> Job:
    features, signal = _features(random, 200 + 3 * n, n)
    counts = random.poisson(np.exp(1 + 0.7 * signal)).astype(float)

    def joint(w: Vector) -> tuple[float, Vector]:
        z = features @ w
        rates = np.exp(z)
        return (rates.sum() - counts @ z + w @ w / 2) / z.size, ((rates - counts) @ features + w) / z.size

    return np.zeros(n), joint


def neural_network(random: RandomState, hidden: int, inputs: int = 4, decay: float = 1e-3) -> Job:
    """One tanh layer, fitted to a smooth target by least squares with weight decay."""
    data = np.column_stack([random.randn(120, inputs - 1), np.ones(120)])
    target = np.sin(2 * data[:, 0]) + data[:, 1] * data[:, 2] + 0.1 * random.randn(120)

    def joint(w: Vector) -> tuple[float, Vector]:
        first, second = w[: inputs * hidden].reshape(inputs, hidden), w[inputs * hidden : -1]
        units = np.tanh(data @ first)
        error = units @ second + w[-1] - target
        back = data.T @ (error[:, None] * (1 - units * units)) * second
        gradient = np.concatenate([back.ravel(), error @ units, [error.sum()]]) / error.size
        return (error @ error / error.size + decay * (w @ w)) / 2, gradient + decay * w

    return 0.5 * random.randn((inputs + 1) * hidden + 1), joint


def lennard_jones(random: RandomState, atoms: int) -> Job:
    """A cluster relaxed from the most central sites of a shaken cubic lattice."""
    sites = np.indices((7, 7, 7)).reshape(3, -1).T - 3 + 0.1 * random.randn(343, 3)
    start = 1.15 * sites[np.argsort((sites * sites).sum(axis=1))[:atoms]]

    def joint(x: Vector) -> tuple[float, Vector]:
        positions = x.reshape(atoms, 3)
        squared = np.add.reduce([np.subtract.outer(axis, axis) ** 2 for axis in positions.T])
        np.fill_diagonal(squared, np.inf)
        sixth = 1 / (squared * squared * squared)
        pull = 24 * sixth * (1 - 2 * sixth) / squared
        gradient = pull.sum(axis=1)[:, None] * positions - pull @ positions
        return 2 * (sixth * (sixth - 1)).sum(), gradient.ravel()

    return start.ravel(), joint


def _slopes_adjoint(across: Vector, down: Vector) -> Vector:
    """The gradient with respect to a grid, given those with respect to its forward differences."""
    gradient = np.zeros((across.shape[0] + 1, across.shape[1] + 1))
    gradient[:-1, 1:] += across
    gradient[1:, :-1] += down
    gradient[:-1, :-1] -= across + down
    return gradient


def _area(grid: Vector, flat: float) -> tuple[float, Vector]:
    """Σ √(flat² + ‖∇grid‖²) over the cells, by forward differences."""
    across, down = grid[:-1, 1:] - grid[:-1, :-1], grid[1:, :-1] - grid[:-1, :-1]
    root = np.sqrt(flat * flat + across * across + down * down)
    return root.sum(), _slopes_adjoint(across / root, down / root)


def minimal_surface(random: RandomState, side: int) -> Job:
    """The surface of least area over the unit square, with a wavy edge."""
    t, spacing = np.linspace(0, 1, side + 2), 1 / (side + 1)
    edge = random.uniform(0.2, 0.6) * np.add.outer(np.sin(2 * np.pi * t), np.cos(3 * np.pi * t))

    def joint(x: Vector) -> tuple[float, Vector]:
        height = edge.copy()
        height[1:-1, 1:-1] = x.reshape(side, side)
        area, gradient = _area(height, spacing)
        return spacing * area, spacing * gradient[1:-1, 1:-1].ravel()

    return np.zeros(side * side), joint


def denoising(random: RandomState, side: int) -> Job:
    """Smoothed total variation, on a noisy picture of a disc."""
    t = np.linspace(-1, 1, side)
    noisy = ((np.add.outer(t * t, t * t) < 0.4) + 0.2 * random.randn(side, side)).ravel()

    def joint(x: Vector) -> tuple[float, Vector]:
        variation, gradient = _area(x.reshape(side, side), 0.01)
        misfit = x - noisy
        return float(misfit @ misfit) / 2 + 0.2 * variation, misfit + 0.2 * gradient.ravel()

    return noisy.copy(), joint


def matrix_completion(random: RandomState, side: int, rank: int = 3) -> Job:
    """Low-rank factors of a matrix of which two fifths are seen."""
    matrix = random.randn(side, rank) * np.geomspace(1, 0.1, rank) @ random.randn(rank, side)
    seen = (random.rand(side, side) < 0.4).astype(float)

    def joint(x: Vector) -> tuple[float, Vector]:
        left, right = x.reshape(2, side, rank)
        error = seen * (left @ right.T - matrix)
        gradient = np.concatenate([error @ right, error.T @ left]).ravel()
        return ((error * error).sum() + 0.01 * (x @ x)) / 2, gradient + 0.01 * x

    return 0.1 * random.randn(2 * side * rank), joint


def quadratic(spectrum: Callable[[int], Vector], random: RandomState, n: int) -> Job:
    """A convex quadratic with the given eigenvalues, rotated so that no diagonal scaling helps."""
    rotation = np.linalg.qr(random.randn(n, n))[0]
    hessian, minimiser = rotation * spectrum(n) @ rotation.T, random.randn(n)

    def joint(x: Vector) -> tuple[float, Vector]:
        offset = x - minimiser
        gradient = hessian @ offset
        return offset @ gradient / 2, gradient

    return np.zeros(n), joint


def _outliers(n: int) -> Vector:
    return np.concatenate([np.linspace(1, 10, n - 8), np.geomspace(1e3, 1e7, 8)])


_JOBS: dict[str, tuple[Callable[[RandomState, int], Job], tuple[int, ...]]] = {
    "logistic-regression": (logistic_regression, (5, 10, 20, 50, 100)),
    "poisson-regression": (poisson_regression, (5, 10, 20, 50, 100)),
    "neural-network": (neural_network, (3, 5, 8, 12, 20)),
    "lennard-jones": (lennard_jones, (7, 13, 26, 38, 55, 75)),
    "minimal-surface": (minimal_surface, (10, 20, 40, 70)),
    "denoising": (denoising, (16, 32, 64)),
    "matrix-completion": (matrix_completion, (20, 40, 80)),
    "quadratic-geometric": (partial(quadratic, lambda n: np.geomspace(1, 1e5, n)), (10, 30, 100, 250)),
    "quadratic-square": (partial(quadratic, lambda n: np.linspace(1, 1e3, n) ** 2), (10, 30, 100, 250)),
    "quadratic-outliers": (partial(quadratic, _outliers), (10, 30, 100, 250)),
}


def cases() -> Iterator[Case]:
    for function, (build, sizes) in _JOBS.items():
        for size in sizes:
            yield Case("jobs", function, "seeded", *build(generator(function, size), size))
