// Surface files, the distances between them, and their pictures, against closed forms.
#include <png.h>
#include <string.h>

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

typedef struct Photograph {
    png_byte (*pixels)[3];
    size_t width, height;
    double aspect;
} Photograph;

static Photograph photograph(Surfaces *surfaces, const View *view) {
    const Stage stage = {surfaces, 1, 1};
    Framing framing = NO_BOUNDS;
    framing_include(&framing, &stage, view);
    double aspect;
    assert_int_equal(render_png(&aspect, "seen.png", &stage, view, framing, NULL), PPN_OK);

    png_image image = {.version = PNG_IMAGE_VERSION};
    assert_true(png_image_begin_read_from_file(&image, "seen.png"));
    image.format = PNG_FORMAT_RGB;
    png_byte(*pixels)[3] = malloc((size_t)image.width * image.height * sizeof *pixels);
    assert_true(png_image_finish_read(&image, NULL, pixels, 0, NULL));
    return (Photograph){pixels, image.width, image.height, aspect};
}

// The share of the picture that shows the first body's lavender, in the rows from `first_row` on.
static double lavender_share(Photograph picture, size_t first_row) {
    const size_t count = picture.width * picture.height;
    size_t found = 0;
    for (size_t i = first_row * picture.width; i < count; i++)
        found += picture.pixels[i][2] > picture.pixels[i][1] + 30;
    return (double)found / (double)count;
}

static void seen_from_above_triangles_cover_their_area(void **state) {
    (void)state;
    Surfaces surfaces = make_surfaces();
    const Photograph picture = photograph(&surfaces, &(View){.azimuth = -90, .elevation = 90});
    assert_float_equal(picture.aspect, (4.4 / 2.4), 0.01); // 4 × 2, with a margin of 0.2
    assert_float_equal((4.4 * 2.4 * lavender_share(picture, 0)), 2.5, 0.02);
    assert_float_equal((4.4 * 2.4 * lavender_share(picture, picture.height / 2)), 2, 0.02);
    free(picture.pixels);
    surfaces_free(&surfaces);
}

static void a_cutaway_shows_what_it_holds_before_its_far_wall(void **state) {
    (void)state;
    // A sheet of area 1/2, between a lid that covers it and a base of area 4 beside both.
    const Vec3 vertices[] = {{0, 0, 0}, {1, 0, 0},  {0, 1, 0},  {0, 0, 1}, {2, 0, 1},
                             {0, 2, 1}, {2, 0, -1}, {6, 0, -1}, {2, 2, -1}};
    Surfaces surfaces = make_surfaces();
    memcpy(surfaces.mesh.vertices.items, vertices, sizeof vertices);
    surfaces.bodies.items[0] = (SurfaceBody){"sheet", PPN_BODY_CLOTH, 3, 1};
    surfaces.bodies.items[1] = (SurfaceBody){"tin", PPN_BODY_OBSTACLE, 6, 2};
    const View view = {.azimuth = -90, .elevation = 90, .cutaway = NAMES_OF("tin")};
    const Photograph picture = photograph(&surfaces, &view);
    assert_float_equal((6.6 * 2.6 * lavender_share(picture, 0)), 0.5, 0.02);

    const png_byte *on_base =
        picture.pixels[picture.width * (picture.height * 2 / 3) + picture.width / 2];
    assert_in_range(on_base[0], 200, 245); // pale, but not the white of the page
    free(picture.pixels);
    surfaces_free(&surfaces);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(distances_are_weighted_by_area_and_averaged_over_frames),
        cmocka_unit_test(a_cut_off_file_is_refused_at_every_length),
        cmocka_unit_test(seen_from_above_triangles_cover_their_area),
        cmocka_unit_test(a_cutaway_shows_what_it_holds_before_its_far_wall),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
