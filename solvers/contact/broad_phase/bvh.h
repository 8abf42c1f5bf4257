// A bounding volume hierarchy: a balanced tree of boxes that finds which of them overlap.
#ifndef PPN_BROAD_PHASE_BVH_H
#define PPN_BROAD_PHASE_BVH_H

#include "solvers/base/codec.h"
#include "solvers/base/parallel.h"
#include "solvers/contact/geometry/box.h"

// Sets of up to 64 kinds, which mean what the caller likes.
typedef struct Interest {
    uint64_t is, wants;
} Interest;

typedef struct Bvh {
    ARRAY(Box) boxes;          // the caller sizes and fills these
    ARRAY(Box) nodes;          // depth first; the shape follows from the count
    ARRAY(Interest) interests; // of each box, likewise; if empty, all want all
    ARRAY(uint64_t) kinds;     // under each node
    ARRAY(Vec3) centres;
    IndexArray order, places; // the boxes from left to right, and where each is in that
    int64_t wear;             // boxes that have moved since they were ordered
} Bvh;

// Fits the tree to its boxes, of which so many have moved. It is ordered anew only now and then: in
// between, neighbours stay close.
ppn_status bvh_refit(Bvh *bvh, size_t moved);
static inline ppn_status bvh_fit(Bvh *bvh) {
    return bvh_refit(bvh, bvh->boxes.count);
}

bool bvh_will_reorder(const Bvh *bvh); // in its next fit, unless no box moves
void bvh_free(Bvh *bvh);
// Saves or restores what decides the order of the visits. The tree must then be fitted.
ppn_status bvh_code(Codec *codec, Bvh *bvh, size_t box_count);

typedef ppn_status PairVisitor(void *context, int32_t a, int32_t b);

// Visits one of SLICES parts of the overlapping pairs in which a wants a kind of b, by ascending
// place of a and then of b. Each box also pairs with itself.
ppn_status bvh_visit(const Bvh *bvh, int slice, PairVisitor *visit, void *context);

// The points origin + s · direction with |s| ≤ reach.
typedef struct Probe {
    Vec3 origin, direction;
    double reach;
} Probe;

// Visits the boxes that the probe meets. The visitor may shorten it.
void bvh_probe(const Bvh *bvh, Probe *probe,
               void (*visit)(void *context, Probe *probe, int32_t box), void *context);

#endif
