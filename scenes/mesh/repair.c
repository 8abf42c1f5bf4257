#include "scenes/mesh/repair.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/base/topology.h"

ppn_status mesh_drop_unused(Mesh *mesh) {
    int32_t *renumbered = calloc(mesh->vertices.count + 1, sizeof *renumbered);
    if (!renumbered) return PPN_OUT_OF_MEMORY;
    const Corners corners = mesh_corners(mesh);
    const size_t corner_count = corners.cell_count * corners.per_cell;
    for (size_t i = 0; i < corner_count; i++) renumbered[corners.items[i]] = 1;
    int32_t kept = 0;
    for (size_t i = 0; i < mesh->vertices.count; i++) {
        if (!renumbered[i]) continue;
        mesh->vertices.items[kept] = mesh->vertices.items[i];
        renumbered[i] = kept++;
    }
    mesh->vertices.count = (size_t)kept;
    for (size_t i = 0; i < corner_count; i++) corners.items[i] = renumbered[corners.items[i]];
    free(renumbered);
    return PPN_OK;
}

typedef struct CellKey {
    int32_t sorted[4];
    size_t cell;
} CellKey;

static int compare_cells(const void *a, const void *b) {
    const CellKey *first = a, *second = b;
    const int order = memcmp(first->sorted, second->sorted, sizeof first->sorted);
    return order ? order : (first->cell > second->cell) - (first->cell < second->cell);
}

ppn_status mesh_drop_repeated_cells(Mesh *mesh) {
    const Corners corners = mesh_corners(mesh);
    const size_t width = corners.per_cell;
    CellKey *keys = calloc(corners.cell_count + 1, sizeof *keys);
    if (!keys) return PPN_OUT_OF_MEMORY;
    for (size_t i = 0; i < corners.cell_count; i++) {
        keys[i].cell = i;
        memcpy(keys[i].sorted, corners.items + i * width, width * sizeof *corners.items);
        sort_indices(keys[i].sorted, (int)width);
    }
    qsort(keys, corners.cell_count, sizeof *keys, compare_cells);
    for (size_t i = 1; i < corners.cell_count; i++)
        if (memcmp(keys[i].sorted, keys[i - 1].sorted, sizeof keys->sorted) == 0)
            corners.items[keys[i].cell * width] = -1;
    free(keys);
    size_t kept = 0;
    for (size_t i = 0; i < corners.cell_count; i++)
        if (corners.items[i * width] >= 0)
            memmove(corners.items + kept++ * width, corners.items + i * width,
                    width * sizeof *corners.items);
    *(width == 4 ? &mesh->tetrahedra.count : &mesh->triangles.count) = kept;
    return PPN_OK;
}

ppn_status mesh_keep_surface(Mesh *mesh) {
    if (mesh->tetrahedra.count == 0) return PPN_OK;
    const ppn_mesh view = mesh_view(mesh);
    TRY(mesh_surface(&mesh->triangles, &view));
    mesh->tetrahedra.count = 0;
    return mesh_drop_unused(mesh);
}

typedef struct PlacedVertex {
    Vec3 position;
    int32_t index;
} PlacedVertex;

static int compare_places(const void *a, const void *b) {
    const PlacedVertex *first = a, *second = b;
    for (int axis = 0; axis < 3; axis++) {
        const double gap = vec3_at(first->position, axis) - vec3_at(second->position, axis);
        if (gap != 0) return gap < 0 ? -1 : 1;
    }
    return (first->index > second->index) - (first->index < second->index);
}

ppn_status mesh_weld(Mesh *mesh) {
    const size_t count = mesh->vertices.count;
    PlacedVertex *sorted = calloc(count + 1, sizeof *sorted);
    int32_t *kept = calloc(count + 1, sizeof *kept);
    const bool allocated = sorted && kept;
    if (allocated) {
        for (size_t i = 0; i < count; i++)
            sorted[i] = (PlacedVertex){mesh->vertices.items[i], (int32_t)i};
        qsort(sorted, count, sizeof *sorted, compare_places);
        for (size_t i = 0, first = 0; i < count; i++) {
            if (vec3_max_norm(vec3_sub(sorted[i].position, sorted[first].position)) > 0) first = i;
            kept[sorted[i].index] = sorted[first].index;
        }
        const Corners corners = mesh_corners(mesh);
        for (size_t i = 0; i < corners.cell_count * corners.per_cell; i++)
            corners.items[i] = kept[corners.items[i]];
    }
    free(sorted);
    free(kept);
    if (!allocated) return PPN_OUT_OF_MEMORY;
    TRY(mesh_drop_repeated_cells(mesh));
    return mesh_drop_unused(mesh);
}

// Gives each side of a triangle the side that lies on it, or −1 unless there is exactly one.
static ppn_status pair_sides(int32_t *partners, const Mesh *mesh) {
    SideArray sorted = {0};
    TRY(topology_sides(&sorted, mesh_corners(mesh).items, (int32_t)mesh->triangles.count));
    const Side *sides = sorted.items;
    for (size_t first = 0, end = 0; first < sorted.count; first = end) {
        while (end < sorted.count && same_edge(sides[end], sides[first])) end++;
        for (size_t i = first; i < end; i++)
            partners[sides[i].index] = end - first == 2 ? sides[2 * first + 1 - i].index : -1;
    }
    free(sorted.items);
    return PPN_OK;
}

// Walks each connected piece from its first triangle. A sense is 1 to keep and −1 to turn over.
static bool spread_senses(int32_t *senses, int32_t *stack, const int32_t *partners,
                          const Mesh *mesh) {
    const int32_t *corners = mesh_corners(mesh).items;
    bool closed = true;
    for (int32_t seed = 0; seed < (int32_t)mesh->triangles.count; seed++) {
        if (senses[seed]) continue;
        senses[seed] = 1;
        stack[0] = seed;
        for (size_t depth = 1; depth > 0;) {
            const int32_t triangle = stack[--depth];
            for (int32_t side = 3 * triangle; side < 3 * triangle + 3; side++) {
                const int32_t other = partners[side];
                closed = closed && other >= 0;
                if (other < 0 || senses[other / 3]) continue;
                senses[other / 3] = senses[triangle] * (corners[side] == corners[other] ? -1 : 1);
                stack[depth++] = other / 3;
            }
        }
    }
    return closed;
}

ppn_status mesh_unify_winding(bool *closed, Mesh *mesh) {
    const size_t count = mesh->triangles.count;
    int32_t *partners = calloc(5 * count + 1, sizeof *partners);
    const ppn_status status = partners ? pair_sides(partners, mesh) : PPN_OUT_OF_MEMORY;
    if (status == PPN_OK) {
        int32_t *senses = partners + 3 * count, *stack = senses + count;
        *closed = spread_senses(senses, stack, partners, mesh);
        for (size_t i = 0; i < count; i++) {
            const int32_t *old = mesh->triangles.items[i].corners;
            if (senses[i] < 0) mesh->triangles.items[i] = (Triangle){{old[0], old[2], old[1]}};
        }
    }
    free(partners);
    return status;
}
