format_version: 1
title: Press
source: Figure 1
description: >-
  Four elastic boxes fall into a cylinder, a press squeezes them, then spins and makes them roll. In
  the pictures the cylinder is cut open, and the press is grey glass. The curves add up projections
  and runtime over the time steps. The histogram shows the global Hessian at one indefinite
  iteration of PPN's run: as assembled, with every element projected, and with those that PPN chose.

scene: press
set:
  published_script: 1
  n: {quick: 2, medium: 5, paper: 12}
grid:
  eigen: [batched, lapack, analytic]
  solver: [pn, pdn, ppn]

data:
  steps: {columns: [step, newton_iterations, hessians, projected_hessians, seconds]}
  spectrum: {where: "ppn, eigen=batched", step: 125, iteration: 4}
  bodies: {where: "ppn, eigen=batched"}
view: {azimuth: -70, elevation: 24, glass: [press], cutaway: [container]}
snapshots:
  drop: {caption: (a) Drop, where: "ppn, eigen=batched", time: 0.1}
  press: {caption: (b) Press, where: "ppn, eigen=batched", time: 2.2}
  spin: {caption: (c) Spin, where: "ppn, eigen=batched", time: 125/30}
figure: teaser
seeds: {medium: 3, paper: 5}
cpu_minutes: {medium: 11, paper: 360}

statements: teaser
claims:
  share:
    text: Share of the element Hessians that PPN projects
    measure: projected_share[ppn, eigen=batched]
    band: share
  time:
    headline: PPN runs Press in 65% of PN's time
    text: PPN's runtime over PN's
    measure: seconds_vs_pn[ppn, eigen=batched]
    band: ratio
  iteration-share:
    text: Share that PPN projects in the iteration shown
    measure: max(spectrum.iteration_share[])
    band: share
  definite:
    text: Share of the negative eigenvalues that PN and PPN leave in that iteration
    where: sign=negative
    measure: sum(spectrum.count[matrix!=unprojected]) / sum(spectrum.count[matrix=unprojected])
    direction: [-inf, 0.5]
    band: [0, 0]
