"""Counts the evaluations that nlcg, SciPy and CG_DESCENT need on the same problems."""

import os

# BLAS reads these once, when NumPy loads. Its threads would change both the sums and the timings.
for _variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
    os.environ[_variable] = "1"
