format_version: 1
title: Mirroring against clamping on Press
source: Section 5.2
description: Negative eigenvalues are mirrored instead of clamped, in a dynamic scene with contact.

scene: press
set:
  published_script: 1
  n: {quick: 2, medium: 5, paper: 12}
grid:
  filter: [clamp, mirror]
  solver: [pn, pdn, ppn]

seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 2, paper: 130}

statements: mirroring
claims:
  pn:
    text: PN's iterations with mirroring over those with clamping
    where: pn
    measure: &increase newton_iterations[filter=mirror] / newton_iterations[filter=clamp]
    band: ratio
  pdn:
    text: PDN's iterations with mirroring over those with clamping
    where: pdn
    measure: *increase
    band: ratio
  ppn:
    text: PPN's iterations with mirroring over those with clamping
    where: ppn
    measure: *increase
    band: ratio
