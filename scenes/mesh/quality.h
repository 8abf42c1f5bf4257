// How large a mesh is, and how well shaped its cells are.
#ifndef PPN_MESH_QUALITY_H
#define PPN_MESH_QUALITY_H

#include "scenes/mesh/mesh.h"

typedef struct MeshQuality {
    double measure; // volume, or area
    double shortest_edge, longest_edge;
    // The mean ratio: 1 for a regular cell, 0 for a flat one.
    double worst_ratio, mean_ratio;
    Vec3 worst_centre;
} MeshQuality;

MeshQuality mesh_quality(const Mesh *mesh);

#endif
