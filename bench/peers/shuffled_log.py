"""Writes synthetic ratings in random order, as CSV: shuffled_log.py LINES USERS ITEMS FILE

Users are drawn evenly and items by a power law, so a few pairs repeat. The seed is fixed.
"""

import sys

import numpy as np

STEP = 1 << 18

lines, users, items = map(int, sys.argv[1:4])
rng = np.random.default_rng(2026)
with open(sys.argv[4], "w") as out:
    out.write("user,item,rating,timestamp\n")
    for start in range(0, lines, STEP):
        count = min(STEP, lines - start)
        block = np.column_stack((
            rng.integers(1, users + 1, count),
            1 + np.floor(items * rng.random(count) ** 3),
            rng.integers(1, 11, count) / 2,
            rng.integers(1_400_000_000, 1_700_000_000, count),
        ))
        out.write("%d,%d,%.1f,%d\n" * count % tuple(block.ravel().tolist()))
