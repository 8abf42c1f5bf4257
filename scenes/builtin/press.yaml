# The paper's headline scene. Size, material, time step and duration are from its Table 1; the rest
# is as its authors published the scene with their simulator, STARK. Only the smaller n are ours.
#
# The authors' script sets a step's target from the time at the step's start, and lowers the press
# only while that time is below 2 s. So the press runs one step late, and stops one step's way
# short: at z = 0.12305 for dt = 1/30. The script also starts a step at every time before 5.001 s,
# which makes 151. `published_script=1` does all this. With 0 the press is on time and reaches 0.12.
format_version: 1
description: Four soft boxes are squeezed and rolled under a spinning press
model: paper

parameters:
  n: {default: 2, type: integer, min: 1, about: cells along a box's edge}
  published_script: {default: 0, type: integer, min: 0, max: 1, about: "1 for the authors' timing"}
  duration: "published_script ? dt * ceil(5.001 / dt - 1e-9) : 5"
  contact_stiffness: 2e8
  step_filter: guarded

scales:
  medium: {n: 5}
  paper: {n: 12}

derived:
  lag: published_script * dt
  # The last time below 2 s at which a step starts. The 1e-9 absorbs the quotient's round-off.
  descent_end: "published_script ? dt * (ceil(2 / dt - 1e-9) - 1) : 2"

bodies:
  - name: box
    box: {size: 0.09, cells: n}
    copies: 4
    transform:
      translate: ["0.1125 * (mod(i, 2) - 0.5)", 0.1125 * (floor(i / 2) - 0.5), 0.09]
    young: 1e5
    poisson: 0.4
  - name: floor
    floor: {reach: 1}
  - name: container
    cylinder: {radius: 0.15, height: 0.5, slices: 64, stacks: 5}
    transform: {translate: [0, 0, 0.2485]}
    stiffness: 1e7 # a held rigid body, like the press
  - name: press
    cylinder: {radius: 0.15, height: 0.15, slices: 64}
    transform: {translate: [0, 0, 0.2115]}
    stiffness: 1e7
    motion:
      rotate_z: 180 * max(t - lag - 2.5, 0)
      translate: [0, 0, "(0.12 - 0.2115) * max(min(t - lag, descent_end) - 1, 0)"]

contact:
  - {between: [box, floor], friction: 0.5}
  - {between: [box, press], friction: 0.5}
  - {between: [container, floor], ignore: true}
  - {between: [container, press], ignore: true}
