# The paper gives the sheet's width, Poisson's ratio, both densities, the time step, duration and
# 570k DOF. The sheet's thickness, the ball's size and height, both stiffnesses, the friction and
# the contact stiffness are ours.
format_version: 1
description: A heavy ball falls into a thin, light sheet that is held by its rim
model: paper

parameters:
  n: {default: 16, type: integer, min: 2, about: cells along the sheet}
  duration: 0.5
  contact_stiffness: 2e8
  step_filter: guarded

scales:
  medium: {n: 32, duration: 1}
  paper: {n: 162, duration: 10}

bodies:
  - name: sheet
    box: {size: [0.5, 0.5, 0.01], cells: [n, n, "max(round(n / 50), 1)"]}
    density: 10
    young: 3e4
    poisson: 0.49
    pins:
      - where: x == x_min || x == x_max || y == y_min || y == y_max
        stiffness: 1e7
  - name: ball
    ball: {radius: 0.05, cells: "max(round(n / 12), 4)"}
    transform: {translate: [0.01, 0.005, 0.2]}
    density: 1e4
    young: 1e6
    poisson: 0.49

contact:
  - {between: [sheet, ball], friction: 0.5}
