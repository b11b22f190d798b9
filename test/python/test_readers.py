"""Files and path messages."""

import os
import pickle
from types import SimpleNamespace as Message

import numpy as np
import pytest
from pytest import approx

import fcl_curves as fc


@pytest.mark.parametrize("as_path", [lambda path: path, str, os.fsencode])
def test_flight_in_a_map(data, as_path):
    [flight] = fc.read_trajectories(as_path(data / "flight.csv"))
    room = fc.read_map(as_path(data / "room.bt"))
    approach = fc.closest_approach(flight.curve, room, radius=0.15)
    assert approach.lower == approx(0.200927, abs=2e-6), "the README's figure"
    assert approach.witness.object.name.endswith("room.bt") and flight.parameter == "time"


def test_trajectory_options(tmp_path):
    file = tmp_path / "log.csv"
    file.write_text("0,0,-1\n3,4,-1\n")
    [read] = fc.read_trajectories(file, columns="x,y,z", speed=2, frame="ned")
    assert read.curve.domain == (0, 2.5) and read.curve.point(2.5) == approx([4, 3, 1])


def test_swarm_file(data):
    assert [each.id for each in fc.read_trajectories(data / "swarm.csv")] == ["1", "2", "3"]


def test_mesh_is_scaled_and_placed(tmp_path):
    file = tmp_path / "flat.obj"
    file.write_text("v 0 0 1\nv 1 0 1\nv 0 1 1\nf 1 2 3\n")
    mesh = fc.read_mesh(file, (1, 1, 2), position=[0, 0, 1])
    assert fc.closest_approach(fc.Bezier([[0, 0, 0]]), mesh).lower == approx(3, abs=1e-5)


def test_scene_names_its_objects(data):
    scene = fc.read_scene(data / "post.scene")
    approach = fc.closest_approach(fc.Bezier([[2, 2, 3]]), scene)
    assert approach.lower == approx(0.75, abs=1e-5) and approach.witness.object.name == "lamp"
    with pytest.raises(ValueError, match="another"):
        fc.World([scene, fc.read_scene(data / "post.scene")])


def test_read_error_has_the_file_and_the_line(tmp_path):
    file = tmp_path / "path.csv"
    file.write_text("t,x,y,z\n0,0,0,0\n1,oops,0,0\n")
    with pytest.raises(fc.ReadError) as caught:
        fc.read_trajectories(file)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.file, error.line) == (str(file), 3) and "oops" in error.cause


@pytest.mark.parametrize("read", [
    fc.read_map, fc.read_mesh, fc.read_scene, fc.read_trajectories, fc.read_urdf,
    fc.read_joint_trajectory,
])
def test_missing_file_is_a_read_error(tmp_path, read):
    with pytest.raises(fc.ReadError, match="nothing.stl"):
        read(tmp_path / "nothing.stl")


def test_path_message_is_read_by_its_fields():
    def stamped(second, x):
        header = Message(frame_id="map", stamp=Message(sec=np.int32(second), nanosec=0))
        position = Message(x=np.float32(x), y=1e-7, z=2)
        pose = Message(position=position, orientation=Message(x=0, y=0, z=0, w=1))
        return Message(header=header, pose=pose)

    poses = [stamped(1, 0), stamped(3, 0.5)]
    path = fc.from_ros(Message(header=poses[0].header, poses=poses))
    assert path.frame_id == "map"
    assert path.curve.point(path.curve.domain[1]) == approx([0.5, 1e-7, 2], abs=1e-15)
    with pytest.raises(fc.ReadError):
        fc.from_ros(Message(poses=[stamped(1, 0), stamped(3, np.nan)]))
