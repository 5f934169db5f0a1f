"""Times SciPy's svds with its defaults: svds_defaults.py STEM RANK"""

import sys

from scipy.sparse.linalg import svds

from harness import load_csr, measure, report

a = load_csr(sys.argv[1])
report(f"SciPy `svds`, the rank-{sys.argv[2]} SVD alone", measure(lambda: svds(a, int(sys.argv[2]), random_state=0)), "")
