# Not an experiment of the paper. make_results.sh gives each run its time limit.
format_version: 1
title: The starts of the four longest scenes
description: >-
  Each scene has the paper's size, and runs until a time limit. These parts of runs show what a time step costs, and
  judge no claim. With its quicker solves, fast gets further into contact than PPN.

grid:
  - start:
      uturn: {scene: uturn}
      jelly: {scene: jelly}
      cloth: {scene: cloth, n: {paper: 256}}
    solver: [ppn, fast]
  - start:
      drop: {scene: drop}
    solver: ppn

data:
  steps:
    columns: [step, time, newton_iterations, cg_iterations, seconds, seconds_validate, contacts, min_distance]
view: {azimuth: -65, elevation: 20, glass: [sheet, box]}
snapshots:
  uturn: {caption: U-turn, where: "fast, start=uturn"}
  jelly: {caption: Jelly, where: "fast, start=jelly"}
  drop: {caption: Drop, where: "ppn, start=drop"}
  cloth: {caption: Cloth, where: "fast, start=cloth"}
figure: starts.gp
