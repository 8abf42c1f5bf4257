format_version: 1
title: Tumbler
source: Figure 14
description: >-
  Rigid cubes tumble in a spinning drum. As in the paper, the times leave out collision detection.

scene: tumbler
grid:
  solver: [pn, pdn, ppn]

data:
  bodies: {where: ppn}
view: {azimuth: -78, elevation: 10, glass: [drum]}
snapshots:
  tumbling: {caption: Under way, where: ppn, time: {quick: 0.8, medium: 1.2, paper: 7.5}}
summaries:
  without-collide: # the figure's intervals
    rows: {pn: {where: pn}, pdn: {where: pdn}, ppn: {where: ppn}}
    columns:
      seconds: seconds[] - seconds_collide[]
      seconds_over_pn: &over-pn (seconds[] - seconds_collide[]) / (seconds[pn] - seconds_collide[pn])
figure: tumbler
shortened:
  quick: 18 cubes, not over 1,000, in a smaller drum that makes half a turn, in 1 s of 15 s.
  medium: 75 cubes, not over 1,000, in a smaller drum that makes 3/4 of a turn, in 1.5 s of 15 s.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 1.1, paper: 560}

statements: tumbler
claims:
  iterations:
    text: PN's iterations over PPN's
    measure: newton_iterations[pn] / newton_iterations[ppn]
    band: ratio
  time-pn:
    text: PPN's runtime over PN's, without collision detection
    where: ppn
    measure: *over-pn
    band: ratio
  time-pdn:
    text: PPN's runtime over PDN's, without collision detection
    measure: (seconds[ppn] - seconds_collide[ppn]) / (seconds[pdn] - seconds_collide[pdn])
    band: ratio
