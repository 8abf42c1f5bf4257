#include "solvers/contact/broad_phase/comparer.h"

void comparers_start(Comparers *comparers, const Surface *surface, Motion motion, double reach,
                     ppn_simd simd) {
    for (Comparer *own = comparers->items; own < comparers->items + comparers->count; own++) {
        own->surface = surface;
        own->motion = motion;
        own->reach = reach;
        own->simd = simd;
        memset(own->held, -1, sizeof own->held);
    }
}

static const PatchPrisms *prisms_at(Comparer *comparer, int place, int32_t patch) {
    const Range triangles = comparer->surface->patches.items[patch].triangles;
    if (comparer->held[place] != patch)
        PICK_KERNEL(comparer->simd, prism_kernels)
            ->build(&comparer->prisms[place], comparer->surface->triangles.items + triangles.begin,
                    triangles.end - triangles.begin, comparer->motion.starts, comparer->motion.ends,
                    comparer->reach);
    comparer->held[place] = patch;
    return &comparer->prisms[place];
}

static void list_part(Comparer *out, const Triangle *const triangles[2], int part) {
    if (part >= NEAR_EDGES) {
        const int32_t *const a = triangles[0]->corners, *const b = triangles[1]->corners;
        const int i = (part - NEAR_EDGES) / 3, j = part % 3;
        out->pairs[out->pair_count++] =
            (Pair){{a[i], a[(i + 1) % 3], b[j], b[(j + 1) % 3]}, .kind = EDGE_EDGE};
        return;
    }
    const Triangle *const met = triangles[1 - part / 3 % 2];
    const int32_t *const from = triangles[part / 3 % 2]->corners, *const face = met->corners;
    const int k = part % 3;
    if (part < NEAR_SIDES)
        out->pairs[out->pair_count++] = (Pair){{from[k], face[0], face[1], face[2]},
                                               .kind = POINT_TRIANGLE,
                                               .own = triangle_own_parts(met)};
    else
        out->intersections[out->intersection_count++] =
            (EdgeAndTriangle){.vertices = {from[k], from[(k + 1) % 3], face[0], face[1], face[2]}};
}

Comparer *compare_patches(const Comparers *comparers, int32_t first, int32_t second,
                          double wobble) {
    Comparer *const own = &comparers->items[omp_get_thread_num()];
    const PrismKernels *const kernels = PICK_KERNEL(own->simd, prism_kernels);
    const bool clash = first != second && first % KEPT_PRISMS == second % KEPT_PRISMS;
    const PatchPrisms *const a = prisms_at(own, clash ? KEPT_PRISMS : first % KEPT_PRISMS, first),
                             *const b = prisms_at(own, second % KEPT_PRISMS, second);
    Near found[TRIANGLE_PAIRS];
    const int count = own->motion.ends ? kernels->compare_moving(found, a, b, (float)wobble)
                                       : kernels->compare(found, a, b);

    const Patch *const patches = own->surface->patches.items;
    const Triangle *const triangles = own->surface->triangles.items;
    const uint32_t unwanted = own->motion.ends ? (1U << NEAR_EDGES) - (1U << NEAR_SIDES) : 0;
    own->pair_count = own->intersection_count = 0;
    for (const Near *near = found; near < found + count; near++) {
        const Triangle *const two[2] = {
            &triangles[patches[first].triangles.begin + near->places[0]],
            &triangles[patches[second].triangles.begin + near->places[1]]};
        for (uint32_t parts = near->parts & ~unwanted; parts; parts &= parts - 1)
            list_part(own, two, __builtin_ctz(parts));
    }
    return own;
}
