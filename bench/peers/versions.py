"""Prints the version of SciPy, and the BLAS that it runs on."""

import scipy.linalg
from threadpoolctl import threadpool_info

blas = next((pool["internal_api"] for pool in threadpool_info() if pool["user_api"] == "blas"), "the reference BLAS")
print(f"SciPy {scipy.__version__} on {blas}")
