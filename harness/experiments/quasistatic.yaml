format_version: 1
title: Quasistatic extrusion
source: Figure 8
description: >-
  One face of a box starts two box lengths from its place, and a single solve without inertia finds
  the rest. The resolutions and Poisson ratios are ours.

scene: extrusion
grid:
  resolution:
    coarse: {n: {quick: 4, medium: 6, paper: 8}}
    middle: {n: {quick: 6, medium: 11, paper: 14}}
    fine: {n: {quick: 9, medium: 16, paper: 20}}
  poisson: [0.4, 0.49, 0.499]
  filter: [clamp, mirror]
  solver: [pn, pdn, ppn]

data:
  distances: {reference: filter=mirror, frames: last}
  bodies: {where: &shown "pn, resolution=fine, poisson=0.49, filter=mirror"}
view: {azimuth: -70, elevation: 18}
snapshots:
  initial: {caption: Initial state, where: *shown, time: first}
  mirror: {caption: Converged with mirroring, where: *shown}
  clamp:
    caption: Converged with clamping
    where: pn, resolution=fine, poisson=0.49, filter=clamp
figure: quasistatic
cpu_minutes: {medium: 3, paper: 12}

statements: quasistatic
claims:
  mirroring:
    text: PN's iterations with mirroring over those with clamping, total over the grid
    where: pn
    measure: sum(newton_iterations[filter=mirror]) / sum(newton_iterations[filter=clamp])
    direction: [-inf, 1]
    band: [0, 0.95]
  artefacts:
    text: Largest distance between PN's clamped and mirrored results, in m
    measure: max(distances.max_distance[pn])
    direction: [0.001, inf] # twice the tolerance
    band: [0.005, inf] # 1% of the box
  pdn-no-edge:
    text: PDN's iterations over PN's, total over the grid
    measure: sum(newton_iterations[pdn]) / sum(newton_iterations[pn])
    <<: &no-gain {direction: [0.9, inf], band: [0.95, inf]}
  ppn-no-edge:
    text: PPN's iterations over PN's, total over the grid
    measure: sum(newton_iterations[ppn]) / sum(newton_iterations[pn])
    <<: *no-gain
