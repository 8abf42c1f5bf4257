#include "solvers/contact/geometry/surface.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/base/spatial_order.h"
#include "solvers/base/topology.h"

typedef struct Scratch {
    IndexArray given, order, sorted, renumbered;
    ARRAY(Vec3) centres;
    SideArray sides;
} Scratch;

// Fills scratch->sorted with the mesh's surface in spatial order.
static ppn_status sort_triangles(Scratch *scratch, const ppn_mesh *mesh) {
    TRY(topology_surface(&scratch->given, mesh));
    const int32_t count = (int32_t)(scratch->given.count / 3);
    TRY(ARRAY_RESIZE(&scratch->order, count));
    TRY(ARRAY_RESIZE(&scratch->centres, count));
    TRY(ARRAY_RESIZE(&scratch->sorted, 3 * count));
    for (int32_t i = 0; i < 3 * count; i++) {
        Vec3 *const centre = &scratch->centres.items[i / 3];
        *centre = vec3_add(*centre, vec3_load(mesh->vertices + 3 * scratch->given.items[i]));
        scratch->order.items[i / 3] = i / 3;
    }
    spatial_order(scratch->order.items, count, scratch->centres.items);
    for (int32_t i = 0; i < 3 * count; i++)
        scratch->sorted.items[i] = scratch->given.items[3 * scratch->order.items[i / 3] + i % 3];
    return PPN_OK;
}

static ppn_status add_patch(Surface *surface, Range triangles, int32_t body) {
    IndexArray *const list = &surface->patch_vertices;
    const size_t first = list->count;
    for (int32_t corner = 3 * triangles.begin; corner < 3 * triangles.end; corner++) {
        const int32_t vertex = surface->triangles.items[corner / 3].corners[corner % 3];
        size_t i = first;
        while (i < list->count && list->items[i] != vertex) i++;
        if (i == list->count) TRY(ARRAY_PUSH(list, vertex));
    }
    return ARRAY_PUSH(&surface->patches,
                      (Patch){triangles, {(int32_t)first, (int32_t)list->count}, body});
}

// Halves as spatial_order does, so that each patch is compact.
static ppn_status add_patches(Surface *surface, Range triangles, int32_t body) {
    const int32_t count = triangles.end - triangles.begin;
    if (count <= PATCH_TRIANGLES) return count ? add_patch(surface, triangles, body) : PPN_OK;
    TRY(add_patches(surface, (Range){triangles.begin, triangles.begin + count / 2}, body));
    return add_patches(surface, (Range){triangles.begin + count / 2, triangles.end}, body);
}

static ppn_status add_body(Surface *surface, Scratch *scratch, SurfaceBody body,
                           const ppn_mesh *mesh, const int32_t *nodes) {
    TRY(sort_triangles(scratch, mesh));
    const int32_t index = (int32_t)surface->bodies.count, count = (int32_t)scratch->order.count;
    body.vertices.begin = (int32_t)surface->vertices.count;
    body.triangles =
        (Range){(int32_t)surface->triangles.count, (int32_t)surface->triangles.count + count};
    TRY(ARRAY_RESIZE(&surface->triangles, body.triangles.end));
    TRY(ARRAY_RESIZE(&scratch->renumbered, mesh->vertex_count));
    memset(scratch->renumbered.items, -1, sizeof(int32_t) * scratch->renumbered.count);

    Triangle *const triangles = surface->triangles.items + body.triangles.begin;
    for (int32_t i = 0; i < 3 * count; i++) {
        const int32_t given = scratch->sorted.items[i];
        if (scratch->renumbered.items[given] < 0) {
            scratch->renumbered.items[given] = (int32_t)surface->vertices.count;
            triangles[i / 3].own_corners |= (uint8_t)(1 << i % 3);
            const int32_t node = body.mobility == MOBILITY_CONSTANT
                                     ? -1
                                     : nodes[body.mobility == MOBILITY_RIGID ? 0 : given];
            TRY(ARRAY_PUSH(&surface->vertices,
                           (SurfaceVertex){node, index, body.mobility,
                                           .rest = vec3_load(mesh->vertices + 3 * given)}));
        }
        triangles[i / 3].corners[i % 3] = scratch->renumbered.items[given];
    }
    TRY(topology_sides(&scratch->sides, scratch->sorted.items, count));
    for (int32_t i = 0; i < 3 * count; i++) {
        const Side side = scratch->sides.items[i];
        if (i == 0 || !same_edge(side, scratch->sides.items[i - 1]))
            triangles[side.index / 3].own_sides |= (uint8_t)(1 << side.index % 3);
    }
    body.vertices.end = (int32_t)surface->vertices.count;
    if (body.group >= surface->group_count) surface->group_count = body.group + 1;
    TRY(ARRAY_PUSH(&surface->bodies, body));
    return add_patches(surface, body.triangles, index);
}

ppn_status surface_add_body(Surface *surface, SurfaceBody body, const ppn_mesh *mesh,
                            const int32_t *nodes) {
    Scratch scratch = {0};
    const ppn_status status = add_body(surface, &scratch, body, mesh, nodes);
    free(scratch.given.items);
    free(scratch.order.items);
    free(scratch.sorted.items);
    free(scratch.renumbered.items);
    free(scratch.centres.items);
    free(scratch.sides.items);
    return status;
}

ppn_status surface_set_rules(Surface *surface, const ppn_contact_rule *rules, int32_t count) {
    const int32_t groups = surface->group_count;
    TRY(ARRAY_RESIZE(&surface->friction, groups * groups));
    for (int32_t i = 0; i < count; i++) {
        const int32_t a = rules[i].groups[0], b = rules[i].groups[1];
        if (a < groups && b < groups)
            surface->friction.items[a * groups + b] = surface->friction.items[b * groups + a] =
                rules[i].ignore ? -1 : rules[i].friction;
    }
    return PPN_OK;
}

void surface_free(Surface *surface) {
    free(surface->bodies.items);
    free(surface->vertices.items);
    free(surface->triangles.items);
    free(surface->patches.items);
    free(surface->patch_vertices.items);
    free(surface->friction.items);
}

ppn_status surface_pieces(IndexArray *pieces, const Surface *surface) {
    TRY(groups_init(pieces, (int32_t)surface->vertices.count));
    for (size_t t = 0; t < surface->triangles.count; t++)
        for (int k = 1; k < 3; k++)
            groups_join(pieces, surface->triangles.items[t].corners[0],
                        surface->triangles.items[t].corners[k]);
    for (int32_t v = 0; v < (int32_t)pieces->count; v++) pieces->items[v] = groups_first(pieces, v);
    return PPN_OK;
}

void surface_orient(Surface *surface, int32_t body, Mat3 rotation, Vec3 rest_centre) {
    const Range range = surface->bodies.items[body].vertices;
    for (SurfaceVertex *vertex = surface->vertices.items + range.begin;
         vertex < surface->vertices.items + range.end; vertex++)
        vertex->arm = mat3_apply(rotation, vec3_sub(vertex->rest, rest_centre));
}

void surface_place(Vec3 *positions, const Surface *surface, const Vec3 *x, int threads) {
#pragma omp parallel for schedule(static) num_threads(threads)
    for (size_t v = 0; v < surface->vertices.count; v++)
        positions[v] = vertex_place(&surface->vertices.items[v], x);
}
