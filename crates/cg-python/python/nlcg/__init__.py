"""Minimises large smooth functions by nonlinear conjugate gradients.

Call `minimize`, pass `scipy_method` to SciPy, or drive a `Run` one evaluation at a time.
"""

from . import _native, problems
from ._minimize import check_gradient, minimize
from ._options import methods, options, searches
from ._result import Progress, Result
from ._run import Run
from ._scipy import scipy_method

__version__ = _native.VERSION

__all__ = [
    "Progress",
    "Result",
    "Run",
    "check_gradient",
    "methods",
    "minimize",
    "options",
    "problems",
    "scipy_method",
    "searches",
]
