format_version: 1
title: Jelly catch
source: Figure 10
description: >-
  A heavy ball falls on a thin, light sheet. The distances are those of each surface vertex from its
  place under PN, over all frames.

scene: jelly
grid:
  solver: [pn, pdn, ppn]

data:
  distances: {reference: pn, frames: all}
  bodies: {where: ppn}
view: {azimuth: -65, elevation: 12, glass: [sheet]}
snapshots:
  pn: {caption: Largest strain under PN, where: pn, time: strain}
  pdn: {caption: Largest strain under PDN, where: pdn, time: strain}
  ppn: {caption: Largest strain under PPN, where: ppn, time: strain}
figure: jelly
shortened:
  quick: The run ends after 0.5 s of the paper's 10 s.
  medium: The run ends after 1 s of the paper's 10 s.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 1.0, paper: 12000}

statements: jelly
claims:
  mean-distance:
    headline: The three solvers give the same motion, to a third of a millimetre
    text: Area-weighted distance from PN's surface in m, mean of PDN and PPN
    measure: mean(distances.weighted_distance[])
    direction: [-inf, 0.005] # 1% of the sheet
    band: [0.00034 / 1.5, 0.00034 * 1.5]
  max-distance:
    text: Largest distance from PN's surface, in m
    measure: max(distances.max_distance[])
    direction: [-inf, 0.025] # 5% of the sheet
    band: [0.00636 / 1.5, 0.00636 * 1.5]
  speed-up-pn:
    text: PPN's speed-up over PN
    measure: seconds[pn] / seconds[ppn]
    band: ratio
  speed-up-pdn:
    text: PPN's speed-up over PDN
    measure: seconds[pdn] / seconds[ppn]
    band: ratio
