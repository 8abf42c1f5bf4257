format_version: 1
description: A plate presses a soft cube, beside a sliding block and a hanging cloth
parameters: {duration: 0.3}
bodies:
  - {name: cube, box: {size: 0.1, cells: 2}, transform: {base: [0, 0, 0.002]}}
  - name: plate
    kind: obstacle
    box: {size: [0.2, 0.2, 0.01]}
    transform: {base: [0, 0, 0.105]}
    motion: {translate: [0, 0, -0.1 * t]}
  - name: block
    kind: rigid
    box: {size: [0.1, 0.06, 0.04]}
    transform: {base: [0.5, 0, 0.002]}
    velocity: [0.5, 0, 0]
    spin: [0, 0, 90]
  - name: cloth
    sheet: {size: 0.2, cells: 2}
    transform: {translate: [-0.5, 0, 0.3]}
    pins: [{where: x == x_min}]
  - {name: floor, floor: {reach: 2}}
contact:
  - {between: [block, floor], friction: 0.2}
