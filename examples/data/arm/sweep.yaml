# Every waypoint is clear, but the forearm passes through the rod between the second and the third.
joint_names: [pan, shoulder, elbow, wrist]
points:
  - positions: [-0.9, 0.8, 1.2, 0.6]
    time_from_start: {sec: 0, nanosec: 0}
  - positions: [-0.3, 0.8, 1.2, 0.6]
    time_from_start: {sec: 1, nanosec: 0}
  - positions: [0.3, 0.8, 1.2, 0.6]
    time_from_start: {sec: 2, nanosec: 0}
  - positions: [0.9, 0.8, 1.2, 0.6]
    time_from_start: {sec: 3, nanosec: 0}
