format_version: 1
title: Armadillo drop
source: Figure 13
description: Soft armadillos fall into a rigid box, at a time step of 1/300 s.

scene: drop
grid:
  solver: [pn, pdn, ppn]

data:
  bodies: {where: ppn}
view: {azimuth: -65, elevation: 20, glass: [box]}
snapshots:
  initial: {caption: Initial state, where: ppn, time: first}
  final: {caption: Final state, where: ppn}
shortened:
  quick: 2 armadillos fall, not 160, and the run ends just after they land, at 0.25 s of 7.5 s.
  medium: 8 armadillos fall, not 160, and the run ends just after they land, at 0.3 s of 7.5 s.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 5, paper: 9400}

statements: drop
claims:
  share:
    text: Share that PPN projects
    measure: projected_share[ppn]
    band: share
  time-pn:
    text: PPN's runtime over PN's
    measure: seconds_vs_pn[ppn]
    band: ratio
  time-pdn:
    text: PPN's runtime over PDN's
    measure: seconds[ppn] / seconds[pdn]
    band: ratio
