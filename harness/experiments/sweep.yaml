format_version: 1
title: Resolution, time step and tolerance
source: Figure 7
description: >-
  Press over meshes, time steps and tolerances, relative to PN. At 1 ms and 1e-2 m/s
  gravity adds less than the tolerance in a step, so nothing falls until the press arrives.

scene: press
set:
  published_script: 1
  duration: {quick: 3, medium: 3.2} # the press spins from 2.5 s
grid:
  resolution:
    coarse: {n: {quick: 1, medium: 2, paper: 4}}
    middle: {n: {quick: 2, medium: 3, paper: 8}}
    fine: {n: {quick: 3, medium: 4, paper: 16}}
  dt: {quick: [0.1, 0.01], medium: [0.1, 0.01, 0.001], paper: [0.1, 0.01, 0.001]}
  tolerance: [1e-2, 1e-3, 1e-4]
  solver: [pn, pdn, ppn]

figure: sweep
shortened:
  quick: The run ends after 3 s of 5 s, soon after the press starts to spin.
  medium: The run ends after 3.2 s of 5 s, soon after the press starts to spin.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 11, paper: 3900}

statements: sweep
claims:
  share:
    text: PPN's projections over PN's, mean over the grid
    measure: mean(projections_vs_pn[ppn])
    band: share
  largest-share:
    text: PPN's projections over PN's, largest over the grid
    measure: max(projections_vs_pn[ppn])
    band: share
  share-finer:
    text: Share of the cases in which PPN projects over 5% less on the finest mesh than the coarsest
    each: [dt, tolerance]
    measure: projections_vs_pn[resolution=fine] / projections_vs_pn[resolution=coarse]
    <<: &falls {where: ppn, holds: [-inf, 0.95], band: consistently}
  share-shorter:
    text: Share of the cases in which PPN projects over 5% less at shorter steps than at 100 ms
    each: [resolution, tolerance]
    measure: mean(projections_vs_pn[dt!=0.1]) / projections_vs_pn[dt=0.1]
    <<: *falls
  share-tighter:
    text: Share of the cases in which PPN projects over 5% less at 1e-4 m/s than at 1e-2 m/s
    each: [resolution, dt]
    measure: projections_vs_pn[tolerance=1e-4] / projections_vs_pn[tolerance=1e-2]
    <<: *falls
  always-fewer:
    text: Share of the cases below 100 ms in which PPN takes over 5% fewer iterations than PN
    measure: iterations_vs_pn[]
    <<: &always
      where: ppn, dt!=0.1
      each: [resolution, dt, tolerance]
      holds: [-inf, 0.95]
      band: consistently
  always-faster:
    text: Share of the cases below 100 ms in which PPN takes over 5% less time than PN
    measure: seconds_vs_pn[]
    <<: *always
  iterations:
    text: PPN's iterations over PN's, mean over the grid
    measure: mean(iterations_vs_pn[ppn])
    band: ratio
  iterations-slice:
    text: PPN's iterations over PN's, total at 10 ms and 1e-3 m/s
    where: &slice dt=0.01, tolerance=1e-3
    measure: sum(newton_iterations[ppn]) / sum(newton_iterations[pn])
    band: ratio
  pdn-iterations:
    text: PDN's iterations over PN's, mean over the grid
    measure: mean(iterations_vs_pn[pdn])
    band: ratio
  pdn-iterations-slice:
    text: PDN's iterations over PN's, total at 10 ms and 1e-3 m/s
    where: *slice
    measure: sum(newton_iterations[pdn]) / sum(newton_iterations[pn])
    band: ratio
  long-steps:
    text: Share of the cases in which PPN's iterations relative to PN's are over 5% higher at 100 ms
    where: ppn
    <<: &struggles
      each: [resolution, tolerance]
      measure: iterations_vs_pn[dt=0.1] / mean(iterations_vs_pn[dt!=0.1])
      holds: [1.05, inf]
      band: consistently
  pdn-long-steps:
    text: Share of the cases in which PDN's iterations relative to PN's are over 5% higher at 100 ms
    where: pdn
    <<: *struggles
  time:
    text: PPN's runtime over PN's, mean over the grid
    measure: mean(seconds_vs_pn[ppn])
    band: ratio
  speed-up-slice:
    text: PPN's speed-up over PN, total at 10 ms and 1e-3 m/s
    where: *slice
    measure: sum(seconds[pn]) / sum(seconds[ppn])
    band: ratio
  pdn-time-slice:
    text: PDN's runtime over PN's, total at 10 ms and 1e-3 m/s
    where: *slice
    measure: sum(seconds[pdn]) / sum(seconds[pn])
    band: ratio
