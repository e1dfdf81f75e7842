"""Compare mixfit's NRTL fits with SciPy's least_squares from 16 starts.

    python3 scipy_baseline.py RUN_FOLDER [SAMPLE]

The run must have one fit stage with model = "nrtl" and penalty = false.
Both fit tau12 and tau21 within [-6, 6], and their two slopes, with alpha = 0.3.
"""
import itertools
import sys
import time

import numpy as np
import pandas as pd
from scipy.optimize import least_squares

R, ALPHA = 8.314462618, 0.3
BOUNDS = ([-6, -6, -R * 1e6, -R * 1e6], [6, 6, R * 1e6, R * 1e6])


def term(tau, around, centre):
    local = around * np.exp(-ALPHA * tau) / (centre + around * np.exp(-ALPHA * tau))
    return centre * local * (1 - ALPHA * tau * (1 - local))


def sum_of_squares(x1, h):
    def residuals(p):
        return p[2] * term(p[0], x1, 1 - x1) + p[3] * term(p[1], 1 - x1, x1) - h

    starts = itertools.product([-3, -0.5, 1.5, 4], repeat=2)
    return min(2 * least_squares(residuals, [a, b, 1000, 1000], bounds=BOUNDS, x_scale=[1, 1, 1000, 1000]).cost for a, b in starts)


points = pd.read_csv(sys.argv[1] + "/points.csv")
sets = [s for _, s in points.groupby("dataset") if s.T_K.nunique() == 1 and s.x1.between(0, 1, inclusive="neither").sum() >= 8]
sample = np.random.default_rng(1).permutation(len(sets))[: int(sys.argv[2]) if len(sys.argv) > 2 else 200]
started = time.process_time()
ratios = np.array([(sets[i].residual ** 2).sum() / sum_of_squares(sets[i].x1.values, sets[i].measured.values) for i in sample])
print(f"SciPy: {(time.process_time() - started) / len(sample):.3f} s a fit, on {len(sample)} of {len(sets)} isotherms")
print(f"mixfit's sum of squares is as low (within 0.01 %) on {(ratios <= 1.0001).sum()}, and over 1 % lower on {(ratios < 0.99).sum()}")
print(f"its largest ratio to SciPy's is {ratios.max():.4f}")
