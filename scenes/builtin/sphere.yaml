# The paper gives the diameter, material, time step, duration and 3k DOF. The speed, the friction,
# the contact stiffness and the mesh are ours, chosen so that the ball rolls for all 12 s at a
# tolerance of 1e-4. `quick` has a coarser mesh and ends early.
#
# The ball sags to half its height, and its wide, flat base rubs on the floor as it rolls. The less
# friction, the less that brakes it; 0.05 still has it rolling after a second.
format_version: 1
description: A very soft ball rolls along a floor
model: paper

parameters:
  n: {default: 4, type: integer, min: 2, about: cells across the ball}
  speed: {default: 1, about: "at the start, m/s"}
  friction: {default: 0.05, min: 0, about: between the ball and the floor}
  diagonal: {default: 1, type: integer, min: 0, max: 1, about: "0 leaves the mesh unturned"}
  duration: 4
  contact_stiffness: 1e6
  step_filter: guarded

scales:
  medium: {n: 7, duration: 12}
  paper: {n: 7, duration: 12}

bodies:
  - name: ball
    ball: {radius: 0.075, cells: [n, n, 2 * ceil(n / 2)]}
    # The mesh is a rounded cube, and a slow ball is caught on one of its six sides. It rolls more
    # evenly about the cube's diagonal, so that is turned onto the y axis.
    transform:
      rotate_z: diagonal * 45
      rotate_x: diagonal * atan(sqrt(1 / 2)) * 180 / pi
      translate: [0, 0, 0.077]
    velocity: [speed, 0, 0]
    young: 1e3
    poisson: 0.49
  - name: floor
    floor: {reach: 1 + abs(speed) * duration}

contact:
  - {between: [ball, floor], friction: friction}
