#include "scenes/mesh/quality.h"

MeshQuality mesh_quality(const Mesh *mesh) {
    const Corners cells = mesh_corners(mesh);
    const bool solid = cells.per_cell == 4;
    const Vec3 *x = mesh->vertices.items;
    MeshQuality quality = {.shortest_edge = INFINITY, .worst_ratio = INFINITY};
    for (size_t cell = 0; cell < cells.cell_count; cell++) {
        const int32_t *corners = cells.items + cell * cells.per_cell;
        double squared_edges = 0;
        Vec3 centre = {0};
        for (size_t i = 0; i < cells.per_cell; i++) {
            centre = vec3_add_scaled(centre, 1 / (double)cells.per_cell, x[corners[i]]);
            for (size_t j = 0; j < i; j++) {
                const double length = vec3_norm(vec3_sub(x[corners[i]], x[corners[j]]));
                squared_edges += length * length;
                quality.shortest_edge = lesser(quality.shortest_edge, length);
                quality.longest_edge = greater(quality.longest_edge, length);
            }
        }
        const double measure =
            solid ? fabs(mesh_signed_volume(mesh, mesh->tetrahedra.items[cell].corners))
                  : mesh_triangle_area(mesh, mesh->triangles.items[cell]);
        // 12 (3 V)^(2/3) / Σ l², or 4 √3 A / Σ l²
        const double ratio =
            (solid ? 12 * cbrt(9 * measure * measure) : 4 * sqrt(3) * measure) / squared_edges;
        quality.measure += measure;
        quality.mean_ratio += ratio / (double)cells.cell_count;
        if (ratio < quality.worst_ratio) quality.worst_ratio = ratio, quality.worst_centre = centre;
    }
    return quality;
}
