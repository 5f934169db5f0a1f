"""The peers' truncated SVDs of a real matrix: real_svd.py STEM RANK

The first row is svds with its defaults, whose values are the reference; they are written to STEM.RANK.exact. Then come
PROPACK and Spectra, each at its loosest tolerance that is as accurate as Sublinear must be.
"""

import ctypes
import os
import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import Callable, Iterable

os.environ["SCIPY_USE_PROPACK"] = "1"

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.linalg import svds
from threadpoolctl import threadpool_info

from harness import Measurement, load_csr, measure, report

Array = NDArray[np.float64]
Fit = tuple[Array, Array]
LEAST_ENERGY, MOST_ERROR = 0.9999, 0.001

stem, rank = sys.argv[1], int(sys.argv[2])
a = load_csr(stem)


def scipy_svds(solver: str, tolerance: float) -> Fit:
    _, values, rows = svds(a, rank, tol=tolerance, solver=solver, return_singular_vectors="vh", random_state=0)
    return values, rows


def build_spectra() -> ctypes.CDLL:
    source, library = Path(__file__).with_name("spectra.cpp"), Path(stem).with_name("spectra.so")
    if not library.exists() or library.stat().st_mtime < source.stat().st_mtime:
        flags = "-O3 -march=native -DNDEBUG -fopenmp -shared -fPIC -I/usr/include/eigen3".split()
        subprocess.run(["g++", *flags, str(source), "-o", str(library)], check=True)
    return ctypes.CDLL(str(library))


def spectra(library: ctypes.CDLL, tolerance: float) -> Fit:
    values, rows = np.zeros(rank), np.zeros((rank, a.shape[1]))
    library.truncated_svd(
        *map(int, a.shape), a.indptr.ctypes, a.indices.ctypes, a.data.ctypes,
        rank, ctypes.c_double(tolerance), values.ctypes, rows.ctypes)
    return values, rows


def accuracy(fit: Fit, exact: Array) -> tuple[float, float]:
    """The share of the best captured energy, and the largest relative error of a singular value."""
    values, rows = fit
    energy = sum(float(np.linalg.norm(a @ row)) ** 2 for row in rows) / float(exact @ exact)
    return energy, float(np.abs(np.sort(values)[::-1] / exact - 1).max())


def print_row(name: str, run: Measurement[Fit], exact: Array) -> None:
    report(name, run, "{:.6f}, {:.0e}".format(*accuracy(run.result, exact)))


def print_loosest(fit: Callable[[float], Fit], tolerances: Iterable[float], exact: Array) -> None:
    for tolerance in tolerances:
        run = measure(partial(fit, tolerance), runs=0)
        energy, error = accuracy(run.result, exact)
        if energy >= LEAST_ENERGY and error <= MOST_ERROR:
            if run.seconds < 3:
                run = min(run, measure(partial(fit, tolerance), runs=50, seconds=1), key=lambda each: each.seconds)
            print_row(f"tol {tolerance}", run, exact)
            return
    sys.exit("A peer is not accurate enough at any tolerance.")


if not any(pool["internal_api"] in ("openblas", "mkl") for pool in threadpool_info()):
    sys.exit("SciPy runs on the reference BLAS, which would be no fair peer. Install OpenBLAS or MKL.")
defaults = measure(partial(scipy_svds, "arpack", 0.0), seconds=1)
reference = np.sort(defaults.result[0])[::-1]
reference.tofile(f"{stem}.{rank}.exact")
print_row("SciPy `svds`, defaults", defaults, reference)

# svds squares its tolerance, so the two ladders have the same rungs.
print_loosest(partial(scipy_svds, "propack"), (0.4, 0.3, 0.2, 0.14, 0.1, 0.055, 0.03, 0.01, 0.0), reference)
print_loosest(partial(spectra, build_spectra()), (0.16, 0.09, 0.04, 0.02, 0.01, 0.003, 1e-3, 1e-4, 1e-10), reference)
