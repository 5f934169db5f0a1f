"""Prints Recall@20 and NDCG@20 of exported lists, with no code of Sublinear's: export_recall.py LISTS.csv TEST.npz"""

import sys

import numpy as np
import scipy.sparse as sp

test = sp.load_npz(sys.argv[2]).tocsr()
users, items, ranks = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, usecols=(0, 1, 2), dtype=np.int64).T
hits = (np.asarray(test[users, items]).ravel() != 0) & (ranks <= 20)
held = np.diff(test.indptr)
asked = held > 0
best = np.cumsum(1 / np.log2(np.arange(2, 22)))[np.minimum(held[asked], 20) - 1]
print(np.mean(np.bincount(users, hits, len(held))[asked] / held[asked]))
print(np.mean(np.bincount(users, hits / np.log2(ranks + 1), len(held))[asked] / best))
