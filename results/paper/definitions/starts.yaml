# Not an experiment of the paper. make_results.sh gives each run its time limit.
format_version: 1
title: The starts of the four longest scenes
description: >-
  Each scene has the paper's size, and runs until a time limit. These runs show what a time step
  costs, and judge no claim. With its quicker solves, fast gets further into contact than PPN.

grid:
  - start:
      uturn: {scene: uturn}
      jelly: {scene: jelly}
      cloth: {scene: cloth, n: {paper: 256}}
    solver: [ppn, fast]
  - start:
      drop: {scene: drop}
    solver: ppn
  - start:
      hard-soft: {scene: uturn, young_a: 1e10}
      hard-hard: {scene: uturn, young_a: 1e10, young_b: 1e10}
    solver: fast

data:
  steps:
    columns: [step, newton_iterations, cg_iterations, seconds, seconds_validate, contacts]
figure: starts.gp
