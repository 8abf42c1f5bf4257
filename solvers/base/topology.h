// The boundary of a tetrahedral mesh, and the edges of a triangle mesh.
#ifndef PPN_BASE_TOPOLOGY_H
#define PPN_BASE_TOPOLOGY_H

#include "solvers/base/array.h"

// Three vertices a triangle: the mesh's own, or the faces of just one tetrahedron, facing outwards.
ppn_status topology_surface(IndexArray *triangles, const ppn_mesh *mesh);

// Side k of a triangle runs from its corner k to the next.
typedef struct Side {
    int32_t low, high; // vertices
    int32_t index;     // 3 · triangle + k
} Side;

typedef ARRAY(Side) SideArray;

// All sides, sorted so that those on one edge follow each other.
ppn_status topology_sides(SideArray *sides, const int32_t *triangles, int32_t triangle_count);

static inline bool same_edge(Side a, Side b) {
    return a.low == b.low && a.high == b.high;
}

// For qsort on records that start with three int32_t.
int compare_triples(const void *left, const void *right);
void sort_indices(int32_t *indices, int count);

#endif
