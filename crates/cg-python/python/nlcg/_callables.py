"""The forms that an objective, a callback and a preconditioner may take."""

import inspect
from collections.abc import Callable
from typing import Any

from ._arrays import Array, like_x, pair, scalar
from ._differences import Differences

Function = Callable[..., Any]


def _require_callable(value: object, what: str) -> None:
    if not callable(value):
        raise TypeError(f"{what} must be callable, not a {type(value).__name__}")


class Objective:
    """`fun`, `jac` and `value` with `args` bound, in the form that the extension takes."""

    def __init__(
        self,
        fun: Function,
        jac: Any,
        value: Function | None,
        args: Any,
        steps: tuple[Any, Any] = (None, None),
    ) -> None:
        extra = args if isinstance(args, tuple) else (args,)

        def bind(function: Function, what: str) -> Function:
            _require_callable(function, what)
            return (lambda x: function(x, *extra)) if extra else function

        fun = bind(fun, "fun")
        gradient: Function | None
        if jac is True:
            gradient = None
        elif callable(jac):
            gradient = bind(jac, "jac")
        elif jac is None or jac is False or (isinstance(jac, str) and jac in ("2-point", "3-point")):
            gradient = Differences(fun, *steps)
        else:
            raise TypeError(f"jac must be True, a callable, or None for finite differences, not {jac!r}")
        if value is not None:
            value = bind(value, "value")
        elif gradient is not None:
            value = fun
        self.functions = (fun, gradient, value)
        self._values = self._gradients = 0

    def value(self, x: Array) -> float:
        """An evaluation that the solver did not ask for."""
        value = self.functions[2]
        if value is None:
            return self.joint(x)[0]
        self._values += 1
        return scalar(value(x.copy()), "f")

    def joint(self, x: Array) -> tuple[float, Array]:
        """An evaluation that the solver did not ask for."""
        fun, gradient, _ = self.functions
        self._values += 1
        self._gradients += 1
        f, g = pair(fun(x.copy())) if gradient is None else (fun(x.copy()), gradient(x.copy()))
        return scalar(f, "f"), like_x(g, x.shape, "the gradient")

    def unseen_calls(self) -> tuple[int, int]:
        """The calls for f, and for the gradient, that the solver did not make itself."""
        gradient = self.functions[1]
        return self._values + (gradient.calls if isinstance(gradient, Differences) else 0), self._gradients


def wants_result(callback: Function) -> bool:
    """SciPy's convention: a callback gets x alone unless its only parameter is `intermediate_result`."""
    _require_callable(callback, "callback")
    try:
        return set(inspect.signature(callback).parameters) == {"intermediate_result"}
    except (TypeError, ValueError):
        return False  # some built-in functions have no signature


def as_preconditioner(given: Any) -> Function | None:
    """`given` as a function of x and v."""
    if given is None:
        return None
    # A LinearOperator is callable too, but with v alone.
    if hasattr(given, "__matmul__") and hasattr(given, "shape"):
        return lambda _, v: _multiply(given, v)
    _require_callable(given, "a preconditioner that is not a matrix")
    return given


def _multiply(matrix: Any, v: Array) -> Any:
    if tuple(matrix.shape) != (v.size, v.size):
        shapes = f"has shape {tuple(matrix.shape)}, but x has shape {v.shape}"
        raise ValueError(f"the preconditioner {shapes}: it must be {v.size} by {v.size}")
    return matrix @ v.ravel()
