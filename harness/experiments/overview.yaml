format_version: 1
title: Overview
source: Table 1 and the overall raw table
description: >-
  The dynamic scenes side by side, against PDN as in the paper's overall table; how much of PPN's
  lead is left under each eigensolver; and the scenes as they were run here. The tumbler's times
  include collision detection here; the paper's leave it out.

summaries:
  main:
    rows:
      Press: {from: teaser, where: eigen=batched}
      U-turn: {from: uturn}
      Jelly catch: {from: jelly}
      Armadillo slingshot: {from: slingshot, where: eigen=batched}
      Twisting cloth: {from: cloth}
      Armadillo drop: {from: drop}
      Tumbler: {from: tumbler}
    columns:
      dofs: max(dofs[])
      avoided_percent: 100 * (1 - mean(projected_share[ppn]))
      fewer_iterations_percent: >-
        100 * (1 - sum(newton_iterations[ppn]) / sum(newton_iterations[pdn]))
      speed_up: &over-pdn sum(seconds[pdn]) / sum(seconds[ppn])
      speed_up_over_pn: &over-pn sum(seconds[pn]) / sum(seconds[ppn])
      speed_up_over_best: min(sum(seconds[pn]), sum(seconds[pdn])) / sum(seconds[ppn])
      projected_share: mean(projected_share[ppn])
      iterations_over_pn: sum(newton_iterations[ppn]) / sum(newton_iterations[pn])
  eigensolvers:
    rows:
      Press · lapack: {from: teaser, where: eigen=lapack}
      Press · batched: {from: teaser, where: eigen=batched}
      Press · analytic: {from: teaser, where: eigen=analytic}
      Slingshot · lapack: {from: slingshot, where: eigen=lapack}
      Slingshot · batched: {from: slingshot, where: eigen=batched}
      Slingshot · analytic: {from: slingshot, where: eigen=analytic}
    columns:
      dofs: max(dofs[])
      projecting_percent_of_pn: 100 * seconds_project[pn] / seconds[pn]
      speed_up_over_pn: *over-pn
      speed_up_over_pdn: *over-pdn
  scenes:
    rows:
      Rolling sphere: {from: sphere, where: tolerance=1e-3}
      Press: {from: teaser, where: "ppn, eigen=batched"}
      Quasistatic extrusion: {from: quasistatic, where: "pn, filter=mirror, poisson=0.49"}
      U-turn: {from: uturn, where: ppn}
      Jelly catch: {from: jelly, where: ppn}
      Armadillo slingshot: {from: slingshot, where: "ppn, eigen=batched"}
      Twisting cloth: {from: cloth, where: ppn}
      Armadillo drop: {from: drop, where: ppn}
      Tumbler: {from: tumbler, where: ppn}
    columns:
      dofs_min: min(dofs[])
      dofs_max: max(dofs[])
      dt: max(dt[])
      duration: max(duration[])
      largest_body: max(bodies.size[])
      young_min: min(bodies.young[])
      young_max: max(bodies.young[])
      poisson: max(bodies.poisson[])
      density_min: min(bodies.density[])
      density_max: max(bodies.density[])
figure: overview

statements: overview
claims:
  projections:
    headline: PPN projects about a tenth of the element Hessians or fewer, in every dynamic scene
    text: Share of the dynamic scenes in which PPN projects under 15%
    each: [row]
    measure: projected_share[]
    holds: [-inf, 0.1 * 1.5] # a tenth, with a share's margin
    band: consistently
  fastest:
    headline: PPN is the fastest solver in every dynamic scene
    text: Share of the dynamic scenes in which PPN is over 5% faster than both PN and PDN
    each: [row]
    measure: speed_up_over_best[]
    holds: [1.05, inf]
    band: consistently
  fewer-iterations:
    headline: PPN takes up to 50% fewer Newton iterations than PN
    text: PPN's iterations over PN's in the scene where it gains most, the tumbler aside
    measure: min(iterations_over_pn[row!=Tumbler])
    band: ratio
