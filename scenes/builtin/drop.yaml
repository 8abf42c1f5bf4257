# The paper gives the box's width, the 160 copies, the material, time step, duration and 566k DOF.
# The armadillos' size, places and turns, and the contact stiffness are ours. They fall from rest at
# every scale. A smaller one has two layers, and ends soon after the upper has landed on the lower.
format_version: 1
description: Soft armadillos fall into a box and onto each other
model: paper

parameters:
  mesh: {default: armadillo-coarse, type: mesh, about: "a solid with y up, or stand-in"}
  copies: {default: 2, type: integer, min: 1, about: armadillos}
  columns: {default: 1, type: integer, min: 1, about: "along a side of the box"}
  speed: {default: 0, about: "downwards at the start, m/s"}
  dt: 1/300
  duration: 0.25
  contact_stiffness: 1e6
  step_filter: guarded

scales:
  medium: {copies: 8, columns: 2, duration: 0.3}
  paper: {copies: 160, columns: 2, duration: 7.5}

derived:
  spacing: 0.165
  width: spacing * columns + 0.02
  wall_height: 0.2 + spacing * ceil(copies / columns^2)

bodies:
  - name: armadillo
    mesh: mesh
    refine: "mesh_is_file ? 0 : 1180" # gives the stand-in as many vertices as the armadillo
    copies: copies
    transform:
      - {rotate_x: 90, height: 0.11, center: [0, 0, 0]}
      - {rotate_x: 1.1 * i * 180 / pi, rotate_z: 2.399963 * i * 180 / pi}
      - translate:
          - spacing * (mod(i, columns) - (columns - 1) / 2)
          - spacing * (mod(floor(i / columns), columns) - (columns - 1) / 2)
          - 0.1 + spacing * floor(i / columns^2)
    velocity: [0, 0, -speed]
    young: 1e4
    poisson: 0.45
  - name: box
    kind: obstacle
    box: {size: [width, width, wall_height]}
    hollow: true
    transform: {base: [0, 0, 0]}
