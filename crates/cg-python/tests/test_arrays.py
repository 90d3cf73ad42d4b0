"""What people pass, and what they may do with the arrays that they are given."""

from fractions import Fraction

import numpy as np
import pytest
from objectives import START, bowl, rosenbrock

import nlcg


class JaxLike:
    """Immutable, and known to NumPy only through `__array__`."""

    def __init__(self, data):
        self._data = np.array(data)
        self._data.flags.writeable = False

    def __array__(self, dtype=None, copy=None):
        return self._data


class TorchLike:
    """Refuses to become an array while it is in the autograd graph. Its `__array__` has no `copy`."""

    def __init__(self, data, requires_grad=True):
        self._data, self._requires_grad = np.array(data), requires_grad

    def detach(self):
        return TorchLike(self._data, requires_grad=False)

    def double(self):
        return TorchLike(self._data.astype(float), self._requires_grad)

    def is_floating_point(self):
        return True

    def __array__(self, dtype=None):
        if self._requires_grad:
            raise RuntimeError("Can't call numpy() on Tensor that requires grad.")
        return self._data


def misaligned(values):
    array = np.zeros(8 * len(values) + 1, dtype=np.uint8)[1:].view(float)
    array[:] = values
    return array


VECTORS = {
    "list": list,
    "tuple": tuple,
    "strided": lambda v: np.repeat(v, 2)[::2],
    "reversed": lambda v: np.array(v[::-1])[::-1],
    "big-endian": lambda v: np.array(v, dtype=">f8"),
    "long double": lambda v: np.array(v, dtype=np.longdouble),
    "misaligned": misaligned,
    "fractions": lambda v: [Fraction(item) for item in v],
    "jax": JaxLike,
    "torch": TorchLike,
}
EXPECTED = nlcg.minimize(rosenbrock, np.array(START))


@pytest.mark.parametrize("kind", VECTORS.values(), ids=VECTORS)
def test_any_kind_of_start_and_gradient_gives_the_same_bits(kind):
    result = nlcg.minimize(lambda x: (rosenbrock(x)[0], kind(rosenbrock(x)[1])), kind(START))
    np.testing.assert_array_equal(result.x, EXPECTED.x)


@pytest.mark.parametrize(
    "kind", [float, np.array, lambda f: [f], lambda f: np.array([[f]]), JaxLike, TorchLike]
)
def test_any_kind_of_value_gives_the_same_bits(kind):
    result = nlcg.minimize(lambda x: [kind(rosenbrock(x)[0]), rosenbrock(x)[1]], START)
    np.testing.assert_array_equal(result.x, EXPECTED.x)


@pytest.mark.parametrize(
    "x0", [[1, 2], range(2), np.ones(2, np.float32), np.ones(2, np.uint8), [True], 1, 1.5]
)
def test_the_objective_always_gets_float64(x0):
    def fun(x):
        assert (x.dtype, x.ndim) == (np.float64, 1)
        return bowl(x)

    np.testing.assert_allclose(nlcg.minimize(fun, x0).x, 3, atol=1e-5)


def test_an_objective_that_computes_in_float32_is_solved():
    result = nlcg.minimize(lambda x: bowl(x.astype(np.float32)), [0, 1, 7], gtol=1e-4)
    assert result.success
    np.testing.assert_allclose(result.x, 3, atol=1e-3)


@pytest.mark.parametrize("layout", [np.ascontiguousarray, np.asfortranarray, np.ravel])
@pytest.mark.parametrize("order", ["C", "F"])
def test_a_matrix_keeps_its_shape_and_its_order(layout, order):
    target, x0 = np.arange(6.0).reshape(2, 3), np.array([[6, 5, 4], [3, 2, 1.0]], order=order)
    seen = []

    def fun(x):
        seen.append(x)
        return np.sum((x - target) ** 2), layout(2 * (x - target))

    result = nlcg.minimize(fun, x0)
    np.testing.assert_array_equal(seen[0], x0)
    np.testing.assert_allclose(result.x, target, atol=1e-6)
    assert result.jac.shape == (2, 3)


def test_the_start_is_neither_changed_nor_shared():
    x0 = np.full(2, 3.0)
    assert not np.shares_memory(nlcg.minimize(bowl, x0).x, x0)
    x0 = np.array(START)
    nlcg.minimize(rosenbrock, x0)
    assert tuple(x0) == START


def test_arrays_that_the_user_keeps_are_not_overwritten():
    kept = []

    def keep(*arrays):
        kept.extend((array, array.copy()) for array in arrays)
        return arrays[-1]

    def fun(x):
        f, gradient = rosenbrock(x)
        return f, keep(x, gradient)

    nlcg.minimize(fun, START, callback=keep, preconditioner=keep)
    assert len(kept) > 100
    assert all(np.array_equal(array, copy) for array, copy in kept)


def test_a_reused_gradient_buffer_is_safe():
    buffer = np.empty(2)

    def fun(x):
        f, buffer[:] = rosenbrock(x)
        return f, buffer

    result = nlcg.minimize(fun, START)
    buffer[:] = np.nan
    np.testing.assert_array_equal([result.x, result.jac], [EXPECTED.x, EXPECTED.jac])


def test_functions_may_scribble_on_their_argument():
    def scribbling(function):
        def call(x):
            answer = function(x)
            x[:] = np.nan
            return answer

        return call

    result = nlcg.minimize(scribbling(rosenbrock), START, callback=scribbling(len))
    np.testing.assert_array_equal(result.x, EXPECTED.x)
    value, gradient = scribbling(lambda x: bowl(x)[0]), scribbling(lambda x: bowl(x)[1])
    for jac in (gradient, None):
        np.testing.assert_allclose(nlcg.minimize(value, START, jac=jac).x, 3, atol=1e-5)
