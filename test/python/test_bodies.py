"""Bodies that turn, against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.spatial.transform import Rotation

import fcl_curves as fc

# Its front corners are 5 from its origin.
CART = fc.RigidBody.footprint([[4, 3], [-1, 3], [-1, -3], [4, -3]])
POST = fc.Sphere(0, position=[6, 0, 0])
HERE = fc.make_polyline([[0, 0], [0, 0]])


@pytest.mark.parametrize("motion, distance", [
    (fc.RigidMotion.still(), 2),
    (fc.RigidMotion.fixed(HERE, [0, 0, 1, 0]), 5),
    (fc.RigidMotion.along_path(fc.make_polyline([[-9, 0], [0, 0], [0, 9]])), 1),
    (fc.RigidMotion.with_yaws(HERE, [0, 1.5]), 1),
    (fc.RigidMotion.with_yaw_curve(HERE, fc.Bezier([[0, 0], [1.5, 0]])), 1),
    (fc.RigidMotion.with_quaternions(HERE, Rotation.from_rotvec([[0, 0, 0], [0, 0, 1.5]])), 1),
])
def test_each_rule_turns_the_body(motion, distance):
    swept = fc.SweptBody(CART, motion)
    assert fc.closest_approach(swept, POST).lower == approx(distance, abs=2e-6)
    assert fc.closest_approach([swept, swept], POST).lower == approx([distance] * 2, abs=2e-6)
    assert fc.plot(swept, POST).closest.witness.object is POST


def test_bodies_and_robots_meet_at_equal_times():
    def car(start, end):
        path = fc.make_polyline([start, end])
        return fc.SweptBody(fc.Box([4, 2, 1]), fc.RigidMotion.along_path(path))

    east, west = car([-9, 0], [9, 0]), car([9, 3], [-9, 3])
    assert fc.closest_approach(east, west).lower == approx(1, abs=2e-6)
    assert fc.check_swarm([fc.Vehicle(east), fc.Vehicle(west)], 1.1).verdict == fc.Verdict.VIOLATION
    robot = fc.RobotMotion(fc.Robot([fc.Link("base", shapes=[fc.Sphere(0.5)])]))
    approach = fc.closest_approach(robot.with_root(west.motion), east)
    assert approach.lower == approx(1.5, abs=2e-6) and approach.link == "base"


def test_files_give_grids_clouds_and_motions(tmp_path):
    (tmp_path / "map.pgm").write_text("P2 2 1 255 254 0\n")
    (tmp_path / "map.yaml").write_text(
        "image: map.pgm\nresolution: 1\norigin: [5, -0.5, 0]\nnegate: 0\n"
        "occupied_thresh: 0.65\nfree_thresh: 0.25\n"
    )
    (tmp_path / "cloud.ply").write_text(
        "ply\nformat ascii 1.0\nelement vertex 1\nproperty float x\nproperty float y\n"
        "property float z\nend_header\n6 0 0\n"
    )
    (tmp_path / "turn.csv").write_text("t,x,y,yaw\n0,0,0,0\n1,0,0,1.5\n")
    [trajectory] = fc.read_trajectories(tmp_path / "turn.csv")
    swept = fc.SweptBody(CART, trajectory.motion())
    grid = fc.read_map(tmp_path / "map.yaml")
    assert isinstance(grid, fc.OccupancyGrid)
    assert fc.closest_approach(swept, grid).lower == approx(1, abs=2e-6)
    cloud = fc.read_map(tmp_path / "cloud.ply", point_radius=0.25)
    assert fc.closest_approach(swept, cloud).lower == approx(0.75, abs=2e-6)
    assert swept.motion.pose(1)[1, 0] == approx(np.sin(1.5))


@pytest.mark.parametrize("call, cause", [
    (lambda: fc.RigidBody.footprint([[0, 0], [1, 1], [1, 0], [0, 1]]), "crosses"),
    (lambda: fc.RigidMotion.with_quaternions(HERE, np.zeros((2, 4))), "zero length"),
    (lambda: fc.RigidMotion.along_path(None), "null"),
    (lambda: fc.SweptBody(CART, HERE), "RigidMotion"),
    (lambda: fc.check_clearance(fc.SweptBody(CART, fc.RigidMotion.still()), POST, radius=1),
     "radius"),
])
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
