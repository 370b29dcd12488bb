"""What a SciPy user would write to fit the cosine to a CSV file: curve_fit_script.py FILE A B C D."""

import sys

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import curve_fit

Array = NDArray[np.float64]


def cosine(x: Array, a: float, b: float, c: float, d: float) -> Array:
    return a * np.cos(b * x + c) + d


def jacobian(x: Array, a: float, b: float, c: float, _: float) -> Array:
    angle = b * x + c
    slope = -a * np.sin(angle)
    return np.array([np.cos(angle), slope * x, slope, np.ones_like(x)])


inputs, observed = np.loadtxt(sys.argv[1], delimiter=",", skiprows=1, unpack=True)
values, _ = curve_fit(cosine, inputs, observed, [float(v) for v in sys.argv[2:]], jac=jacobian, col_deriv=True)
print(*values)
