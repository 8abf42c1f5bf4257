# Not from the paper: a small scene for checking contact and friction. Every value is ours.
format_version: 1
description: A block lands on a floor and slides to a stop
model: paper

parameters:
  n: {default: 3, type: integer, min: 1, about: cells along an edge}
  height: {default: 0.1, about: "of the block's centre, m"}
  speed: {default: 1, about: "along x, m/s"}
  friction: {default: 0.3, min: 0, about: between block and floor}
  young: {default: 1e5, above: 0, about: "Young's modulus, Pa"}
  poisson: {default: 0.4, above: -1, below: 0.5, about: "Poisson's ratio"}
  dt: 0.01
  duration: 1
  contact_stiffness: 1e8
  step_filter: guarded

scales:
  medium: {n: 6}
  paper: {n: 12}

bodies:
  - name: block
    box: {size: 0.1, cells: n}
    transform: {translate: [0, 0, height]}
    velocity: [speed, 0, 0]
    young: young
    poisson: poisson
  - name: floor
    floor: {reach: 10 + abs(speed) * duration}

contact:
  - {between: [block, floor], friction: friction}
