"""The time of pandas and polars to make a CSR matrix of a log: logs.py FILE

They are told the columns' types, skip the times, and add up repeated pairs.
"""

import sys
from importlib.metadata import version
from importlib.util import find_spec
from typing import Callable

import pandas as pd
import scipy.sparse as sp

from harness import measure, report

PATH = sys.argv[1]


def with_pandas(engine: str) -> sp.csr_matrix:
    types = {"user": "int32", "item": "int32", "rating": "float64"}
    log = pd.read_csv(PATH, usecols=list(types), dtype=types, engine=engine)
    return sp.csr_matrix((log["rating"].to_numpy(), (pd.factorize(log["user"])[0], pd.factorize(log["item"])[0])))


def with_polars() -> sp.csr_matrix:
    import polars as pl

    types = {"user": pl.Int32, "item": pl.Int32, "rating": pl.Float64}
    log = pl.read_csv(PATH, columns=list(types), schema_overrides=types)

    # On this job, pandas' factorize is quicker than polars' rank, join or categories.
    users, items = (pd.factorize(log[name].to_numpy())[0] for name in ("user", "item"))
    return sp.csr_matrix((log["rating"].to_numpy(), (users, items)))


def run(name: str, load: Callable[[], sp.csr_matrix]) -> None:
    read = measure(load, runs=2, seconds=4)
    report(name, read, f"{read.result.nnz:,} entries, sum {read.result.sum():,.1f}")


run(f"pandas {version('pandas')}", lambda: with_pandas("c"))
for package, title, load in (
    ("pyarrow", "pandas with pyarrow", lambda: with_pandas("pyarrow")),
    ("polars", "polars", with_polars),
):
    if find_spec(package):
        run(f"{title} {version(package)}", load)
    else:
        print(f"{package} is not installed, so its row is left out.", file=sys.stderr)
