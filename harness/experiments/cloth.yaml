format_version: 1
title: Twisting cloth
source: Figure 12
description: The ends of a cloth tube turn against each other, on meshes of n × n vertices.

scene: cloth
grid:
  resolution:
    coarse: {n: {quick: 10, medium: 16, paper: 64}}
    middle: {n: {quick: 14, medium: 24, paper: 128}}
    fine: {n: {quick: 18, medium: 32, paper: 256}}
  solver: [pn, pdn, ppn]

data:
  bodies: {where: ppn}
view: {azimuth: -60, elevation: 15}
snapshots:
  coarse: {caption: Coarse mesh, where: "ppn, resolution=coarse"}
  middle: {caption: Middle mesh, where: "ppn, resolution=middle"}
  fine: {caption: Fine mesh, where: "ppn, resolution=fine"}
shortened:
  quick: The ends turn 4 times as fast as at full scale, and through 288° instead of 360°.
  medium: The ends turn twice as fast as at full scale, through the same 360°.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 3, paper: 1200}

statements: cloth
claims:
  iterations-pn:
    text: PPN's iterations over PN's, coarsest mesh
    measure: iterations_vs_pn[ppn, resolution=coarse]
    band: ratio
  iterations-pdn:
    text: PPN's iterations over PDN's, coarsest mesh
    where: resolution=coarse
    measure: newton_iterations[ppn] / newton_iterations[pdn]
    band: ratio
  fine-iterations:
    text: PPN's iterations over the better of the others', finest mesh
    where: resolution=fine
    measure: newton_iterations[ppn] / min(newton_iterations[solver!=ppn])
    direction: [0.9, inf]
    band: [0.95, 1.15]
  time-pn:
    text: PPN's runtime over PN's, coarsest mesh
    measure: seconds_vs_pn[ppn, resolution=coarse]
    band: ratio
  time-pdn:
    text: PPN's runtime over PDN's, coarsest mesh
    where: resolution=coarse
    measure: seconds[ppn] / seconds[pdn]
    band: ratio
  fine-time:
    text: PPN's runtime over the better of the others', finest mesh
    where: resolution=fine
    measure: seconds[ppn] / min(seconds[solver!=ppn])
    band: ratio
