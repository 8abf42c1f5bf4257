# The paper gives the diameter, material, time step, duration and 3k DOF. The speed, the friction,
# the contact stiffness and the mesh are ours.
format_version: 1
description: A very soft ball rolls along a floor

parameters:
  n: {default: 4, type: integer, min: 2, about: cells across the ball}
  speed: {default: 1, about: "at the start, m/s"}
  duration: 4
  contact_stiffness: 1e6
  step_filter: intersection

scales:
  medium: {n: 7, duration: 12}
  paper: {n: 7, duration: 12}

contact_distance: 1e-3

bodies:
  - name: ball
    ball: {radius: 0.075, cells: [n, n, 2 * ceil(n / 2)]}
    transform: {translate: [0, 0, 0.077]}
    velocity: [speed, 0, 0]
    young: 1e3
    poisson: 0.49
  - name: floor
    floor: {reach: 1 + abs(speed) * duration}

contact:
  - {between: [ball, floor], friction: 0.5}
