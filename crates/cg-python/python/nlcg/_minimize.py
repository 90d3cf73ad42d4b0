"""A whole solve in one call."""

from collections.abc import Callable
from math import isfinite
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._callables import Function, Objective, as_preconditioner, wants_result
from ._options import settings
from ._result import Progress, Result, result


def minimize(
    fun: Function,
    x0: ArrayLike,
    jac: bool | Function | Literal["2-point", "3-point"] | None = True,
    gtol: float | None = 1e-6,
    memory: int | None = None,
    *,
    args: Any = (),
    value: Function | None = None,
    callback: Function | None = None,
    preconditioner: Any = None,
    eps: ArrayLike | None = None,
    **options: Any,
) -> Result:
    """Minimises a smooth function from `x0`.

    Parameters
    ----------
    fun : callable
        ``fun(x, *args)`` returns ``(f, gradient)``, or f alone unless `jac` is True. It gets a new float64
        array in the shape of `x0`. NaN or an infinite f says that x is outside the domain.
    x0 : array_like
        The start, of any shape. It is not changed.
    jac : True, callable or None
        True if `fun` returns the gradient too; ``jac(x, *args)`` if that does; None for central differences.
    gtol : float or None
        Converged when max|gradient| is at most this. None chooses a bound from the gradient at the start.
    memory : int, optional
        Pairs of vectors that the default method stores. 0 is plain CG. By default it depends on n.
    args : tuple
        Extra arguments for `fun`, `jac` and `value`.
    value : callable, optional
        ``value(x, *args)`` returns f alone, more cheaply than `fun` returns both.
    callback : callable, optional
        Called after each iteration as ``callback(x)``, or with a `Progress` if its only parameter is named
        ``intermediate_result``. Raising StopIteration ends the run at that point.
    preconditioner : callable or matrix, optional
        ``preconditioner(x, v)`` returns P v, where P is symmetric, positive definite and near the inverse of
        the Hessian at x. A dense or sparse matrix or a LinearOperator is P itself.
    eps : float or array_like, optional
        The absolute step of the finite differences. By default 6e-6 · max(1, |x|).
    **options
        Any of `nlcg.options()`, such as ``method="prp+"``, ``search="strong-wolfe"`` or
        ``max_iterations=100``.

    Returns
    -------
    Result
        A run that does not converge raises nothing: see its `success` and `message`.

    Examples
    --------
    >>> import nlcg
    >>> result = nlcg.minimize(lambda x: ((x - 3) @ (x - 3), 2 * (x - 3)), [0, 0])
    >>> result.success, result.x.round(6).tolist()
    (True, [3.0, 3.0])
    """
    objective = Objective(fun, jac, value, args, (eps, None))
    watch = None if callback is None else _watcher(callback)
    return solve(objective, x0, {"gtol": gtol, "memory": memory, **options}, watch, preconditioner)


def _watcher(callback: Function) -> Callable[[Progress], object]:
    if wants_result(callback):
        return lambda progress: callback(intermediate_result=progress)
    return lambda progress: callback(progress.x)


def solve(
    objective: Objective,
    x0: ArrayLike,
    options: dict[str, Any],
    watch: Callable[[Progress], object] | None,
    preconditioner: Any,
) -> Result:
    """What `minimize` and `scipy_method` share. `watch` may raise StopIteration."""
    stopped_at: list[Progress] = []

    def observer(fields: dict[str, Any]) -> bool:
        try:
            if watch:
                watch(Progress(fields, x=fields["x"].copy()))
        except StopIteration:
            stopped_at.append(Progress(fields))
        return bool(stopped_at)

    chosen = settings(options)
    apply = as_preconditioner(preconditioner)
    ended = result(_native.minimize(objective.functions, x0, chosen, observer if watch else None, apply))
    # The solver returns its best point, but a callback that stops the run has chosen the one that it saw.
    if ended.reason == "cancelled" and not np.array_equal(ended.x, stopped_at[0].x):
        f, gradient = objective.joint(stopped_at[0].x)
        if isfinite(f):
            order = 2 if dict(chosen).get("norm", "").lower() in ("2", "euclidean") else np.inf
            norm = float(np.linalg.norm(gradient.ravel(), order))
            ended.update(x=stopped_at[0].x, fun=f, jac=gradient, gradient_norm=norm)
    values, gradients = objective.unseen_calls()
    ended.update(nfev=ended.nfev + values, njev=ended.njev + gradients)
    return ended


def check_gradient(
    fun: Function, x: ArrayLike, jac: Literal[True] | Function = True, *, args: Any = ()
) -> None:
    """Raises ValueError, naming the worst component, if the gradient at `x` is wrong.

    `fun`, `jac` and `args` are as for `minimize`. Its finite differences take about 4n evaluations.
    """
    passed, sentence = _native.check_gradient(Objective(fun, jac, None, args).functions, x)
    if not passed:
        raise ValueError(sentence)
