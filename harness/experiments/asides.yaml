format_version: 1
title: PDN's countdown and warm starts
source: Sections 4.1 and 5.1
description: >-
  Two choices that the paper reports in passing, on Press: how many solves PDN projects in full
  after a failure, and whether a retry of PCG starts from the failed solve's last iterate.

scene: press
set:
  published_script: 1
  n: {quick: 2, medium: 5, paper: 12}
grid:
  - choice: {countdown: {}}
    solver: ["pdn:countdown=1", "pdn:countdown=2", "pdn:countdown=4", "pdn:countdown=8"]
  - choice: {warm start: {}}
    solver: [ppn, "ppn:warm_start=true"]

seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 1.8, paper: 100}

statements: asides
claims:
  countdown:
    text: PDN's runtime with a countdown of 4 over that with the best one
    where: choice=countdown
    measure: seconds[pdn:countdown=4] / min(seconds[])
    direction: [0, 1.1]
    band: [1, 1.05]
  warm-start:
    text: PPN's runtime with warm starts over that without
    measure: seconds[ppn:warm_start=true] / seconds[ppn]
    band: more
