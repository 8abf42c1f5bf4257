format_version: 1
title: Runtime breakdown of Press
source: Figure 6
description: >-
  Where the time goes, with each linear solver and each eigensolver. `carry=true` is PPN as the
  authors' public code runs it. The lapack back end is the nearest to the paper's.

scene: press
set:
  n: {quick: 2, medium: 5, paper: 12}
  linear: pcg
  eigen: batched
grid:
  - {linear: pcg, solver: [pn, pdn, ppn, "ppn:carry=true"]}
  - {linear: llt, solver: [pn, pdn, ppn]}
  - {eigen: [lapack, analytic], solver: [pn, pdn, ppn]}

cpu_minutes: {medium: 20, paper: 650}

statements: breakdown
claims:
  share:
    text: Share that PPN projects, with PCG
    where: &pcg linear=pcg, eigen=batched
    measure: projected_share[ppn]
    band: share
  pdn-share:
    text: Share that PDN projects, with PCG
    where: *pcg
    measure: projected_share[pdn]
    band: share
  iterations:
    text: PPN's iterations over PN's, with PCG
    where: *pcg
    measure: iterations_vs_pn[ppn]
    band: ratio
  iterations-llt:
    text: PPN's iterations over PN's, with LLT
    measure: iterations_vs_pn[ppn, linear=llt]
    band: ratio
  speed-up-pn:
    text: PPN's speed-up over PN, with PCG
    where: &lapack linear=pcg, eigen=lapack
    measure: seconds[pn] / seconds[ppn]
    band: ratio
  speed-up-pdn:
    text: PPN's speed-up over PDN, with PCG
    where: *lapack
    measure: seconds[pdn] / seconds[ppn]
    band: ratio
  time-llt:
    text: PPN's runtime over PN's, with LLT
    measure: seconds_vs_pn[ppn, linear=llt]
    band: ratio
