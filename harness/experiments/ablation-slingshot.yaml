format_version: 1
title: "α and β: armadillo slingshot"
source: Figure 5
description: >-
  PPN over a grid of its tightening factor α and its release factor β, with each linear solver. The
  paper's text names two corners and the default (0.5, 2); the values between them are ours.

scene: slingshot
grid:
  linear: [pcg, llt]
  alpha:
    quick: [0.01, 0.5, 0.9]
    medium: &alphas [0.01, 0.1, 0.25, 0.5, 0.75, 0.9]
    paper: *alphas
  beta:
    quick: [1, 2, inf]
    medium: &betas [1, 1.5, 2, 4, inf]
    paper: *betas
  solver: ppn

figure: ablation
shortened:
  quick: The pull is 5 times as fast as at full scale, and the swing lasts 1 s, not 10 s.
  medium: The pull takes 3 s, not 5 s, and the swing lasts 3 s, not 10 s.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 8, paper: 6000}

statements: ablation-slingshot
claims:
  aggressive-share:
    text: Share projected at (0.9, ∞), with the linear solver that projects more
    measure: max(projected_share[alpha=0.9, beta=inf])
    paper: 0.02
    band: share-under
  aggressive-slower:
    text: Runtime at (0.9, ∞) over that at the default, both linear solvers together
    measure: sum(seconds[alpha=0.9, beta=inf]) / sum(seconds[alpha=0.5, beta=2])
    band: more
  conservative-share:
    text: Share projected at (0.01, 1) over that at the default
    measure: mean(projected_share[alpha=0.01, beta=1]) / mean(projected_share[alpha=0.5, beta=2])
    direction: [1.05, inf]
    band: [1.5, 10] # "excessive"
  conservative-iterations:
    text: Iterations at (0.01, 1) over those at the default
    measure: sum(newton_iterations[alpha=0.01, beta=1]) / sum(newton_iterations[alpha=0.5, beta=2])
    band: more
  conservative-slower:
    text: Runtime at (0.01, 1) over that at the default, both linear solvers together
    measure: sum(seconds[alpha=0.01, beta=1]) / sum(seconds[alpha=0.5, beta=2])
    band: more
  default-best-pcg:
    text: Runtime at the default over the grid's best, with PCG
    where: linear=pcg
    <<: &near-best
      measure: seconds[alpha=0.5, beta=2] / min(seconds[])
      direction: [0, 1.25]
      band: [1, 1.1]
  default-best-llt:
    text: Runtime at the default over the grid's best, with LLT
    where: linear=llt
    <<: *near-best
  insensitive-pcg:
    text: Longest runtime off the grid's far edges over that at the default, with PCG
    where: linear=pcg
    <<: &matters-little
      measure: max(seconds[alpha!=0.01, alpha!=0.9, beta!=inf]) / seconds[alpha=0.5, beta=2]
      direction: [0, 1.5]
      band: [1, 1.25]
  insensitive-llt:
    text: Longest runtime off the grid's far edges over that at the default, with LLT
    where: linear=llt
    <<: *matters-little
