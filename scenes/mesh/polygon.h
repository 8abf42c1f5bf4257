// Splitting a face into triangles.
#ifndef PPN_MESH_POLYGON_H
#define PPN_MESH_POLYGON_H

#include "scenes/mesh/mesh.h"

enum { POLYGON_MAX_CONCAVE_CORNERS = 256 };

// Whether all corners lie on one line.
bool polygon_is_flat(const Mesh *mesh, const int32_t *corners, size_t count);

// Adds triangles that cover the face to the mesh, and uses up `corners`. Refuses a face without
// area, and one whose outline leaves no way to split it.
ppn_status polygon_triangulate(Mesh *mesh, int32_t *corners, size_t count, ppn_error *error);

#endif
