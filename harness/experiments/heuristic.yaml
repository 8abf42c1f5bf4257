format_version: 1
title: The residual heuristic
source: Figure 2
description: >-
  The most negative eigenvalue of the global Hessian while its elements are projected one by one, at
  the iteration of the teaser's histogram: largest residual first, and in four random orders.

scene: press
set:
  published_script: 1
  n: {quick: 2, medium: 5, paper: 12}
grid:
  solver: ppn

data:
  ordering: {step: 125, iteration: 4}
figure: heuristic
seeds: {quick: 3, medium: 5, paper: 5}
cpu_minutes: {medium: 0.2, paper: 25}

statements: heuristic
claims:
  residual-order:
    headline: The residual finds the few elements that need projecting
    text: Share to project in residual order until the Hessian is definite
    measure: mean(ordering.share_needed[order=residual])
    paper: 0.174 # what PPN projects in the paper's iteration, and so at least enough
    band: share-under
  random-order:
    text: Share to project in random order until the Hessian is definite, on average
    measure: mean(ordering.share_needed[order=random])
    direction: [0.5, inf]
    band: [0.85, 1]
