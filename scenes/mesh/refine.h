// Refining a mesh without changing its shape.
#ifndef PPN_MESH_REFINE_H
#define PPN_MESH_REFINE_H

#include "scenes/mesh/mesh.h"

// Halves the longest edge, again and again, until the mesh has this many vertices.
ppn_status mesh_refine(Mesh *mesh, size_t vertex_count);

#endif
