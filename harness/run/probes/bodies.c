#include "harness/io/table.h"
#include "harness/run/probes/probe.h"
#include "scenes/mesh/mesh.h"

static double longest_side(const ppn_mesh *mesh) {
    Bounds bounds = NO_BOUNDS;
    for (int32_t i = 0; i < mesh->vertex_count; i++)
        bounds_add(&bounds, vec3_load(&mesh->vertices[3 * i]));
    return vec3_max_norm(vec3_sub(bounds.max, bounds.min));
}

static ppn_status finish(void *state, const ProbeView *view, ppn_error *error) {
    (void)state;
    SCOPED(table_free) Table table = {0};
    for (int32_t i = 0; i < view->world->body_count; i++) {
        const ppn_body *body = &view->world->bodies[i];
        if (body->kind == PPN_BODY_OBSTACLE) continue;
        const bool rigid = body->kind == PPN_BODY_RIGID;
        table_add_row(&table);
        table_set_text(&table, "body", body->name);
        table_set_integer(&table, "vertices", body->mesh.vertex_count);
        table_set_format(&table, "size", "%.4g", longest_side(&body->mesh));
        table_set_number(&table, "young", rigid ? NAN : body->young);
        table_set_number(&table, "poisson", rigid ? NAN : body->poisson);
        table_set_number(&table, "density", body->density);
    }
    return table_write_in(&table, view->folder, probe_file("bodies").text, error);
}

const Probe bodies_probe = {.name = "bodies", .finish = finish};
