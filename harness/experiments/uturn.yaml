format_version: 1
title: U-turn
source: Figure 9
description: >-
  Two hooked rods are twisted, with Young's moduli of 1e6 (soft) and 1e10 Pa (hard), then with
  densities of 10 (light) and 1e4 kg/m³ (heavy).

scene: uturn
set: {young_a: 1e6, young_b: 1e6, density_a: 1000, density_b: 1000}
grid:
  rods:
    soft-soft: {}
    hard-soft: {young_a: 1e10}
    hard-hard: {young_a: 1e10, young_b: 1e10}
    light-light: {density_a: 10, density_b: 10}
    heavy-light: {density_a: 1e4, density_b: 10}
    heavy-heavy: {density_a: 1e4, density_b: 1e4}
  solver: [pn, pdn, ppn]

data:
  distances: {where: ppn, reference: rods=soft-soft, frames: last}
  bodies: {where: ppn}
view: {azimuth: -90, elevation: 35}
snapshots:
  initial: {caption: Initial state, where: "ppn, rods=soft-soft", time: first}
  soft-soft: {caption: Two soft rods, where: "ppn, rods=soft-soft"}
  hard-soft: {caption: A hard and a soft rod, where: "ppn, rods=hard-soft"}
figure: uturn
shortened:
  quick: The ends turn 8 times as fast as at full scale, and through 240° instead of 360°.
  medium: The ends turn 6 times as fast as at full scale, through the same 360°.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 16, paper: 2400}

statements: uturn
claims:
  share:
    text: Share that PPN projects, mean over the variants
    measure: mean(projected_share[ppn])
    band: share
  pdn-share:
    text: Share that PDN projects, mean over the variants
    measure: mean(projected_share[pdn])
    band: share
  iterations-pn:
    text: PPN's iterations over PN's, total over the variants
    measure: sum(newton_iterations[ppn]) / sum(newton_iterations[pn])
    band: ratio
  iterations-pdn:
    text: PPN's iterations over PDN's
    measure: sum(newton_iterations[ppn]) / sum(newton_iterations[pdn])
    band: ratio
  same-shape:
    text: Largest mean distance of another variant from soft–soft's final shape, over hard–soft's
    measure: max(distances.mean_distance[rods!=hard-soft]) / distances.mean_distance[rods=hard-soft]
    direction: [-inf, 0.95]
    band: [0, 1/3]
  speed-up-pn:
    text: PPN's speed-up over PN, total over the variants
    measure: sum(seconds[pn]) / sum(seconds[ppn])
    band: ratio
  speed-up-pdn:
    text: PPN's speed-up over PDN
    measure: sum(seconds[pdn]) / sum(seconds[ppn])
    band: ratio
  always-fewest:
    text: Share of the variants in which PPN takes over 5% fewer iterations than both PN and PDN
    measure: newton_iterations[ppn] / min(newton_iterations[solver!=ppn])
    <<: &always {each: [rods], holds: [-inf, 0.95], band: consistently}
  always-fastest:
    text: Share of the variants in which PPN takes over 5% less time than both PN and PDN
    measure: seconds[ppn] / min(seconds[solver!=ppn])
    <<: *always
