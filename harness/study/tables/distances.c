#include "harness/study/tables/distances.h"

#include "harness/io/file.h"
#include "harness/run/probes/surface.h"

typedef struct Distances {
    double sum, weighted_sum, largest; // the sums are of each frame's mean
    int64_t frames;
} Distances;

// A vertex weighs a third of the reference's triangles around it. Obstacles do not count.
static void add_frame(Distances *distances, const Surfaces *own, const Surfaces *reference) {
    const Vec3 *a = own->mesh.vertices.items, *b = reference->mesh.vertices.items;
    const Triangle *triangle = reference->mesh.triangles.items;
    double sum = 0, count = 0, weighted_sum = 0, area = 0;
    size_t vertex = 0;
    for (size_t body = 0; body < reference->bodies.count; body++) {
        const SurfaceBody *part = &reference->bodies.items[body];
        const bool counts = part->kind != PPN_BODY_OBSTACLE;
        for (int32_t i = 0; i < part->vertex_count; i++, vertex++) {
            if (!counts) continue;
            const double distance = vec3_norm(vec3_sub(a[vertex], b[vertex]));
            distances->largest = greater(distances->largest, distance);
            sum += distance;
            count++;
        }
        for (int32_t i = 0; i < part->triangle_count; i++, triangle++) {
            const double third = counts ? mesh_triangle_area(&reference->mesh, *triangle) / 3 : 0;
            for (int corner = 0; corner < 3; corner++) {
                const int32_t v = triangle->corners[corner];
                weighted_sum += third * vec3_norm(vec3_sub(a[v], b[v]));
                area += third;
            }
        }
    }
    if (area == 0) return;
    distances->sum += sum / count;
    distances->weighted_sum += weighted_sum / area;
    distances->frames++;
}

static void set_distances(Table *table, const Distances *distances) {
    table_set_integer(table, "frames", distances->frames);
    if (distances->frames == 0) return;
    const double frames = (double)distances->frames;
    table_set_format(table, "mean_distance", "%.6g", distances->sum / frames);
    table_set_format(table, "weighted_distance", "%.6g", distances->weighted_sum / frames);
    table_set_format(table, "max_distance", "%.6g", distances->largest);
}

ppn_status distances_measure(Table *table, const char *path, const char *reference_path,
                             ppn_error *error) {
    SCOPED(surfaces_free) Surfaces own = {0}, reference = {0};
    SCOPED(stream_close) FILE *own_stream = NULL, *reference_stream = NULL;
    TRY(surfaces_open(&own_stream, &own, path, error));
    TRY(surfaces_open(&reference_stream, &reference, reference_path, error));
    // Runs on different meshes, or at different times, have no frame in common.
    Distances distances = {0};
    while (own.mesh.vertices.count == reference.mesh.vertices.count &&
           surfaces_read_frame(&own, own_stream) &&
           surfaces_read_frame(&reference, reference_stream) &&
           fabs(own.time - reference.time) <= 1e-9 * own.time)
        add_frame(&distances, &own, &reference);
    set_distances(table, &distances);
    return PPN_OK;
}
