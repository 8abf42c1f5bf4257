#include "harness/run/probes/surface.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

#include "harness/io/file.h"

enum { SURFACE_FORMAT_VERSION = 1 };

typedef struct Head {
    char magic[12];
    int32_t format_version;
    uint32_t body_count, vertex_count, triangle_count;
} Head;

#define MAGIC "ppn surface"

void surfaces_free(Surfaces *surface) {
    free(surface->bodies.items);
    mesh_free(&surface->mesh);
    *surface = (Surfaces){0};
}

void surfaces_write_head(FILE *stream, const Surfaces *surface) {
    const Mesh *mesh = &surface->mesh;
    const Head head = {MAGIC, SURFACE_FORMAT_VERSION, (uint32_t)surface->bodies.count,
                       (uint32_t)mesh->vertices.count, (uint32_t)mesh->triangles.count};
    fwrite(&head, sizeof head, 1, stream);
    fwrite(surface->bodies.items, sizeof(SurfaceBody), surface->bodies.count, stream);
    fwrite(mesh->triangles.items, sizeof(Triangle), mesh->triangles.count, stream);
}

void surfaces_write_frame(FILE *stream, const Surfaces *surface) {
    fwrite(&surface->time, sizeof surface->time, 1, stream);
    for (size_t i = 0; i < surface->mesh.vertices.count; i++) {
        const Vec3 vertex = surface->mesh.vertices.items[i];
        const float packed[3] = {(float)vertex.x, (float)vertex.y, (float)vertex.z};
        fwrite(packed, sizeof packed, 1, stream);
    }
}

bool surfaces_read_frame(Surfaces *surface, FILE *stream) {
    if (fread(&surface->time, sizeof surface->time, 1, stream) != 1) return false;
    for (size_t i = 0; i < surface->mesh.vertices.count; i++) {
        float packed[3];
        if (fread(packed, sizeof packed, 1, stream) != 1) return false;
        if (!isfinite(packed[0] + packed[1] + packed[2])) return false;
        surface->mesh.vertices.items[i] = (Vec3){packed[0], packed[1], packed[2]};
    }
    return true;
}

static bool is_consistent(const Surfaces *surface) {
    const Mesh *mesh = &surface->mesh;
    size_t vertices = 0, triangles = 0;
    for (size_t i = 0; i < surface->bodies.count; i++) {
        const SurfaceBody *body = &surface->bodies.items[i];
        if (body->vertex_count < 0 || body->triangle_count < 0 ||
            !memchr(body->name, '\0', sizeof body->name))
            return false;
        vertices += (size_t)body->vertex_count;
        triangles += (size_t)body->triangle_count;
    }
    for (size_t i = 0; i < mesh->triangles.count; i++)
        for (int corner = 0; corner < 3; corner++)
            if ((uint32_t)mesh->triangles.items[i].corners[corner] >= vertices) return false;
    return vertices == mesh->vertices.count && triangles == mesh->triangles.count;
}

static ppn_status damaged(const char *path, ppn_error *error) {
    return FAIL(error, PPN_INVALID, "%s: the file is damaged; remove its folder to run it again",
                path);
}

static ppn_status read_head(Surfaces *surface, FILE *stream, const char *path, ppn_error *error) {
    Head head;
    struct stat file;
    if (fread(&head, sizeof head, 1, stream) != 1 || fstat(fileno(stream), &file) != 0 ||
        memcmp(head.magic, MAGIC, sizeof MAGIC) != 0)
        return damaged(path, error);
    if (head.format_version > SURFACE_FORMAT_VERSION)
        return FAIL(error, PPN_INVALID, "%s: its format_version is %d, which needs a newer ppn",
                    path, head.format_version);
    const size_t bodies = head.body_count, triangles = head.triangle_count;
    if (bodies * sizeof(SurfaceBody) + triangles * sizeof(Triangle) > (size_t)file.st_size ||
        head.vertex_count > 3 * triangles)
        return damaged(path, error);

    Mesh *mesh = &surface->mesh;
    RESIZE(&surface->bodies, bodies);
    RESIZE(&mesh->vertices, head.vertex_count);
    RESIZE(&mesh->triangles, triangles);
    const bool whole =
        fread(surface->bodies.items, sizeof(SurfaceBody), bodies, stream) == bodies &&
        fread(mesh->triangles.items, sizeof(Triangle), triangles, stream) == triangles;
    return whole && is_consistent(surface) ? PPN_OK : damaged(path, error);
}

ppn_status surfaces_open(FILE **stream, Surfaces *surface, const char *path, ppn_error *error) {
    *stream = fopen(path, "rb");
    if (!*stream) return FAIL(error, PPN_INVALID, "%s: %s", path, strerror(errno));
    return read_head(surface, *stream, path, error);
}

ppn_status surfaces_read_first(Surfaces *surface, const char *path, ppn_error *error) {
    SCOPED(stream_close) FILE *stream = NULL;
    TRY(surfaces_open(&stream, surface, path, error));
    return surfaces_read_frame(surface, stream) ? PPN_OK : damaged(path, error);
}
