#include "harness/run/probes/probe.h"
#include "harness/run/probes/surface.h"
#include "scenes/support/number.h"

typedef enum Moment { MOMENT_LAST, MOMENT_STRAIN, MOMENT_ALL, MOMENT_TIME } Moment;

typedef struct SurfaceProbe {
    Moment moment;
    double time;
    double best_score;
    Surfaces surface;
    ARRAY(int32_t) origins;  // each surface vertex's number in its body
    ARRAY(double) positions; // of one body
    Text file;
    Journal journal; // the head, and for "all" the frames
    off_t stepped;   // its size after the last step
} SurfaceProbe;

// Adds a body's faces, numbering their vertices in the order of first use.
static void add_faces(SurfaceProbe *probe, const Triangles *faces, int32_t *renumbered) {
    for (size_t i = 0; i < faces->count; i++) {
        Triangle face = faces->items[i];
        for (int corner = 0; corner < 3; corner++) {
            int32_t *number = &renumbered[face.corners[corner]];
            if (*number == 0) {
                PUSH(&probe->origins, face.corners[corner]);
                *number = (int32_t)probe->origins.count;
            }
            face.corners[corner] = *number - 1;
        }
        PUSH(&probe->surface.mesh.triangles, face);
    }
}

static void add_body(SurfaceProbe *probe, const ppn_body *body) {
    const size_t first_vertex = probe->origins.count;
    const size_t coordinates = 3 * (size_t)body->mesh.vertex_count;
    if (coordinates > probe->positions.count) RESIZE(&probe->positions, coordinates);

    SCOPED(pointer_free) Triangles faces = {0};
    SCOPED(pointer_free)
    int32_t *renumbered =
        allocated(scoped_zeros((size_t)body->mesh.vertex_count, sizeof *renumbered));
    must(mesh_surface(&faces, &body->mesh));
    add_faces(probe, &faces, renumbered);
    SurfaceBody added = {.kind = (int32_t)body->kind,
                         .vertex_count = (int32_t)(probe->origins.count - first_vertex),
                         .triangle_count = (int32_t)faces.count};
    snprintf(added.name, sizeof added.name, "%s", body->name);
    PUSH(&probe->surface.bodies, added);
}

static ppn_status start(void *state, const Probe *kind, const char *arguments,
                        const ProbeView *view, ppn_error *error) {
    SurfaceProbe *probe = state;
    const ptrdiff_t word = names_find(NAMES_OF("last", "strain", "all"), arguments);
    probe->moment = word < 0 ? MOMENT_TIME : (Moment)word;
    if (word < 0 && !number_parse(&probe->time, arguments))
        return FAIL(error, PPN_INVALID, "the surface probe has no moment '%s'", arguments);
    probe->best_score = -INFINITY;

    for (int32_t i = 0; i < view->world->body_count; i++) add_body(probe, &view->world->bodies[i]);
    RESIZE(&probe->surface.mesh.vertices, probe->origins.count);

    probe->file = probe_file(text_of("%s:%s", kind->name, arguments).text);
    return journal_open(&probe->journal, view->journals.text, probe->file.text, error);
}

static void capture(SurfaceProbe *probe, const ppn_sim *sim) {
    size_t vertex = 0;
    for (size_t body = 0; body < probe->surface.bodies.count; body++) {
        ppn_sim_vertices(probe->positions.items, NULL, sim, (int32_t)body);
        for (int32_t i = 0; i < probe->surface.bodies.items[body].vertex_count; i++, vertex++)
            probe->surface.mesh.vertices.items[vertex] =
                vec3_load(&probe->positions.items[3 * probe->origins.items[vertex]]);
    }
}

static ppn_status on_state(void *state, const ProbeView *view, ppn_error *error) {
    SurfaceProbe *probe = state;
    if (view->step == view->first_step) surfaces_write_head(probe->journal.stream, &probe->surface);
    const double time = (double)view->step * view->world->dt;
    const double score = probe->moment == MOMENT_TIME ? -fabs(time - probe->time)
                         : probe->moment == MOMENT_STRAIN
                             ? ppn_sim_measure(view->sim).elastic_energy
                             : time;
    if (score <= probe->best_score) return PPN_OK;
    probe->best_score = score;
    probe->surface.time = time;
    capture(probe, view->sim);
    if (probe->moment == MOMENT_ALL && view->step > 0)
        surfaces_write_frame(probe->journal.stream, &probe->surface);
    probe->stepped = ftello(probe->journal.stream);
    return journal_check(&probe->journal, error);
}

static ppn_status finish(void *state, const ProbeView *view, ppn_error *error) {
    const SurfaceProbe *probe = state;
    if (probe->moment != MOMENT_ALL) surfaces_write_frame(probe->journal.stream, &probe->surface);
    return journal_copy(&probe->journal, view->folder, probe->file.text, error);
}

static ppn_status save(void *state, Archive *archive, const char *name, ppn_error *error) {
    SurfaceProbe *probe = state;
    const double best[] = {probe->best_score, probe->surface.time};
    const Mesh *mesh = &probe->surface.mesh;
    archive_add(archive, probe_section(name, "best").text, best, sizeof best);
    archive_add(archive, probe_section(name, "vertices").text, mesh->vertices.items,
                sizeof(Vec3) * mesh->vertices.count);
    return journal_save(archive, &probe->journal, probe->stepped, error);
}

static ppn_status restore(void *state, const Archive *archive, const char *name,
                          const ProbeView *view, ppn_error *error) {
    (void)view;
    SurfaceProbe *probe = state;
    double best[2];
    Mesh *mesh = &probe->surface.mesh;
    TRY(archive_get(best, sizeof best, archive, probe_section(name, "best").text, error));
    TRY(archive_get(mesh->vertices.items, sizeof(Vec3) * mesh->vertices.count, archive,
                    probe_section(name, "vertices").text, error));
    probe->best_score = best[0];
    probe->surface.time = best[1];
    TRY(journal_restore(&probe->journal, archive, probe_section(name, "file").text, error));
    probe->stepped = ftello(probe->journal.stream);
    return PPN_OK;
}

static void release(void *state) {
    SurfaceProbe *probe = state;
    stream_close(&probe->journal.stream);
    surfaces_free(&probe->surface);
    free(probe->origins.items);
    free(probe->positions.items);
}

const Probe surface_probe = {.name = "surface",
                             .state_size = sizeof(SurfaceProbe),
                             .start = start,
                             .on_state = on_state,
                             .finish = finish,
                             .save = save,
                             .restore = restore,
                             .release = release};
