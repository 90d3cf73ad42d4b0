"""The protocol that `scipy.optimize.minimize` uses for a custom method."""

import warnings
from collections.abc import Callable, Sized
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, point
from ._callables import Function, Objective, wants_result
from ._minimize import solve
from ._options import NAMES
from ._result import Progress, Result

# Warnings point at the line that called scipy.optimize.minimize.
_CALLER = 3


def scipy_method(
    fun: Function,
    x0: ArrayLike,
    args: Any = (),
    jac: Any = None,
    hess: Any = None,
    hessp: Any = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Function | None = None,
    *,
    tol: float | None = None,
    gtol: float | None = None,
    norm: float | str = np.inf,
    eps: ArrayLike | None = None,
    finite_diff_rel_step: ArrayLike | None = None,
    disp: bool = False,
    return_all: bool = False,
    value: Function | None = None,
    preconditioner: Any = None,
    **options: Any,
) -> Any:
    """nlcg as a method for SciPy: ``scipy.optimize.minimize(fun, x0, method=nlcg.scipy_method)``.

    It takes the options of SciPy's CG (`gtol`, `norm`, `maxiter`, `disp`, `return_all`, `c1`, `c2`, `eps`,
    `finite_diff_rel_step`) and those of `nlcg.minimize`. `gtol` defaults to `tol`, and that to 1e-6.

    Returns an `OptimizeResult` with the fields of `nlcg.Result`. Bounds and constraints raise ValueError.
    """
    from scipy.optimize import OptimizeResult, OptimizeWarning

    for name, given in (("bounds", bounds), ("constraints", constraints)):
        if given is not None and not (isinstance(given, Sized) and len(given) == 0):
            raise ValueError(f"nlcg cannot handle {name}: it solves unconstrained problems only")
    if hess is not None or hessp is not None:
        warnings.warn("nlcg does not use the Hessian (hess, hessp)", RuntimeWarning, stacklevel=_CALLER)
    # The protocol lets later versions of SciPy pass more keywords, so these cannot be errors.
    if unknown := [name for name, given in options.items() if name not in NAMES and given is not None]:
        warnings.warn(f"Unknown solver options: {', '.join(unknown)}", OptimizeWarning, stacklevel=_CALLER)

    start = point(x0, "x0")
    objective = Objective(*_unwrapped(fun, jac), value, args, (eps, finite_diff_rel_step))
    bound = next(bound for bound in (gtol, tol, 1e-6) if bound is not None)
    known = {name: given for name, given in options.items() if name in NAMES}
    iterates = [start] if return_all else None
    watch = _watcher(callback, iterates, objective, OptimizeResult)

    result = solve(objective, start, known | _gradient_test(bound, norm, start.size), watch, preconditioner)
    if iterates is not None:
        result["allvecs"] = iterates
    if disp:
        _display(result)
    return OptimizeResult(result)


def _unwrapped(fun: Function, jac: Any) -> tuple[Function, Any]:
    """For ``jac=True`` SciPy splits a joint function in two, which would hide that f alone is no cheaper."""
    if type(fun).__name__ == "MemoizeJac" and getattr(jac, "__self__", None) is fun:
        return vars(fun)["fun"], True
    return fun, jac


def _gradient_test(bound: float, norm: Any, n: int) -> dict[str, Any]:
    """The solver has two norms. Any other is bounded through ‖g‖ₚ ≤ n^(1/p) max|g|, or max|g| if p < 0."""
    if not isinstance(norm, Real) or norm in (0, 2) or np.isnan(float(norm)):
        return {"gtol": bound, "norm": norm}
    return {"gtol": bound * max(n, 1) ** -max(1 / float(norm), 0), "norm": "inf"}


def _watcher(
    callback: Function | None, iterates: list[Array] | None, objective: Objective, result_type: Function
) -> Callable[[Progress], None] | None:
    if callback is None and iterates is None:
        return None
    gets_result = callback is not None and wants_result(callback)

    def watch(progress: Progress) -> None:
        if iterates is not None:
            iterates.append(progress.x.copy())
        if callback is None:
            return
        if gets_result:
            # SciPy promises the function's own value, which a free step has not asked for.
            f = objective.value(progress.x) if progress.inferred else progress.fun
            callback(intermediate_result=result_type(x=progress.x, fun=f, nit=progress.nit))
        else:
            callback(progress.x)

    return watch


def _display(result: Result) -> None:
    print(result.message)
    print(f"         Current function value: {result.fun:f}")
    print(f"         Iterations: {result.nit}")
    print(f"         Function evaluations: {result.nfev}")
    print(f"         Gradient evaluations: {result.njev}")
