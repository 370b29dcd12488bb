"""Fits a workload with SciPy: scipy_peer.py WORKLOAD INPUT OUTPUT. ExternalPeer.cs describes the files.

Least squares goes straight to MINPACK through leastsq, which is faster than curve_fit and least_squares.
Jacobians have a row for each parameter, the layout that MINPACK takes without a copy.
"""

import sys
import time

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import least_squares, leastsq

Array = NDArray[np.float64]


def cosine(p: Array, x: Array, y: Array) -> Array:
    return p[0] * np.cos(p[1] * x + p[2]) + p[3] - y


def cosine_jacobian(p: Array, x: Array, _: Array) -> Array:
    angle = p[1] * x + p[2]
    jacobian = np.empty((4, x.size))
    np.cos(angle, out=jacobian[0])
    np.multiply(-p[0], np.sin(angle), out=jacobian[2])
    np.multiply(jacobian[2], x, out=jacobian[1])
    jacobian[3] = 1
    return jacobian


def peak(p: Array, rate: float, x: Array) -> Array:
    return p[0] * np.exp(-rate / p[2] ** 2 * (x - p[1]) ** 2)


def write_peak_slopes(p: Array, rate: float, x: Array, rows: Array) -> None:
    u = (x - p[1]) / p[2]
    np.exp(-rate * u * u, out=rows[0])
    np.multiply(2 * rate * p[0] / p[2] * u, rows[0], out=rows[1])
    np.multiply(rows[1], u, out=rows[2])


def peaks(p: Array, x: Array, y: Array) -> Array:
    return p[0] * np.exp(-p[1] * x) + peak(p[2:], 1, x) + peak(p[5:], 1, x) - y


def peaks_jacobian(p: Array, x: Array, _: Array) -> Array:
    jacobian = np.empty((8, x.size))
    np.exp(-p[1] * x, out=jacobian[0])
    np.multiply(-p[0] * x, jacobian[0], out=jacobian[1])
    write_peak_slopes(p[2:], 1, x, jacobian[2:])
    write_peak_slopes(p[5:], 1, x, jacobian[5:])
    return jacobian


def bell(p: Array, x: Array, y: Array) -> Array:
    return peak(p, 0.5, x) + p[3] - y


def bell_jacobian(p: Array, x: Array, _: Array) -> Array:
    jacobian = np.ones((4, x.size))
    write_peak_slopes(p, 0.5, x, jacobian)
    return jacobian


MODELS = {
    "cosine": (cosine, cosine_jacobian),
    "robust": (cosine, cosine_jacobian),
    "peaks": (peaks, peaks_jacobian),
    "batch": (bell, bell_jacobian),
}


def main(workload: str, source: str, target: str) -> None:
    numbers = np.fromfile(source)
    rows, curves, parameters, tolerance, repeats, loss_width = numbers[:6]
    start, x, observed = np.split(numbers[6:], [int(parameters), int(parameters + rows)])
    residuals, jacobian = MODELS[workload]

    def fit(y: Array) -> Array:
        if workload == "robust":
            return least_squares(residuals, start, lambda *given: jacobian(*given).T, args=(x, y), loss="cauchy",
                                 f_scale=loss_width, ftol=tolerance, xtol=tolerance, gtol=None).x
        return leastsq(residuals, start, (x, y), jacobian, col_deriv=True, ftol=tolerance, xtol=tolerance)[0]

    times: list[float] = []
    values: list[Array] = []
    for _ in range(int(repeats)):
        began = time.perf_counter()
        values = [fit(y) for y in observed.reshape(int(curves), -1)]
        times.append(1000 * (time.perf_counter() - began))
    np.concatenate([times, *values]).tofile(target)


if __name__ == "__main__":
    main(*sys.argv[1:])
