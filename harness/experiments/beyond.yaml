format_version: 1
title: Beyond the paper
source: Not in the paper
description: >-
  Does PPN's lead over PN and PDN survive a better preconditioner? And what does each ingredient of
  `fast` bring? To see that, one at a time is put back to the paper's choice. Times include
  validation, and are relative to PPN's.

set:
  duration: {quick: 3}
grid:
  scene: [press, slingshot, cloth]
  solver:
    - pn
    - pdn
    - ppn
    - ppn:precision=double
    - pn:preconditioner=two-level
    - pdn:preconditioner=two-level
    - ppn:preconditioner=two-level
    - fast
    - fast:preconditioner=block-jacobi
    - fast:inexact=0
    - fast:predict=false
    - fast:local=false
    - ppn:preconditioner=two-level,inexact=0.05,predict=true,local=auto

sample: {medium: 1, paper: 0.1} # paired, since some differences are below the drift of a clock
figure: beyond
shortened:
  quick: The runs end after 3 s, and the slingshot and the cloth move faster than at full scale.
  medium: The slingshot and the cloth move faster than at full scale, and end sooner.
seeds: {medium: 3, paper: 3}
cpu_minutes: {medium: 15, paper: 200}

summaries:
  leads:
    rows:
      Press: {where: scene=press}
      Slingshot: {where: scene=slingshot}
      Cloth: {where: scene=cloth}
    columns:
      dofs: max(dofs[])
      fast_speed_up_with_validation: >-
        (seconds[ppn] + seconds_validate[ppn]) / (seconds[fast] + seconds_validate[fast])
      speed_up_over_pn: seconds[pn] / seconds[ppn]
      speed_up_over_pdn: seconds[pdn] / seconds[ppn]
      two_level_speed_up_over_pn: >-
        seconds[pn:preconditioner=two-level] / seconds[ppn:preconditioner=two-level]
      two_level_speed_up_over_pdn: >-
        seconds[pdn:preconditioner=two-level] / seconds[ppn:preconditioner=two-level]
