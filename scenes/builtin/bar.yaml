# Not from the paper: a small, smooth scene for checking the physics. Every value is ours.
format_version: 1
description: A bar is twisted and stretched by one end, then let go
model: paper

parameters:
  n: {default: 4, type: integer, min: 1, about: cells across the bar}
  young: {default: 1e5, above: 0, about: "Young's modulus, Pa"}
  poisson: {default: 0.4, above: -1, below: 0.5, about: "Poisson's ratio"}
  speed: {default: 180, about: "of the twist, degrees a second"}
  release: {default: 1.5, min: 0, about: "when the end is let go, s"}
  pin_stiffness: {default: 1e7, above: 0, about: "N/m a vertex"}
  duration: 3

scales:
  medium: {n: 6}
  paper: {n: 12}

bodies:
  - name: bar
    box: {size: [0.4, 0.1, 0.1], cells: [4 * n, n, n]}
    young: young
    poisson: poisson
    pins:
      - where: x == x_min
        stiffness: pin_stiffness
      - where: x == x_max
        stiffness: pin_stiffness
        motion: {rotate_x: speed * t, translate: [0.1 * t, 0, 0]}
        release: release

contact: false
