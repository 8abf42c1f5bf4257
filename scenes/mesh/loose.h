// Tetrahedra that each bring points of their own, as MFEM writes them for viewing.
#ifndef PPN_MESH_LOOSE_H
#define PPN_MESH_LOOSE_H

#include "scenes/mesh/mesh.h"

// If every connected part is a single tetrahedron, whole or cut evenly, joins the vertices that lie
// at one place but for round-off. Any other mesh stays: its parts may touch on purpose. Every
// vertex must be in use. Gives PPN_OK or PPN_OUT_OF_MEMORY.
ppn_status mesh_join_loose_tetrahedra(Mesh *mesh);

#endif
