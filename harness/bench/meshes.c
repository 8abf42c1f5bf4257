// Reading a mesh file.
#include <ctype.h>

#include "harness/bench/bench.h"
#include "harness/io/file.h"
#include "scenes/formats/mesh_file.h"
#include "scenes/shapes/shapes.h"

enum { REPEATS = 3 }; // of which the quickest counts

// A text format. In its texts, % is the number of vertices, @ that of cells, and # a line's own.
typedef struct Layout {
    const char *name, *extension;
    const char *head, *vertex[2], *middle, *cell[2], *tail; // a line has a start and an end
    int32_t first_vertex;
    bool solid;
} Layout;

static const Layout LAYOUTS[] = {
    {"Gmsh",
     "msh",
     "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%\n",
     {"#", "\n"},
     "$EndNodes\n$Elements\n@\n",
     {"# 4 0", "\n"},
     "$EndElements\n",
     1,
     true},
    {"MEDIT",
     "mesh",
     "MeshVersionFormatted 2\nDimension 3\nVertices\n%\n",
     {"", " 0\n"},
     "Tetrahedra\n@\n",
     {"", " 0\n"},
     "End\n",
     1,
     true},
    {"OBJ", "obj", "", {"v", "\n"}, "", {"f", "\n"}, "", 1, false},
    {"PLY",
     "ply",
     "ply\nformat ascii 1.0\nelement vertex %\nproperty double x\nproperty double y\n"
     "property double z\nelement face @\nproperty list uchar int vertex_indices\nend_header\n",
     {"", "\n"},
     "",
     {"3", "\n"},
     "",
     0,
     false},
};

static void put(FILE *file, const char *text, const Mesh *mesh, size_t line) {
    for (; *text; text++)
        if (strchr("%@#", *text))
            fprintf(file, "%zu",
                    *text == '%'   ? mesh->vertices.count
                    : *text == '@' ? mesh_corners(mesh).cell_count
                                   : line + 1);
        else
            fputc(*text, file);
}

static ppn_status write_mesh(const char *path, const Layout *layout, const Mesh *mesh,
                             ppn_error *error) {
    AtomicFile file;
    TRY(atomic_open(&file, path, error));
    put(file.stream, layout->head, mesh, 0);
    for (size_t i = 0; i < mesh->vertices.count; i++) {
        const Vec3 x = mesh->vertices.items[i];
        put(file.stream, layout->vertex[0], mesh, i);
        fprintf(file.stream, " %.17g %.17g %.17g%s", x.x, x.y, x.z, layout->vertex[1]);
    }
    put(file.stream, layout->middle, mesh, 0);
    const Corners corners = mesh_corners(mesh);
    for (size_t i = 0; i < corners.cell_count; i++) {
        put(file.stream, layout->cell[0], mesh, i);
        for (size_t k = 0; k < corners.per_cell; k++)
            fprintf(file.stream, " %d",
                    corners.items[i * corners.per_cell + k] + layout->first_vertex);
        fputs(layout->cell[1], file.stream);
    }
    fputs(layout->tail, file.stream);
    return atomic_commit(&file, error);
}

// The least that a reader in plain C would do.
static ppn_status convert_numbers(const char *path, ppn_error *error) {
    Bytes bytes;
    TRY(bytes_read(&bytes, path, MESH_FILE_MAX_BYTES, error));
    for (char *at = bytes.data; *at;)
        if (isdigit((unsigned char)*at))
            (void)strtod(at, &at);
        else
            at++;
    free(bytes.data);
    return PPN_OK;
}

static ppn_status add_reading(Bench *bench, const Layout *layout, Size size, const char *folder,
                              ppn_error *error) {
    const int32_t side = bench->quick         ? 2
                         : size == SIZE_SMALL ? (layout->solid ? 6 : 40)
                                              : (layout->solid ? 45 : 700);
    const Shape shape = {.size = {1, 1, 1}, .radius = 1, .cells = {side, side, side}};
    SCOPED(mesh_free) Mesh mesh = {0};
    TRY(explain_memory(layout->solid ? shape_ball(&mesh, &shape) : shape_tube(&mesh, &shape),
                       layout->name, error));
    const Path path = path_of("%s/mesh.%s", folder, layout->extension);
    TRY(write_mesh(path.text, layout, &mesh, error));

    const Text name = bench_sized_name(text_of("reading %s", layout->name).text, size);
    BenchRow row = {name.text, "ms", INFINITY, INFINITY, .bound = BOUND_NONE};
    for (int repeat = 0; repeat < REPEATS; repeat++) {
        SCOPED(mesh_file_free) MeshFile file = {0};
        const double start = clock_seconds();
        TRY(mesh_file_read(&file, path.text, error));
        const double between = clock_seconds();
        TRY(convert_numbers(path.text, error));
        row.ours = fmin(row.ours, 1e3 * (between - start));
        row.baseline = fmin(row.baseline, 1e3 * (clock_seconds() - between));
    }
    bench_add(bench, row,
              "Reading, hashing, checking and mending %zu cells, against loading that file and "
              "calling strtod on its numbers",
              mesh_corners(&mesh).cell_count);
    return PPN_OK;
}

static ppn_status add_readings(Bench *bench, const char *folder, ppn_error *error) {
    for (size_t i = 0; i < COUNT_OF(LAYOUTS); i++)
        for (Size size = 0; size < SIZE_COUNT; size++)
            TRY(add_reading(bench, &LAYOUTS[i], size, folder, error));
    return PPN_OK;
}

ppn_status bench_meshes(Bench *bench, ppn_error *error) {
    Path folder;
    TRY(folder_create_scratch(&folder, "bench", error));
    const ppn_status status = add_readings(bench, folder.text, error);
    path_remove(folder.text, NULL);
    return status;
}
