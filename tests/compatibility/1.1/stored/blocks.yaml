scene: block
set: {n: 1, duration: 0.05}
grid:
  solver: [ppn]
