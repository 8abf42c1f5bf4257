#include "scenes/shapes/shapes.h"

#include "solvers/base/error.h"

// Vertex (i, j) is number j · width + i, and i wraps around if `width` is the count of cells. The
// diagonals alternate: quad (i, j) is split from its first corner when i + j is even.
static ppn_status add_quads(Mesh *mesh, const int32_t cells[2], int32_t width) {
    for (int32_t j = 0; j < cells[1]; j++)
        for (int32_t i = 0; i < cells[0]; i++) {
            const int32_t left = j * width + i, right = j * width + (i + 1) % width;
            const int32_t ring[4] = {left, right, right + width, left + width};
            for (int32_t k = (i + j) % 2; k < 4; k += 2)
                TRY(ARRAY_PUSH(&mesh->triangles,
                               (Triangle){{ring[k], ring[(k + 1) % 4], ring[(k + 2) % 4]}}));
        }
    return PPN_OK;
}

ppn_status shape_sheet(Mesh *mesh, const Shape *shape) {
    const int32_t *cells = shape->cells;
    for (int32_t j = 0; j <= cells[1]; j++)
        for (int32_t i = 0; i <= cells[0]; i++)
            TRY(ARRAY_PUSH(&mesh->vertices,
                           (Vec3){((double)i / cells[0] - 0.5) * shape->size[0],
                                  ((double)j / cells[1] - 0.5) * shape->size[1], 0}));
    return add_quads(mesh, cells, cells[0] + 1);
}

ppn_status shape_tube(Mesh *mesh, const Shape *shape) {
    const int32_t *cells = shape->cells;
    for (int32_t j = 0; j <= cells[1]; j++)
        for (int32_t i = 0; i < cells[0]; i++) {
            const double angle = 2 * M_PI * i / cells[0];
            TRY(ARRAY_PUSH(&mesh->vertices,
                           (Vec3){shape->radius * cos(angle), shape->radius * sin(angle),
                                  ((double)j / cells[1] - 0.5) * shape->size[2]}));
        }
    return add_quads(mesh, cells, cells[0]);
}

ppn_status shape_cylinder(Mesh *mesh, const Shape *shape) {
    TRY(shape_tube(mesh, shape));
    const int32_t slices = shape->cells[0], top_ring = slices * shape->cells[1];
    const int32_t bottom = top_ring + slices, top = bottom + 1;
    TRY(ARRAY_PUSH(&mesh->vertices, (Vec3){0, 0, -shape->size[2] / 2}));
    TRY(ARRAY_PUSH(&mesh->vertices, (Vec3){0, 0, shape->size[2] / 2}));
    for (int32_t i = 0; i < slices; i++) {
        const int32_t next = (i + 1) % slices;
        TRY(ARRAY_PUSH(&mesh->triangles, (Triangle){{bottom, next, i}}));
        TRY(ARRAY_PUSH(&mesh->triangles, (Triangle){{top, top_ring + i, top_ring + next}}));
    }
    return PPN_OK;
}

ppn_status shape_floor(Mesh *mesh, const Shape *shape) {
    const double reach = shape->radius;
    TRY(shape_sheet(mesh, &(Shape){.size = {4 * reach, 4 * reach}, .cells = {1, 1}}));
    for (size_t i = 0; i < mesh->vertices.count; i++)
        mesh->vertices.items[i] = vec3_add(mesh->vertices.items[i], (Vec3){reach, -reach, 0});
    return PPN_OK;
}
