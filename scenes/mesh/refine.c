#include "scenes/mesh/refine.h"

#include "solvers/base/error.h"

typedef struct Edge {
    float length; // rounded, so that equal edges are ordered by their ends on every machine
    int32_t ends[2];
} Edge;

// A slot is one corner of one cell. The slots of each vertex form a linked list, ended by −1.
typedef struct Refiner {
    Mesh *mesh;
    ARRAY(Edge) heap; // an edge is in it once for each of its cells
    ARRAY(int32_t) first_slot, next_slot;
} Refiner;

static bool goes_before(Edge a, Edge b) {
    if (a.length != b.length) return a.length > b.length;
    return a.ends[0] != b.ends[0] ? a.ends[0] < b.ends[0] : a.ends[1] < b.ends[1];
}

static ppn_status push_edge(Refiner *refiner, int32_t a, int32_t b) {
    const Vec3 *x = refiner->mesh->vertices.items;
    const Edge edge = {(float)vec3_norm(vec3_sub(x[a], x[b])), {a < b ? a : b, a < b ? b : a}};
    TRY(ARRAY_PUSH(&refiner->heap, edge));
    Edge *heap = refiner->heap.items;
    size_t place = refiner->heap.count - 1;
    for (; place > 0 && goes_before(edge, heap[(place - 1) / 2]); place = (place - 1) / 2)
        heap[place] = heap[(place - 1) / 2];
    heap[place] = edge;
    return PPN_OK;
}

static Edge pop_edge(Refiner *refiner) {
    Edge *heap = refiner->heap.items;
    const size_t count = --refiner->heap.count;
    const Edge longest = heap[0], moved = heap[count];
    size_t place = 0;
    for (size_t child = 1; child < count; place = child, child = 2 * child + 1) {
        if (child + 1 < count && goes_before(heap[child + 1], heap[child])) child++;
        if (!goes_before(heap[child], moved)) break;
        heap[place] = heap[child];
    }
    heap[place] = moved;
    return longest;
}

static void link_slot(Refiner *refiner, int32_t slot, int32_t vertex) {
    mesh_corners(refiner->mesh).items[slot] = vertex;
    refiner->next_slot.items[slot] = refiner->first_slot.items[vertex];
    refiner->first_slot.items[vertex] = slot;
}

// The cell of `slot` gives that corner up for `middle`; a new cell gives up the corner `other`.
static ppn_status split_cell(Refiner *refiner, int32_t slot, int32_t other, int32_t middle) {
    Mesh *mesh = refiner->mesh;
    const int32_t width = (int32_t)mesh_corners(mesh).per_cell, start = slot - slot % width;
    const int32_t fresh = (int32_t)refiner->next_slot.count;
    if (fresh / width == MESH_MAX_CELLS) return PPN_OUT_OF_MEMORY;
    TRY(width == 4 ? ARRAY_RESIZE(&mesh->tetrahedra, mesh->tetrahedra.count + 1)
                   : ARRAY_RESIZE(&mesh->triangles, mesh->triangles.count + 1));
    TRY(ARRAY_RESIZE(&refiner->next_slot, fresh + width));
    for (int32_t i = 0; i < width; i++) {
        const int32_t vertex = mesh_corners(mesh).items[start + i];
        link_slot(refiner, fresh + i, vertex == other ? middle : vertex);
        TRY(push_edge(refiner, vertex, middle));
    }
    link_slot(refiner, slot, middle);
    return PPN_OK;
}

static bool cell_has(const Mesh *mesh, int32_t slot, int32_t vertex) {
    const Corners corners = mesh_corners(mesh);
    const int32_t width = (int32_t)corners.per_cell;
    for (int32_t i = 0; i < width; i++)
        if (corners.items[slot - slot % width + i] == vertex) return true;
    return false;
}

// Does nothing to an edge that was split already.
static ppn_status split_edge(Refiner *refiner, int32_t a, int32_t b) {
    Mesh *mesh = refiner->mesh;
    const int32_t middle = (int32_t)mesh->vertices.count;
    int32_t slot = refiner->first_slot.items[a];
    refiner->first_slot.items[a] = -1;
    for (int32_t next; slot >= 0; slot = next) {
        next = refiner->next_slot.items[slot];
        if (!cell_has(mesh, slot, b)) {
            link_slot(refiner, slot, a);
            continue;
        }
        if (middle == (int32_t)mesh->vertices.count) {
            const Vec3 sum = vec3_add(mesh->vertices.items[a], mesh->vertices.items[b]);
            TRY(ARRAY_PUSH(&mesh->vertices, vec3_scale(0.5, sum)));
            TRY(ARRAY_PUSH(&refiner->first_slot, -1));
        }
        TRY(split_cell(refiner, slot, b, middle));
    }
    return PPN_OK;
}

static ppn_status refine(Refiner *refiner, size_t vertex_count) {
    Mesh *mesh = refiner->mesh;
    const Corners corners = mesh_corners(mesh);
    TRY(ARRAY_RESIZE(&refiner->first_slot, mesh->vertices.count));
    TRY(ARRAY_RESIZE(&refiner->next_slot, corners.cell_count * corners.per_cell));
    for (size_t i = 0; i < mesh->vertices.count; i++) refiner->first_slot.items[i] = -1;
    for (size_t slot = 0; slot < refiner->next_slot.count; slot++) {
        link_slot(refiner, (int32_t)slot, corners.items[slot]);
        for (size_t earlier = slot - slot % corners.per_cell; earlier < slot; earlier++)
            TRY(push_edge(refiner, corners.items[earlier], corners.items[slot]));
    }
    while (mesh->vertices.count < vertex_count && refiner->heap.count > 0) {
        const Edge edge = pop_edge(refiner);
        TRY(split_edge(refiner, edge.ends[0], edge.ends[1]));
    }
    return PPN_OK;
}

ppn_status mesh_refine(Mesh *mesh, size_t vertex_count) {
    if (mesh->vertices.count >= vertex_count) return PPN_OK;
    Refiner refiner = {.mesh = mesh};
    const ppn_status status = refine(&refiner, vertex_count);
    free(refiner.heap.items);
    free(refiner.first_slot.items);
    free(refiner.next_slot.items);
    return status;
}
