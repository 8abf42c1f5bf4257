format_version: 1
title: A pile under two solvers
scene: pile.yaml
set: {duration: 0.2}
grid: {solver: [pn, fast]}
seeds: 2
claims:
  fewer-projections:
    text: The projections of fast over PN's
    measure: projected_hessians[fast] / projected_hessians[pn]
    direction: [0, 1]
    band: [0, 0.5]
