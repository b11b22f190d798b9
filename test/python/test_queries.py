"""Obstacles, questions, batches and vehicles, against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial import ConvexHull
from scipy.spatial.transform import Rotation

import fcl_curves as fc

# Along x, three above the origin.
OVERHEAD = fc.Bezier([[-5, 0, 3], [5, 0, 3]])
BALL = fc.Sphere(1, position=(0, 0, 3), name="ball")
CORNERS = np.array([[x, y, z] for x in (-1, 1) for y in (-1, 1) for z in (-1, 1)])
CUBE = ConvexHull(CORNERS).simplices
X_TO_Z = Rotation.from_euler("y", 90, degrees=True)


@pytest.mark.parametrize("shape, distance", [
    (fc.Box([1, 2, 4]), 1),
    (fc.Box([1, 2, 4], rotation=X_TO_Z), 2.5),
    (fc.Box([1, 2, 4], rotation=2 * X_TO_Z.as_quat()), 2.5),
    (fc.Box([1, 2, 4], rotation=X_TO_Z.as_matrix(), position=[0, 0, 1]), 1.5),
    (fc.Sphere(1, position=[2, 0, 0]).moved([0, 0, 1], X_TO_Z), 3),
    (fc.Ellipsoid([1, 2, 0.5]), 2.5),
    (fc.Capsule(0.5, 2), 1.5),
    (fc.Cylinder(0.5, 2), 2),
    (fc.Cone(0.5, 3), 1.5),
    (fc.Plane([0, 0, 2], 10), 2),
    (fc.Halfspace([0, 0, 1], -1), 4),
    (fc.ConvexPolygon([[0, 4], [1, 5], [-1, 5]]), 5),
    (fc.Convex(CORNERS), 2),
    (fc.Mesh(CORNERS, CUBE), 2),
    (fc.Tube(fc.Bezier([[0, -1, 0], [0, 1, 0]]), 0.5), 2.5),
    (fc.PointCloud([[0, 0, 1], [np.nan, 0, 3]], 0.5), 1.5),
    (fc.PointCloud([[0, 0, 1], [1, 0, 0]], [0, 2]), 1),
    (fc.OccupancyGrid([[0, 0, 0], [0, 0, 100]], 0.5, position=[0, 2]), 2.5),
    (fc.OccupancyGrid([[False], [True]], 0.5, position=[0, 2]), 2.5),
], ids=repr)
def test_distance_to_each_shape(shape, distance):
    for world in (shape, fc.World([shape])):
        approach = fc.closest_approach(OVERHEAD, world, radius=0.25)
        assert approach.lower - 1e-12 <= distance - 0.25 <= approach.upper + 1e-12
        assert approach.upper - approach.lower <= 1e-6
        assert approach.status == fc.Status.DECIDED and approach.witness.object is shape


def test_witness_says_where():
    witness = fc.closest_approach(OVERHEAD, fc.Sphere(1, position=[1, 0, 0]), radius=0.5).witness
    assert witness.t == approx(0.6, abs=1e-3)
    assert witness.point == approx([1, 0, 2.5], abs=1e-2)
    assert witness.other_point == approx([1, 0, 1], abs=1e-2)
    assert witness.normal == approx([0, 0, -1], abs=1e-2)


def test_violations_of_a_margin():
    first = fc.first_violation(OVERHEAD, BALL, 0.5, radius=0.5)
    assert first.verdict == fc.Verdict.VIOLATION and 0.3 - 1e-5 < first.t <= 0.3
    [stretch] = fc.all_violations(OVERHEAD, BALL, 0.5, radius=0.5).stretches
    assert stretch.span == approx((0.3, 0.7), abs=1e-5) and stretch.witness.object is BALL
    assert fc.check_clearance(OVERHEAD, BALL, window=(0, 0.39)).verdict == fc.Verdict.CLEAR
    assert fc.check_clearance(OVERHEAD, BALL, window=(0, 0.41)).verdict == fc.Verdict.VIOLATION


def test_options_reach_the_search():
    point = fc.Bezier([[0, 0, 0.25]])
    solid, mesh = fc.Convex(CORNERS, CUBE), fc.Mesh(CORNERS, CUBE)
    assert fc.closest_approach(point, solid, signed_distance=True).lower == approx(-0.75, abs=1e-5)
    assert fc.check_clearance(point, mesh).verdict == fc.Verdict.CLEAR
    assert fc.check_clearance(point, mesh, solid_meshes=True).verdict == fc.Verdict.VIOLATION
    grid = fc.OccupancyGrid([[-1]], 1)
    assert fc.check_clearance(point, grid).verdict == fc.Verdict.CLEAR
    for word in ("occupied", fc.UnknownSpace.OCCUPIED):
        assert fc.check_clearance(point, grid, unknown_space=word).verdict == fc.Verdict.VIOLATION
    circle = fc.make_circular_arc([0, 0], 2, (0, 6))
    assert fc.closest_approach(circle, fc.Sphere(1), budget=10).status == fc.Status.UNDECIDED


def test_no_result_is_a_truth_value():
    clearance = fc.check_clearance(OVERHEAD, BALL)
    others = [ask(OVERHEAD, BALL) for ask in (fc.closest_approach, fc.all_violations)]
    for result in [clearance, *fc.Verdict, *others, fc.check_clearance([OVERHEAD], BALL)]:
        with pytest.raises(TypeError, match="Verdict.CLEAR"):
            bool(result)
    assert not any(verdict == value for verdict in fc.Verdict for value in (0, 1, 2))
    assert "Verdict.VIOLATION" in repr(clearance) and "name='ball'" in repr(clearance)


def test_world_changes():
    world = fc.World()
    assert fc.closest_approach(OVERHEAD, world).lower == np.inf
    world.add([BALL, BALL])
    before = fc.check_clearance([OVERHEAD], world)
    lower = BALL.moved([0, 0, -2])
    world.replace(BALL, lower)
    assert list(world) == [lower] and before[0].witness.object is BALL
    assert fc.closest_approach(OVERHEAD, world).lower == approx(1, abs=1e-5)
    world.remove(lower)
    assert len(world) == 0


def test_gradient_is_that_of_the_distance():
    points = np.array([[-2, 0.3, 0], [-1, 0.2, 2], [1, -0.4, 1.5], [2, 0, 0]])
    ball = fc.Sphere(0.5, position=[0.2, 0.1, 2.5])

    def distance(change):
        return fc.closest_approach(fc.Bezier(points + change), ball, tolerance=1e-11).lower

    steps = 1e-4 * np.eye(12).reshape(12, 4, 3)
    differences = [(distance(step) - distance(-step)) / 2e-4 for step in steps]
    gradient = fc.distance_gradient(fc.Bezier(points), ball, tolerance=1e-11).gradient
    assert gradient.ravel() == approx(differences, abs=1e-4)


def test_batch_of_segments_matches_the_closed_form():
    ends = np.random.default_rng(3).uniform(-3, 3, (500, 2, 3))
    start, chord = ends[:, 0], ends[:, 1] - ends[:, 0]
    t = np.clip(-(start * chord).sum(axis=1) / (chord * chord).sum(axis=1), 0, 1)
    exact = np.maximum(np.linalg.norm(start + t[:, None] * chord, axis=1) - 1.1, 0)
    approaches = fc.closest_approach(ends, fc.Sphere(1), radius=0.1)
    assert approaches.decided.all()
    assert (approaches.lower <= exact + 1e-14).all() and (exact <= approaches.upper + 1e-14).all()
    for ask in (fc.check_clearance, fc.first_violation, fc.all_violations):
        checks = ask(ends, fc.Sphere(1), 0.3, radius=0.1)
        assert checks.clear.tolist() == (exact > 0.3).tolist()
        assert [result.verdict for result in checks] == checks.verdicts
    assert len(fc.check_clearance(np.empty((0, 4, 3)), BALL)) == 0


@pytest.mark.parametrize("family, make", [
    ("bezier", fc.Bezier),
    ("bspline", lambda points: fc.BSpline(3, points, [0, 0, 0, 0, 0.5, 1, 1, 1, 1])),
    ("polyline", fc.make_polyline),
    ("cubic_spline", fc.make_cubic_spline),
])
def test_batch_gives_what_single_calls_give(family, make):
    points = np.random.default_rng(4).normal(size=(40, 5, 3))
    curves = [make(each) for each in points]
    single = [fc.closest_approach(curve, fc.World(BALL)) for curve in curves]
    assert list(fc.closest_approach(fc.Candidates(points, family), BALL)) == single
    assert fc.closest_approach(curves, BALL, max_threads=1)[-3:] == single[-3:]


def test_batch_names_its_first_bad_candidate():
    points = np.zeros((1000, 3, 3))
    points[[617, 900], 1, 1] = np.nan
    with pytest.raises(ValueError, match="candidate 617"):
        fc.check_clearance(points, BALL)


def test_vehicles_are_compared_at_equal_times():
    east = fc.Vehicle(fc.make_polyline([[-2, 0], [2, 0]], [0, 4]), radius=0.1)
    north = fc.make_polyline([[0, -2], [0, 2]], [0, 4])
    late = fc.Vehicle(north, radius=0.1, time_offset=1)
    assert fc.closest_approach(east, late).lower == approx(0.5**0.5 - 0.2, abs=1e-5)
    report = fc.check_swarm([late, east, fc.Vehicle(north, radius=0.1)], 0.1, window=(1.5, 4))
    assert report.verdict == fc.Verdict.VIOLATION
    assert [(pair.first, pair.second) for pair in report.violations] == [(1, 2)]
    above = fc.Vehicle(fc.make_polyline([[0, 0, 1]]))
    assert fc.closest_approach(east, above, downwash=2).lower == approx(0.4, abs=1e-5)


@pytest.mark.parametrize("call, cause", [
    (lambda: fc.Box([1, 1]), "3 lengths"),
    (lambda: fc.Box([1, -1, 1]), "Box"),
    (lambda: fc.Sphere(np.nan), "Sphere"),
    (lambda: fc.Sphere(1, position=[np.inf, 0, 0]), "finite"),
    (lambda: fc.Sphere(1, rotation=2 * np.eye(3)), "pose"),
    (lambda: fc.Sphere(1, rotation=[0, 0, 0, 0]), "zero length"),
    (lambda: fc.Plane([0, 0, 0], 1), "normal"),
    (lambda: fc.Mesh(CORNERS, [[0, 1, 8]]), "index"),
    (lambda: fc.Convex(CORNERS, [[0, 1, -1]]), "index"),
    (lambda: fc.OccupancyGrid([[0, 255]], 1), "per cent"),
    (lambda: fc.OccupancyGrid([[0, 1]], 1), "booleans"),
    (lambda: fc.World([BALL, "room.bt"]), "room.bt"),
    (lambda: fc.closest_approach(None, BALL), "None"),
    (lambda: fc.closest_approach(OVERHEAD, BALL, radius=-1), "radius"),
    (lambda: fc.closest_approach(OVERHEAD, BALL, window=(0, 2)), "window"),
    (lambda: fc.closest_approach(OVERHEAD, BALL, solid_meshes="no"), "True or False"),
    (lambda: fc.closest_approach(OVERHEAD, BALL, unknown_space="solid"), "occupied"),
    (lambda: fc.check_clearance(OVERHEAD, BALL, margin=np.nan), "margin"),
    (lambda: fc.check_clearance(np.zeros((4, 3)), BALL), "candidates by points"),
    (lambda: fc.check_clearance(fc.Vehicle(OVERHEAD), BALL), "Vehicle"),
    (lambda: fc.distance_gradient(fc.make_circular_arc([0, 0], 1, (0, 1)), BALL), "Bezier"),
])
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("keyword", ["raduis", "downwash", "self_margin"])
def test_keyword_that_would_do_nothing_is_refused(keyword):
    with pytest.raises(TypeError, match=keyword):
        fc.check_clearance(OVERHEAD, BALL, **{keyword: 1})
