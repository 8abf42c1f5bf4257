format_version: 1
title: A post under a fast twist
scene: scene.yaml
set: {duration: {quick: 0.2, medium: 1}}
grid:
  # A variant's axis may have a name that a later release gives to a solver key.
  preconditioner:
    diagonal-blocks: {linear: pcg}
    none: {linear: llt}
  solver: [pn, "ppn:alpha=0.9"]
data:
  steps: {columns: [time, newton_iterations]}
  distances: {reference: pn}
view: {hide: [floor]}
snapshots:
  twisted: {caption: Twisted, where: "pn, preconditioner=none", time: strain}
summaries:
  totals:
    rows: {cg: {where: preconditioner=diagonal-blocks}, direct: {where: preconditioner=none}}
    columns: {iterations: "sum(newton_iterations[])"}
claims:
  fewer-iterations:
    text: PPN's iterations over PN's
    measure: sum(newton_iterations[solver!=pn]) / sum(newton_iterations[pn])
    direction: [0, 1]
    band: [0, 0.9]
