# The paper gives the drum's diameter, the density, time step, duration and over 1,000 bodies with
# 7k DOF. The bodies' shape and places, the drum's shape and speed, the friction and the contact
# stiffness are ours. The drum shrinks with the number of cubes.
format_version: 1
description: Rigid cubes tumble in a spinning eight-sided drum
model: paper

parameters:
  cubes: {default: 18, type: integer, min: 1, about: how many}
  speed: {default: 180, about: "of the drum, degrees a second"}
  dt: 1/300
  duration: 1
  contact_stiffness: 1e7
  step_filter: guarded

scales:
  medium: {cubes: 75, duration: 1.5}
  paper: {cubes: 1152, duration: 15}

derived:
  side: max(ceil(cbrt(1.25 * cubes)), 2) # cubes along x and z
  layers: ceil(cubes / side^2) # along the drum's axis

bodies:
  - name: cube
    kind: rigid
    box: {size: 0.02}
    copies: cubes
    transform:
      - translate:
          - 0.026 * (mod(i, side) - (side - 1) / 2)
          - 0.026 * (floor(i / side^2) - (layers - 1) / 2)
          - 0.026 * (mod(floor(i / side), side) - (side - 1) / 2)
      - {rotate_x: 2, rotate_y: 5, rotate_z: 2}
  - name: drum
    cylinder: {radius: 0.25 * side / 12, height: 0.25 * (layers + 1.6) / 9.6, slices: 8}
    transform: {rotate_x: 90}
    stiffness: 1e7
    motion: {rotate_y: speed * t}

contact:
  - {between: [cube, cube], friction: 0.3}
  - {between: [cube, drum], friction: 0.3}
