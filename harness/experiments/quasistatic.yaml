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
  initial: {caption: Initial state (fine mesh), where: *shown, time: first}
  mirror: {caption: PN with mirroring at ν = 0.49, where: *shown}
  clamp:
    caption: PN with clamping at ν = 0.49
    where: pn, resolution=fine, poisson=0.49, filter=clamp
figure: quasistatic
seeds: {medium: 5, paper: 5}
cpu_minutes: {medium: 3, paper: 12}

statements: quasistatic
claims:
  mirroring:
    text: Share of the meshes and materials on which mirroring saves PN over 5% of its iterations
    where: pn
    each: [resolution, poisson]
    measure: newton_iterations[filter=mirror] / newton_iterations[filter=clamp]
    holds: [-inf, 0.95]
    band: consistently
  artefacts:
    text: Share of the meshes and materials on which PN's clamped result is 5 mm off its mirrored one
    where: pn
    each: [resolution, poisson]
    measure: max(distances.max_distance[])
    holds: [0.005, inf] # 1% of the box
    band: consistently
  pdn-no-edge:
    text: Share of the cases in which PDN saves under 5% of PN's iterations
    where: pdn
    <<: &no-gain
      each: [resolution, poisson, filter]
      measure: iterations_vs_pn[]
      holds: [0.95, inf]
      band: consistently
  ppn-no-edge:
    text: Share of the cases in which PPN saves under 5% of PN's iterations
    where: ppn
    <<: *no-gain
