"""Prints samples/data/robertson.csv: Robertson's stiff reactions with seeded noise.

SciPy's Radau integrates them, so the data owes nothing to either fitter of the ode benchmark.
"""
import numpy as np
from scipy.integrate import solve_ivp

K1, K2, K3 = 0.04, 3e7, 1e4
GAINS, NOISE = [1, 1e4, 1], [0.01, 0.005, 0.01]


def rates(_, state):
    a, b, c = state
    return [-K1 * a + K3 * b * c, K1 * a - K3 * b * c - K2 * b * b, K2 * b * b]


times = [float(f"{time:.4g}") for time in np.logspace(-4, 5, 28)]
exact = solve_ivp(rates, (0, times[-1]), [1, 0, 0], "Radau", times, rtol=1e-10, atol=1e-14).y.T * GAINS
print("t,a,b,c")
for time, row in zip(times, np.random.RandomState(1).normal(exact, NOISE)):
    print(f"{time:g}", *(f"{value:.5f}" for value in row), sep=",")
