# The paper gives the height, material, time step, duration and 71k DOF. Where the armadillo is
# held, and how far and how long it is pulled, are ours. The paper's mesh is not public, so its size
# is reached by refining one that is.
format_version: 1
description: An armadillo held by hands and feet is pulled by the back and let go
model: paper

parameters:
  mesh: {default: armadillo-coarse, type: mesh, about: "a solid with y up, or stand-in"}
  vertices: {default: 0, type: integer, min: 0, max: 2e7, about: refines the mesh to so many}
  release: {default: 1, above: 0, about: "when the back is let go, s"}
  duration: 2

scales:
  medium: {vertices: "mesh_is_file ? 0 : 2000", release: 3, duration: 6}
  paper: {mesh: armadillo-fine, vertices: "mesh_is_file ? 0 : 23700", release: 5, duration: 15}

bodies:
  - name: armadillo
    mesh: mesh
    refine: vertices
    transform: {rotate_x: 90, height: 1, base: [0, 0, 0]}
    young: 1e5
    poisson: 0.4
    pins:
      - where: z < 0.04 || (abs(x) > 0.33 && z > 0.5)
        stiffness: 1e7
      - where: x^2 + (y + 0.22)^2 + (z - 0.6)^2 < 0.1^2
        stiffness: 1e7
        motion: {translate: [0, -1.5 * t / release, 0]}
        release: release

contact: false
