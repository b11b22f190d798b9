# A MoveIt MotionPlanRequest: from one side of the rod to the other.
start_state:
  joint_state:
    name: [pan, shoulder, elbow, wrist]
    position: [-0.9, 0.8, 1.2, 0.6]
goal_constraints:
  - joint_constraints:
      - {joint_name: pan, position: 0.9}
      - {joint_name: shoulder, position: 0.8}
      - {joint_name: elbow, position: 1.2}
      - {joint_name: wrist, position: 0.6}
