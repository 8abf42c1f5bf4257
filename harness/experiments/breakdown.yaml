format_version: 1
title: Runtime breakdown of Press
source: Figure 6
description: >-
  Where the time goes, with each linear solver and each eigensolver. `carry=true` is PPN as the
  authors' public code runs it, and `fast` is ours. The claims are judged under the default
  eigensolver, batched.

scene: press
set:
  published_script: 1
  n: {quick: 2, medium: 5, paper: 12}
  linear: pcg
  eigen: batched
grid:
  - {linear: pcg, solver: [pn, pdn, ppn, "ppn:carry=true", fast]}
  - {linear: llt, solver: [pn, pdn, ppn]}
  - {eigen: [lapack, analytic], solver: [pn, pdn, ppn]}

seeds: {medium: 3, paper: 5}
cpu_minutes: {medium: 13, paper: 650}

statements: breakdown
claims:
  pdn-share:
    text: Share that PDN projects, with PCG
    where: &pcg linear=pcg, eigen=batched
    measure: projected_share[pdn]
    band: share
  iterations:
    headline: PPN takes 14% fewer Newton iterations than PN on Press
    text: PPN's iterations over PN's, with PCG
    where: *pcg
    measure: iterations_vs_pn[ppn]
    band: ratio
  iterations-llt:
    text: PPN's iterations over PN's, with LLT
    measure: iterations_vs_pn[ppn, linear=llt]
    band: ratio
  speed-up-pdn:
    headline: PPN is 1.5 times as fast as PDN on Press
    text: PPN's speed-up over PDN, with PCG
    where: *pcg
    measure: seconds[pdn] / seconds[ppn]
    band: ratio
  time-llt:
    text: PPN's runtime over PN's, with LLT
    measure: seconds_vs_pn[ppn, linear=llt]
    band: ratio
  time-llt-pdn:
    text: PPN's runtime over PDN's, with LLT
    where: linear=llt
    measure: seconds[ppn] / seconds[pdn]
    band: ratio
