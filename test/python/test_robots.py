"""Robots that are built here or read, with trajectories as arrays and as messages."""

from types import SimpleNamespace as Message

import numpy as np
import pytest
from pytest import approx

import fcl_curves as fc

# A ball on an arm of length 1, which turns about z.
TURN = fc.Joint("turn", "continuous")
ROBOT = fc.Robot([
    fc.Link("base", shapes=[fc.Sphere(0.2)]),
    fc.Link("arm", "base", TURN, [fc.Sphere(0.1, position=[1, 0, 0])]),
])
SWING = fc.RobotMotion(ROBOT, fc.JointTrajectory.from_arrays(["turn"], [0, 3], [[0], [3]]))
POST = fc.Sphere(0.1, position=[0, 1, 0], name="post")


def test_swing_meets_the_post():
    contact = np.pi / 2 - 2 * np.arcsin(0.1)
    report = fc.check_robot(SWING, POST)
    assert report.verdict == fc.Verdict.VIOLATION and report.first.link == "arm"
    assert contact - 1e-4 < report.first.t <= contact and report.first.witness.object is POST
    [stretch] = fc.all_violations(SWING, POST).stretches
    assert stretch.span == approx((contact, np.pi - contact), abs=1e-2)
    by_link = fc.closest_approach_by_link(SWING, POST, self_collision=False)
    assert by_link["base"].lower == approx(0.7, abs=1e-5)
    assert SWING.link_point("arm", [1, 0, 0]).point(2) == approx([np.cos(2), np.sin(2), 0])
    assert SWING.link_pose("arm", 2)[1, 0] == approx(np.sin(2))
    assert SWING.state(2) == approx({"turn": 2})


def test_allowed_pairs_and_attached_objects():
    allowed = fc.AllowedCollisions([("arm", POST)])
    approach = fc.closest_approach(SWING, POST.moved([0, 0, 0]), allowed=allowed)
    assert approach.lower == 0, "only that very shape is allowed"
    assert fc.check_clearance(SWING, POST, allowed=allowed).verdict == fc.Verdict.CLEAR
    holding = fc.RobotMotion(ROBOT.with_attached("cup", "arm", fc.Sphere(0.3)), state={"turn": 0})
    contact = fc.check_clearance(holding, [])
    assert {contact.link, contact.other_link} == {"base", "cup"}
    allowed.allow("cup", "base")
    assert fc.check_clearance(holding, [], allowed=allowed).verdict == fc.Verdict.CLEAR


def test_links_come_back_as_they_were_given():
    again = fc.Robot(ROBOT.links)
    assert again.joint_names == ["turn"] and again.joint("turn").type == fc.JointType.CONTINUOUS
    assert again.link("arm").shapes[0].pose[0, 3] == 1


@pytest.mark.parametrize("duration", [
    lambda whole, part: Message(sec=whole, nanosec=part),
    lambda whole, part: {"secs": whole, "nsecs": part},
])
def test_message_is_read_by_its_fields(duration):
    points = [
        Message(positions=[0], velocities=[0], accelerations=[], time_from_start=duration(0, 0)),
        Message(positions=[1], velocities=(0,), time_from_start=duration(1, 500_000_000)),
    ]
    joints = Message(joint_names=["turn"], points=points)
    motion = fc.RobotMotion(ROBOT, Message(joint_trajectory=joints))
    assert motion.domain == (0, 1.5)
    assert motion.state(0.375)["turn"] == approx(3 / 16 - 2 / 64)
    with pytest.raises(ValueError, match="moves the base"):
        fc.RobotMotion(ROBOT, {"joint_trajectory": joints, "multi_dof_joint_trajectory": joints})


def test_arm_from_files_hits_the_rod(data):
    robot = fc.read_urdf(data / "arm/arm.urdf")
    scene = fc.read_scene(data / "arm/scene.yaml")
    placed = fc.place_robot(robot, fc.read_srdf(data / "arm/arm.srdf", robot), scene)
    motion = fc.RobotMotion(placed.robot, fc.read_joint_trajectory(data / "arm/sweep.yaml"))
    first = fc.first_violation(motion, placed.world, allowed=placed.allowed)
    assert 1 < first.t < 2 and (first.link, first.witness.object.name) == ("forearm", "rod")


def test_padding_is_applied_or_refused(tmp_path):
    (tmp_path / "scene.yaml").write_text(
        "link_padding: [{link_name: arm, padding: 0.25}]\n"
        "world: {collision_objects: [{id: ball, primitives: [{type: sphere, dimensions: [0.1]}],\n"
        "  primitive_poses: [{position: [0, 1.6, 0], orientation: [0, 0, 0, 1]}]}]}\n"
    )
    scene = fc.read_scene(tmp_path / "scene.yaml")
    for world in (scene, fc.World(scene), [fc.World(scene)]):
        with pytest.raises(ValueError, match="place_robot"):
            fc.check_clearance(SWING, world)
    placed = fc.place_robot(ROBOT, fc.AllowedCollisions(), scene)
    swing = fc.RobotMotion(placed.robot, fc.JointTrajectory(["turn"], [(0, [0]), (3, [3])]))
    assert fc.closest_approach(swing, placed.world).lower == approx(0.15, abs=1e-5)


@pytest.mark.parametrize("call, cause", [
    (lambda: fc.Robot([fc.Link("base"), fc.Link("arm", "hip", TURN)]), "hip"),
    (lambda: fc.RobotMotion(ROBOT), "turn"),
    (lambda: fc.RobotMotion(ROBOT, {"points": []}), "joint_names"),
    (lambda: fc.JointTrajectory.from_arrays(["turn"], [0, 1], [0, 1]), "shape"),
    (lambda: fc.check_clearance(SWING, POST, radius=0.1), "radius"),
    (lambda: SWING.link_pose("arm", 4), "domain"),
])
def test_bad_input_is_refused_with_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
