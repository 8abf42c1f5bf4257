format_version: 1
title: The residual heuristic
source: Figure 2
description: >-
  The most negative eigenvalue of the global Hessian while its elements are projected one by one, at
  the iteration of the teaser's histogram: largest residual first, and in four random orders.

scene: press
set:
  n: {quick: 2, medium: 5, paper: 12}
grid:
  solver: ppn

data:
  ordering: {step: 125, iteration: 4}
figure: heuristic
cpu_minutes: {medium: 0.5, paper: 25}

statements: heuristic
claims:
  residual-order:
    text: Share to project in residual order until the Hessian is definite
    measure: mean(ordering.share_needed[order=residual])
    direction: [-inf, 0.5]
    band: [0, 1.5 * 0.174] # what PPN projects in the paper's iteration, with a share's margin
  random-order:
    text: The same in random order, on average
    measure: mean(ordering.share_needed[order=random])
    direction: [0.5, inf]
    band: [0.85, 1]
