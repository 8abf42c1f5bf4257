# The paper gives the overall length, Poisson's ratio, the ranges of stiffness (1e6 to 1e10) and
# density (10 to 1e4), the time step, duration and 87k DOF. The rods' radii, the speed and the
# stiffness of pins and contact are ours. A smaller scale turns faster, and `quick` less far.
#
# The pins' stiffness follows the harder rod, which they must hold. That of contact follows the
# softer rod, which limits the force between the two. Two hard rods are then like two soft, very
# light ones: all forces but inertia are scaled alike.
format_version: 1
description: Two U-shaped rods, hooked into each other, are twisted by their ends
model: paper

parameters:
  n: {default: 1, type: integer, min: 1, about: cells across a rod}
  young_a: {default: 1e6, above: 0, about: "Young's modulus of the first rod, Pa"}
  young_b: {default: 1e6, above: 0, about: "and of the second"}
  density_a: {default: 1000, above: 0, about: "density of the first rod, kg/m³"}
  density_b: {default: 1000, above: 0, about: "and of the second"}
  speed: {default: 240, about: "of each end, degrees a second"}
  pin_stiffness: {default: "10 * max(young_a, young_b, 1e6)", above: 0, about: "N/m a vertex"}
  duration: 1
  contact_stiffness: 200 * max(min(young_a, young_b), 1e6)
  step_filter: guarded

scales:
  medium: {n: 2, speed: 180, duration: 2}
  paper: {n: 7, speed: 30, duration: 12}

gravity: [0, 0, 0]

bodies:
  - name: rod_a
    rod: &rod
      radius: 0.05
      length: 2 * 0.875 + pi * 0.125
      bend_radius: 0.125
      bend_degrees: 180
      cells: [n, 18 * n, n]
    transform: {translate: [-0.05, 0, 0]}
    young: young_a
    poisson: 0.49
    density: density_a
    pins:
      - where: x < x_min + 1e-9
        stiffness: pin_stiffness
        motion: {rotate_x: speed * t}
  - name: rod_b
    rod: *rod
    transform: {rotate_z: 180, rotate_x: 90, translate: [0.05, 0, 0]}
    young: young_b
    poisson: 0.49
    density: density_b
    pins:
      - where: x > x_max - 1e-9
        stiffness: pin_stiffness
        motion: {rotate_x: -speed * t}
