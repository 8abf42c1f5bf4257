// A balanced tree of bounding boxes that finds which of them overlap.
#ifndef PPN_CONTACT_TREE_H
#define PPN_CONTACT_TREE_H

#include "solvers/base/array.h"
#include "solvers/base/parallel.h"
#include "solvers/base/vec3.h"

typedef struct Box {
    Vec3 low, high;
} Box;

#define EMPTY_BOX ((Box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}})

static inline Box box_union(Box a, Box b) {
    return (Box){vec3_min(a.low, b.low), vec3_max(a.high, b.high)};
}

static inline Box box_with(Box box, Vec3 point) {
    return box_union(box, (Box){point, point});
}

static inline Box box_grown(Box box, double by) {
    return (Box){vec3_sub(box.low, (Vec3){by, by, by}), vec3_add(box.high, (Vec3){by, by, by})};
}

static inline bool box_overlap(const Box *a, const Box *b) {
    return (a->low.x <= b->high.x) & (b->low.x <= a->high.x) & (a->low.y <= b->high.y) &
           (b->low.y <= a->high.y) & (a->low.z <= b->high.z) & (b->low.z <= a->high.z);
}

typedef struct Tree {
    ARRAY(Box) boxes; // the caller sizes and fills these
    ARRAY(Box) nodes; // depth first; the shape follows from the count
    ARRAY(Vec3) centres;
    IndexArray order;
    int64_t fits;
} Tree;

// Fits the tree to its boxes. It is rebuilt only now and then: in between, neighbours stay close.
ppn_status tree_fit(Tree *tree);
void tree_free(Tree *tree);

typedef ppn_status PairVisitor(void *context, int32_t a, int32_t b);

// Visits one of SLICES parts of the overlapping pairs. Each box also pairs with itself.
ppn_status tree_visit(const Tree *tree, int slice, PairVisitor *visit, void *context);

#endif
