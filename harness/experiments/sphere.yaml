format_version: 1
title: Rolling sphere
source: Figure 3
description: >-
  A soft ball rolls along a floor under PPN at four Newton tolerances. The last Newton step of each
  time step is dropped, so a coarse tolerance loses energy and the ball stops early.

scene: sphere
grid:
  tolerance: [1e-1, 1e-2, 1e-3, 1e-4]
  solver: ppn

data:
  steps: {columns: [time, centroid_x, kinetic_energy]}
  bodies: {where: tolerance=1e-3}
view: {azimuth: -90, elevation: 45, spacing: [0, -0.22, 0]}
snapshots:
  final: {caption: Final states, time: last}
figure: sphere
shortened:
  quick: The run ends after 4 s of the paper's 12 s, while the ball still rolls.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 0.4, paper: 0.6}

statements: sphere
claims:
  coarse-loses-energy:
    text: Distance rolled at 1e-2 m/s over that at 1e-4 m/s
    measure: max(steps.centroid_x[tolerance=1e-2]) / max(steps.centroid_x[tolerance=1e-4])
    direction: [-inf, 0.95]
    band: [0.1, 0.9] # "outcome-altering"
  fine-agree:
    text: Gap between the balls at 1e-3 and 1e-4 m/s over that between 1e-2 and 1e-4 m/s
    measure: >-
      abs(max(steps.centroid_x[tolerance=1e-3]) - max(steps.centroid_x[tolerance=1e-4])) /
      abs(max(steps.centroid_x[tolerance=1e-2]) - max(steps.centroid_x[tolerance=1e-4]))
    direction: [-inf, 0.95]
    band: [0, 1/3]
