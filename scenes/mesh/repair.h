// Tidying a mesh. Each function gives PPN_OK or PPN_OUT_OF_MEMORY, and keeps the order of what
// stays.
#ifndef PPN_MESH_REPAIR_H
#define PPN_MESH_REPAIR_H

#include "scenes/mesh/mesh.h"

ppn_status mesh_drop_unused(Mesh *mesh);
ppn_status mesh_drop_repeated_cells(Mesh *mesh);
// Replaces tetrahedra by their outer faces.
ppn_status mesh_keep_surface(Mesh *mesh);
// Joins vertices that lie at exactly one place, as exporters leave them along seams.
ppn_status mesh_weld(Mesh *mesh);
// Turns triangles over until neighbours agree. Closed: every edge has exactly two triangles.
ppn_status mesh_unify_winding(bool *closed, Mesh *mesh);

#endif
