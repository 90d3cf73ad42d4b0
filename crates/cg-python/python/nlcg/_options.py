"""Keyword options, passed as text to the solver's own table of them."""

import difflib
from collections.abc import Mapping
from typing import Any

from . import _native

_SCIPY_NAMES = {
    "c1": "delta",
    "c2": "sigma",
    "maxcor": "memory",
    "maxfun": "max_evaluations",
    "maxiter": "max_iterations",
}


def options() -> dict[str, str]:
    """The name of each solver option that `minimize` and `Run` take, with a line of help."""
    return dict(_native.options())


def methods() -> dict[str, str]:
    """The id of each method, with its formula."""
    return dict(_native.methods())


def searches() -> dict[str, str]:
    """The id of each line search, with its conditions."""
    return dict(_native.searches())


NAMES = frozenset(options()) | frozenset(_SCIPY_NAMES)


def settings(given: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The options that are not None, under the solver's names and as text."""
    chosen: dict[str, str] = {}
    for name, value in given.items():
        if name not in NAMES:
            raise TypeError(f"there is no option {name!r}: {_advice(name)}")
        if value is not None:
            own_name = _SCIPY_NAMES.get(name, name)
            if own_name in chosen:
                raise TypeError(f"{own_name!r} is given twice: once under SciPy's name for it")
            chosen[own_name] = str(value).removesuffix(".0")
    return list(chosen.items())


def _advice(name: str) -> str:
    if name in ("bounds", "constraints"):
        return "nlcg solves unconstrained problems only"
    if name == "options":
        return "pass each option as a keyword"
    nearest = difflib.get_close_matches(name, sorted(NAMES), n=1)
    return f"did you mean {nearest[0]!r}?" if nearest else "see nlcg.options()"
