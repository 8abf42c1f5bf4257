format_version: 1
title: Armadillo slingshot
source: Figure 11
description: >-
  An armadillo, held by its hands and feet, is pulled by the back and let go. There is no contact.
  The claims are judged under the default eigensolver, batched.

scene: slingshot
grid:
  eigen: [batched, lapack, analytic]
  solver: [pn, pdn, ppn]

data:
  bodies: {where: &shown "ppn, eigen=batched"}
view: {azimuth: -15, elevation: 12}
snapshots:
  pull: {caption: Pull, where: *shown, time: strain}
  release: {caption: Release, where: *shown, time: {quick: 1.2, medium: 3.2, paper: 5.2}}
shortened:
  quick: The pull is 5 times as fast as at full scale, and the swing lasts 1 s, not 10 s.
  medium: The pull takes 3 s, not 5 s, and the swing lasts 3 s, not 10 s.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 4, paper: 700}

statements: slingshot
claims:
  share:
    text: Share that PPN projects
    measure: projected_share[ppn, eigen=batched]
    band: share
  pdn-share:
    text: Share that PDN projects
    measure: projected_share[pdn, eigen=batched]
    band: share
  iterations-pn:
    text: PPN's iterations over PN's
    measure: iterations_vs_pn[ppn, eigen=batched]
    band: ratio
  iterations-pdn:
    text: PPN's iterations over PDN's
    where: eigen=batched
    measure: newton_iterations[ppn] / newton_iterations[pdn]
    band: ratio
  speed-up-pn:
    headline: PPN is 2.5 times as fast as PN on the slingshot
    text: PPN's speed-up over PN
    where: eigen=batched
    measure: seconds[pn] / seconds[ppn]
    band: ratio
  speed-up-pdn:
    text: PPN's speed-up over PDN
    where: eigen=batched
    measure: seconds[pdn] / seconds[ppn]
    band: ratio
