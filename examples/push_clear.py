"""Pushes a SciPy spline clear of a map, with scipy.optimize and the gradient of the distance.

Usage: PYTHONPATH=build/python python3 examples/push_clear.py [PLOT.svg]
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline, make_interp_spline
from scipy.optimize import minimize

import fcl_curves as fc

RADIUS, MARGIN = 0.15, 0.1
Floats = NDArray[np.float64]


def push_clear(spline: BSpline, world: fc.World) -> BSpline:
    """Moves the inner control points as little as it takes to keep the margin."""
    start = spline.c[1:-1].ravel()
    # One constraint for each short window, since a whole path's distance has kinks.
    times = np.linspace(spline.t[0], spline.t[-1], 25)
    windows = list(zip(times[:-1], times[1:]))

    def spline_at(x: Floats) -> BSpline:
        points = np.vstack([spline.c[0], x.reshape(-1, 3), spline.c[-1]])
        return BSpline(spline.t, points, spline.k)

    def gradients(x: Floats) -> list[fc.DistanceGradient]:
        path = fc.from_scipy(spline_at(x))
        return [fc.distance_gradient(path, world, radius=RADIUS, window=w) for w in windows]

    keep_margin = {
        "type": "ineq",
        "fun": lambda x: [each.approach.lower - 1.05 * MARGIN for each in gradients(x)],
        "jac": lambda x: [each.gradient[1:-1].ravel() for each in gradients(x)],
    }
    best = minimize(
        lambda x: (np.sum((x - start) ** 2), 2 * (x - start)),
        start,
        jac=True,
        method="SLSQP",
        constraints=keep_margin,
    )
    return spline_at(best.x)


def report(name: str, spline: BSpline, world: fc.World) -> fc.Verdict:
    path = fc.from_scipy(spline)
    verdict = fc.check_clearance(path, world, radius=RADIUS, margin=MARGIN).verdict
    distance = fc.closest_approach(path, world, radius=RADIUS, signed_distance=True).lower
    print(f"{name}: {verdict.value}, with a signed distance of {distance:.3f} m")
    return verdict


def main(arguments: list[str]) -> int:
    data = Path(__file__).parent / "data"
    world = fc.World(fc.read_map(data / "room.bt"))
    waypoints = np.loadtxt(data / "waypoints.csv", delimiter=",", skiprows=2)
    spline = make_interp_spline(waypoints[:, 0], waypoints[:, 1:], bc_type="natural")
    report("Before", spline, world)
    spline = push_clear(spline, world)
    verdict = report("After", spline, world)
    if arguments:
        fc.plot(fc.from_scipy(spline), world, MARGIN, radius=RADIUS).save(arguments[0])
    return 0 if verdict == fc.Verdict.CLEAR else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
