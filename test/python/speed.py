"""Prints what Python adds to a query, in Markdown. Run it as the target python_benchmark.

Times are CPU time for each curve: the least of several runs, which alternate with those of C++.
"""

import ctypes
import sys
import time
from pathlib import Path

import numpy as np

import fcl_curves as fc

COUNT, RUNS, RADIUS, MARGIN = 4000, 15, 0.1, 0.05
ROOM = Path(__file__).parents[2] / "examples/data/room.bt"

time_queries = ctypes.CDLL(sys.argv[1]).timeQueries
time_queries.restype = ctypes.c_double


def in_cpp(map_file, points, distance, with_making):
    answers = np.empty(len(points))
    numbers = ctypes.c_double(RADIUS), ctypes.c_double(MARGIN)
    seconds = time_queries(
        map_file, points.ctypes, len(points), *numbers, distance, with_making, answers.ctypes
    )
    return seconds, answers


def in_batch(world, points, distance, threads):
    start = time.process_time()
    if distance:
        answers = fc.closest_approach(points, world, radius=RADIUS, max_threads=threads).lower
    else:
        checks = fc.check_clearance(points, world, MARGIN, radius=RADIUS, max_threads=threads)
        answers = checks.clear
    return time.process_time() - start, answers


def one_by_one(world, curves, distance):
    start = time.process_time()
    if distance:
        answers = [fc.closest_approach(curve, world, radius=RADIUS).lower for curve in curves]
    else:
        answers = [
            fc.check_clearance(curve, world, MARGIN, radius=RADIUS).verdict is fc.Verdict.CLEAR
            for curve in curves
        ]
    return time.process_time() - start, answers


def print_row(name, map_file, world, points, distance):
    curves = [fc.Bezier(each) for each in points]
    ways = [
        lambda: in_cpp(map_file, points, distance, True),
        lambda: in_batch(world, points, distance, 1),
        lambda: in_batch(world, points, distance, 0),
        lambda: in_cpp(map_file, points, distance, False),
        lambda: one_by_one(world, curves, distance),
    ]
    runs = [[way() for way in ways] for _ in range(RUNS)]
    assert all(np.allclose(answers, runs[0][0][1], atol=1e-6) for _, answers in runs[0])
    least = np.min([[seconds for seconds, _ in run] for run in runs], axis=0)
    made, serial, parallel, asked, single = 1e6 * least / len(points)
    print(
        f"| {name} | `{'closest_approach' if distance else 'check_clearance'}` | {made:.2f} µs "
        f"| {serial / made:.2f} | {parallel / made:.2f} | {single - asked:.1f} µs |"
    )


def main():
    random = np.random.default_rng(1)
    steps = random.normal(0, 0.3, (COUNT, 6, 3)).cumsum(axis=1)
    near_box = random.uniform(-2, 2, (COUNT, 1, 3)) + steps
    in_room = random.uniform((0.5, 0.5, 0.5), (6.5, 4, 2), (COUNT, 1, 3)) + steps
    print("| Obstacle | Query | C++ | Batch, one thread | Batch, all cores | A single call adds |")
    print("|---|---|---|---|---|---|")
    for distance in (False, True):
        print_row("A box", None, fc.World(fc.Box([1, 1, 1])), near_box, distance)
        print_row("`room.bt`", bytes(ROOM), fc.World(fc.read_map(ROOM)), in_room, distance)


if __name__ == "__main__":
    main()
