# The paper's headline scene. Size, material, time step and duration are from its Table 1; the rest
# is as its authors published the scene with their simulator, STARK. Only the smaller n are ours.
format_version: 1
description: Four soft boxes are squeezed and rolled under a spinning press

parameters:
  n: {default: 2, type: integer, min: 1, about: cells along a box's edge}
  duration: 5
  contact_stiffness: 2e8
  step_filter: intersection

scales:
  medium: {n: 5}
  paper: {n: 12}

contact_distance: 1e-3

bodies:
  - name: box
    box: {size: 0.09, cells: n}
    copies: 4
    transform:
      translate: ["0.1125 * (mod(i, 2) - 0.5)", 0.1125 * (floor(i / 2) - 0.5), 0.09]
    young: 1e5
    poisson: 0.4
  - name: floor
    floor: {reach: 1}
  - name: container
    cylinder: {radius: 0.15, height: 0.5, slices: 64, stacks: 5}
    transform: {translate: [0, 0, 0.2485]}
    stiffness: 1e7 # a held rigid body, like the press
  - name: press
    cylinder: {radius: 0.15, height: 0.15, slices: 64}
    transform: {translate: [0, 0, 0.2115]}
    stiffness: 1e7
    motion:
      rotate_z: 180 * max(t - 2.5, 0)
      translate: [0, 0, "(0.12 - 0.2115) * min(max(t - 1, 0), 1)"]

contact:
  - {between: [box, floor], friction: 0.5}
  - {between: [box, press], friction: 0.5}
  - {between: [container, floor], ignore: true}
  - {between: [container, press], ignore: true}
