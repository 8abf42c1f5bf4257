format_version: 1
description: A twisted post beside a block that slides on the floor
parameters:
  duration: 0.2
  twist: {default: 1000, min: 0, about: degrees a second}
  n: {default: 1, type: integer, min: 1}
derived:
  side: 0.1
scales:
  medium: {n: 2}
bodies:
  - name: post
    box: {size: [side, side, 4 * side], cells: [n, n, 3 * n]}
    transform: {base: [0, 0, 0.05]}
    young: 1e5
    poisson: 0.45
    pins:
      - {where: z == z_min, stiffness: 1e7}
      - {where: z == z_max, stiffness: 1e7, motion: {rotate_z: twist * t}, release: 0.15}
  - name: block
    box: {size: side}
    kind: rigid
    transform: {base: [0.5, 0, 0.0009]}
    velocity: [0.5, 0, 0]
  - name: floor
    floor: {reach: 2}
contact:
  - {between: [block, floor], friction: 0.4}
