# The paper gives the box's size, Young's modulus, the stretch and the tolerance (0.1% of the size).
# The meshes and the pins' stiffness are ours. The scene is one quasistatic solve.
format_version: 1
description: A box finds its shape after one face is moved far out, without inertia
model: paper

parameters:
  n: {default: 6, type: integer, min: 1, about: cells along an edge}
  young: {default: 1e8, above: 0, about: "Young's modulus, Pa"}
  poisson: {default: 0.49, above: -1, below: 0.5, about: "Poisson's ratio"}
  stretch: {default: 3, above: 0, about: final length over rest length}
  dt: 1
  duration: dt
  tolerance: 5e-4

scales:
  medium: {n: 14}
  paper: {n: 20}

quasistatic: true
gravity: [0, 0, 0]

bodies:
  - name: box
    box: {size: 0.5, cells: n}
    young: young
    poisson: poisson
    pins:
      - {where: x == x_min, stiffness: 1e10}
      - where: x == x_max
        stiffness: 1e10
        motion: {translate: [0.5 * (stretch - 1), 0, 0]}
        start_at_target: true

contact: false
