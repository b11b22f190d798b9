# A MoveIt PlanningScene: a table, a thin rod that stands on it, and a shelf overhead.
name: desk
allowed_collision_matrix:
  entry_names: [base, table]
  entry_values:
    - [false, true]
    - [true, false]
world:
  collision_objects:
    - id: table
      primitives: [{type: box, dimensions: [1.8, 1.8, 0.04]}]
      primitive_poses: [{position: [0, 0, -0.02], orientation: [0, 0, 0, 1]}]
    - id: rod
      primitives: [{type: cylinder, dimensions: [0.6, 0.002]}]
      primitive_poses: [{position: [0.45, 0, 0.3], orientation: [0, 0, 0, 1]}]
    - id: shelf
      primitives: [{type: box, dimensions: [0.7, 1.2, 0.02]}]
      primitive_poses: [{position: [0.45, 0, 0.61], orientation: [0, 0, 0, 1]}]
