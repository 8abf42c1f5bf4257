// Surface files, the distances between them, and their pictures, against closed forms.
#include <png.h>

#include "harness/io/file.h"
#include "harness/study/render/render.h"
#include "harness/study/tables/distances.h"
#include "tests/common/unit.h"

// Two right triangles of areas 1/2 and 2 in z = 0, then an obstacle's triangle far below them.
static Surfaces make_surfaces(void) {
    const Vec3 vertices[] = {{0, 0, 0}, {1, 0, 0},  {0, 1, 0},  {2, 0, 0}, {4, 0, 0},
                             {2, 2, 0}, {0, 0, -9}, {1, 0, -9}, {0, 1, -9}};
    Surfaces surfaces = {.time = 1};
    for (size_t i = 0; i < COUNT_OF(vertices); i++)
        assert_int_equal(ARRAY_PUSH(&surfaces.mesh.vertices, vertices[i]), PPN_OK);
    for (int32_t i = 0; i < 9; i += 3)
        assert_int_equal(ARRAY_PUSH(&surfaces.mesh.triangles, (Triangle){{i, i + 1, i + 2}}),
                         PPN_OK);
    assert_int_equal(ARRAY_PUSH(&surfaces.bodies, (SurfaceBody){"sheet", PPN_BODY_CLOTH, 6, 2}),
                     PPN_OK);
    assert_int_equal(ARRAY_PUSH(&surfaces.bodies, (SurfaceBody){"floor", PPN_BODY_OBSTACLE, 3, 1}),
                     PPN_OK);
    return surfaces;
}

// Two frames. In the second, the small triangle and the obstacle are lifted.
static void write_frames(const char *path, double lift) {
    Surfaces surfaces = make_surfaces();
    FILE *stream = fopen(path, "wb");
    assert_non_null(stream);
    surfaces_write_head(stream, &surfaces);
    surfaces_write_frame(stream, &surfaces);
    for (int i = 0; i < 3; i++) {
        surfaces.mesh.vertices.items[i].z += lift;
        surfaces.mesh.vertices.items[6 + i].z += 10 * lift;
    }
    surfaces.time = 2;
    surfaces_write_frame(stream, &surfaces);
    assert_int_equal(fclose(stream), 0);
    surfaces_free(&surfaces);
}

static void distances_are_weighted_by_area_and_averaged_over_frames(void **state) {
    (void)state;
    write_frames("still.bin", 0);
    write_frames("lifted.bin", 0.5);
    Table table = {0};
    table_add_row(&table);
    assert_int_equal(distances_measure(&table, "lifted.bin", "still.bin", NULL), PPN_OK);
    assert_string_equal(table_text(&table, 0, "frames"), "2");
    assert_float_equal(table_number(&table, 0, "max_distance"), 0.5, 1e-6);
    assert_float_equal(table_number(&table, 0, "mean_distance"), (0.5 * 3 / 6 / 2), 1e-6);
    assert_float_equal(table_number(&table, 0, "weighted_distance"), (0.5 * 0.5 / 2.5 / 2), 1e-6);
    table_free(&table);
}

static void a_cut_off_file_is_refused_at_every_length(void **state) {
    (void)state;
    write_frames("whole.bin", 0);
    char bytes[1024];
    FILE *stream = fopen("whole.bin", "rb");
    assert_non_null(stream);
    const size_t one_frame = fread(bytes, 1, sizeof bytes, stream) - (8 + 9 * 12);
    fclose(stream);
    for (size_t size = 0; size <= one_frame; size += size + 7 < one_frame ? 7 : 1) {
        assert_int_equal(file_write("cut.bin", bytes, size, NULL), PPN_OK);
        Surfaces surfaces = {0};
        assert_int_equal(surfaces_read_first(&surfaces, "cut.bin", NULL),
                         size < one_frame ? PPN_INVALID : PPN_OK);
        surfaces_free(&surfaces);
    }
}

static void seen_from_above_triangles_cover_their_area(void **state) {
    (void)state;
    Surfaces surfaces = make_surfaces();
    const Stage stage = {&surfaces, 1, 1};
    const View view = {.azimuth = -90, .elevation = 90};
    Framing framing = framing_empty();
    framing_include(&framing, &stage, &view);
    double aspect;
    assert_int_equal(render_png(&aspect, "above.png", &stage, &view, framing, NULL), PPN_OK);
    assert_float_equal(aspect, (4.4 / 2.4), 0.01); // 4 × 2, with a margin of 0.2

    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, "above.png"));
    image.format = PNG_FORMAT_RGB;
    const size_t count = (size_t)image.width * image.height;
    png_byte(*pixels)[3] = malloc(count * sizeof *pixels);
    assert_true(png_image_finish_read(&image, NULL, pixels, 0, NULL));
    double covered[2] = {0, 0}; // in the upper and in the lower half
    for (size_t i = 0; i < count; i++)
        if (pixels[i][2] < 128) covered[2 * i / count] += 4.4 * 2.4 / (double)count;
    assert_float_equal(covered[0], 0.5, 0.02);
    assert_float_equal(covered[1], 2, 0.02);
    free(pixels);
    surfaces_free(&surfaces);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_are_weighted_by_area_and_averaged_over_frames),
        cmocka_unit_test(a_cut_off_file_is_refused_at_every_length),
        cmocka_unit_test(seen_from_above_triangles_cover_their_area),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
