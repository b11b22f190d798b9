"""Curves, bodies and robots, checked over their whole motion with proven bounds.

    world = fc.World([fc.Box([1, 1, 1]), fc.read_map("room.bt")])
    path = fc.Bezier([[-2, 0, 0], [0, 0, 2], [2, 0, 0]])
    fc.check_clearance(path, world, radius=0.2, margin=0.1).verdict == fc.Verdict.CLEAR

Only Verdict.CLEAR is a proof. Bad input raises ValueError, and a bad file ReadError.
"""

from ._bodies import RigidBody, RigidMotion, SweptBody
from ._candidates import Candidates
from ._core import (
    Bezier, BSpline, Curve, __version__, make_affine_image, make_chebyshev_series,
    make_circular_arc, make_clothoid, make_cubic_hermite_spline, make_cubic_spline,
    make_dubins_path, make_joined_curve, make_lagrange_interpolant, make_legendre_series,
    make_nurbs, make_piecewise_polynomial, make_planar_pythagorean_hodograph, make_polyline,
    make_pythagorean_hodograph, make_quintic_hermite_spline, make_reeds_shepp_path, make_sub_curve,
    make_trigonometric_curve,
)
from ._errors import ReadError
from ._formulas import make_formula_curve
from ._options import Options, UnknownSpace
from ._plot import Plot, plot
from ._queries import (
    DistanceGradient, RobotReport, all_violations, check_clearance, check_robot, closest_approach,
    closest_approach_by_link, distance_gradient, first_violation,
)
from ._readers import (
    RobotScene, Trajectory, from_ros, place_robot, read_joint_trajectory, read_map, read_mesh,
    read_scene, read_srdf, read_trajectories, read_urdf,
)
from ._results import (
    Approach, Approaches, Checks, Clearance, FirstViolation, Status, Stretch, Verdict, Violations,
    Witness,
)
from ._robots import (
    AllowedCollisions, Joint, JointPoint, JointTrajectory, JointType, Link, Mimic, Robot,
    RobotMotion,
)
from ._scipy import from_scipy
from ._shapes import (
    Box, Capsule, Cone, Convex, ConvexPolygon, Cylinder, Ellipsoid, Halfspace, Mesh, OccupancyGrid,
    OcTree, Plane, PointCloud, Shape, Sphere, Tube,
)
from ._vehicles import Encounter, SwarmReport, Vehicle, check_swarm
from ._world import Scene, World

__all__ = [
    "AllowedCollisions", "Approach", "Approaches", "BSpline", "Bezier", "Box", "Candidates",
    "Capsule", "Checks", "Clearance", "Cone", "Convex", "ConvexPolygon", "Curve", "Cylinder",
    "DistanceGradient", "Ellipsoid", "Encounter", "FirstViolation", "Halfspace", "Joint",
    "JointPoint", "JointTrajectory", "JointType", "Link", "Mesh", "Mimic", "OcTree",
    "OccupancyGrid", "Options", "Plane", "Plot", "PointCloud", "ReadError", "RigidBody",
    "RigidMotion", "Robot", "RobotMotion", "RobotReport", "RobotScene", "Scene", "Shape", "Sphere",
    "Status", "Stretch", "SwarmReport", "SweptBody", "Trajectory", "Tube", "UnknownSpace",
    "Vehicle", "Verdict", "Violations", "Witness", "World", "__version__", "all_violations",
    "check_clearance", "check_robot", "check_swarm", "closest_approach", "closest_approach_by_link",
    "distance_gradient", "first_violation", "from_ros", "from_scipy", "make_affine_image",
    "make_chebyshev_series", "make_circular_arc", "make_clothoid", "make_cubic_hermite_spline",
    "make_cubic_spline", "make_dubins_path", "make_formula_curve", "make_joined_curve",
    "make_lagrange_interpolant", "make_legendre_series", "make_nurbs", "make_piecewise_polynomial",
    "make_planar_pythagorean_hodograph", "make_polyline", "make_pythagorean_hodograph",
    "make_quintic_hermite_spline", "make_reeds_shepp_path", "make_sub_curve",
    "make_trigonometric_curve", "place_robot", "plot", "read_joint_trajectory", "read_map",
    "read_mesh", "read_scene", "read_srdf", "read_trajectories", "read_urdf",
]
