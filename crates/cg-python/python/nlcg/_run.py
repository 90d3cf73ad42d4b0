"""A solve that asks for one evaluation at a time."""

from typing import Any

from numpy.typing import ArrayLike

from . import _native
from ._arrays import Array
from ._callables import as_preconditioner
from ._options import settings
from ._result import Progress, Result, result

_PICKLE_FORMAT = 1


class Run:
    """A solve in which you do the evaluating: for a simulator, a job queue or an event loop.

    It takes the options of `minimize` and visits the same points. To checkpoint a run, pickle it: the copy
    goes on with the same bits. Its preconditioner, if any, must then be picklable too.

    Examples
    --------
    >>> import nlcg
    >>> run = nlcg.Run([0, 0])
    >>> while (x := run.ask()) is not None:
    ...     run.tell((x - 3) @ (x - 3), 2 * (x - 3))
    >>> run.result.x.round(6).tolist()
    [3.0, 3.0]
    """

    def __init__(
        self,
        x0: ArrayLike,
        *,
        gtol: float | None = 1e-6,
        memory: int | None = None,
        preconditioner: Any = None,
        **options: Any,
    ) -> None:
        self._settings = settings({"gtol": gtol, "memory": memory, **options})
        self._preconditioner = preconditioner
        self._run = _native.Run(x0, self._settings, as_preconditioner(preconditioner))

    def ask(self) -> Array | None:
        """The point at which f and the gradient are wanted: the same until `tell`, and None at the end."""
        return self._run.ask()

    def tell(self, f: ArrayLike, gradient: ArrayLike | None) -> None:
        """Gives f and the gradient at the point asked for. Outside the domain, tell NaN and None.

        A wrong shape or type is an error that leaves the run as it was. An exception from the preconditioner
        cancels the run.
        """
        self._run.tell(f, gradient)

    def cancel(self) -> Result:
        """Ends the run, unless it has ended already, and returns its result."""
        self._run.cancel()
        return self.result

    @property
    def x(self) -> Array:
        """The best point so far."""
        return self._run.x()

    @property
    def progress(self) -> Progress | None:
        """The iteration that the last `tell` completed, if it completed one. The start is iteration 0."""
        fields = self._run.progress()
        return None if fields is None else Progress(fields)

    @property
    def result(self) -> Result:
        """How the run ended. RuntimeError until it has."""
        outcome = self._run.outcome()
        if outcome is None:
            raise RuntimeError("the run has not ended: go on until ask() returns None, or call cancel()")
        return result(outcome)

    def __getstate__(self) -> dict[str, Any]:
        return {
            "format": _PICKLE_FORMAT,
            "settings": self._settings,
            "preconditioner": self._preconditioner,
            "shape": self.x.shape,
            "checkpoint": self._run.checkpoint(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format"] != _PICKLE_FORMAT:
            raise ValueError(f"this run was saved in format {state['format']}: upgrade nlcg to resume it")
        self._settings, self._preconditioner = state["settings"], state["preconditioner"]
        apply = as_preconditioner(self._preconditioner)
        self._run = _native.Run.resume(state["checkpoint"], state["shape"], self._settings, apply)
