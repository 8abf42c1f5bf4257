// Which vertices a pin's condition picks, on meshes whose faces are known by construction.
#include <unistd.h>

#include "scenes/support/condition.h"
#include "tests/scenes/common/loaded.h"

// A cylinder along x, with so many vertices on an end, and on the side.
enum { ON_END = 5 * 5, ON_SIDE = 16 * 7, IN_ALL = 5 * 5 * 7 + 4 * 4 * 6 };

typedef struct Pinned {
    int32_t count;
    char warning[512];
} Pinned;

static Pinned pin(const char *body, double size, const char *where) {
    char text[1024];
    snprintf(
        text, sizeof text,
        "parameters: {s: %.17g, r: s / 4, eps: 1e-12 * s}\nbodies: [{%s, pins: [{where: '%s'}]}]",
        size, body, where);
    Loaded loaded = load(text, SCALE_QUICK, NO_SETTINGS);
    Pinned pinned = {loaded.built.world.pins[0].vertex_count, ""};
    if (loaded.built.thin_selection_count > 0)
        snprintf(pinned.warning, sizeof pinned.warning, "%s", loaded.built.thin_selections[0]);
    unload(&loaded);
    return pinned;
}

static void assert_pins(const char *body, double size, const char *where, int32_t count) {
    const Pinned pinned = pin(body, size, where);
    if (pinned.count != count || *pinned.warning)
        fail_msg("%s, size %g: '%s' holds %d, not %d. %s", body, size, where, pinned.count, count,
                 pinned.warning);
}

static void assert_whole_faces(const char *body, double size) {
    assert_pins(body, size, "x == x_min", ON_END);
    assert_pins(body, size, "X_max <= x", ON_END);
    assert_pins(body, size, "x != x_min", IN_ALL - ON_END);
    assert_pins(body, size, "x > x_min && x < x_max", IN_ALL - 2 * ON_END);
    assert_pins(body, size, "x <= (x_min + x_max) / 2", (IN_ALL + ON_END) / 2);
    assert_pins(body, size, "x < x_min + s / 2", (IN_ALL - ON_END) / 2);
    assert_pins(body, size, "y*y + z*z == r*r", ON_SIDE);
    assert_pins(body, size, "sqrt(y^2 + z^2) < r", IN_ALL - ON_SIDE);
    assert_pins(body, size, "y^2 + z^2 == 0", 7);
}

#define ROD "rod: {radius: r, length: s, cells: [4, 6, 4]}"

static void a_turned_body_keeps_its_faces_at_any_size_and_place(void **state) {
    (void)state;
    const double sizes[] = {1e-3, 0.3, 10};
    for (size_t i = 0; i < COUNT_OF(sizes); i++) {
        assert_whole_faces(ROD ", transform: [rotate_z: 30, rotate_z: 60, center: [0, 0, 0]]",
                           sizes[i]);
        assert_whole_faces(ROD ", transform: [rotate_z: 17, rotate_z: 73, center: [100, 0, 0]]",
                           sizes[i]);
    }
}

// Writes that cylinder turned by 30°, and gives the body that turns it back.
static const char *stored_rod(const char *path, double size, const char *format, bool as_float) {
    char text[256];
    snprintf(text, sizeof text,
             "parameters: {s: %.17g, r: s / 4}\nbodies: [{" ROD
             ", transform: [rotate_z: 90, center: [0, 0, 0], rotate_z: 30]}]",
             size);
    Loaded loaded = load(text, SCALE_QUICK, NO_SETTINGS);
    const ppn_mesh *mesh = &loaded.built.world.bodies[0].mesh;
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fprintf(file, "MeshVersionFormatted 2\nDimension 3\nVertices\n%d\n", mesh->vertex_count);
    for (int32_t i = 0; i < 3 * mesh->vertex_count; i++) {
        fprintf(file, format, as_float ? (float)mesh->vertices[i] : mesh->vertices[i]);
        fputs(i % 3 == 2 ? " 0\n" : " ", file);
    }
    fprintf(file, "Tetrahedra\n%d\n", mesh->tetrahedron_count);
    for (int32_t i = 0; i < 4 * mesh->tetrahedron_count; i++)
        fprintf(file, i % 4 == 3 ? "%d 0\n" : "%d ", mesh->tetrahedra[i] + 1);
    fputs("End\n", file);
    assert_int_equal(fclose(file), 0);
    unload(&loaded);
    static char body[256];
    snprintf(body, sizeof body, "mesh: %s, transform: {rotate_z: -30}", path);
    return body;
}

static int make_file(void **state) {
    static char path[] = "/tmp/ppn-test-XXXXXX.mesh";
    *state = path;
    return close(mkstemps(path, (int)strlen(".mesh")));
}

static int remove_file(void **state) {
    return unlink(*state);
}

static void single_precision_is_allowed_for(void **state) {
    assert_whole_faces(stored_rod(*state, 1e-3, "%.17g", true), 1e-3);
    assert_whole_faces(stored_rod(*state, 10, "%.17g", true), 10);
}

static void assert_remedy(const char *body, double size, const char *where, int32_t count) {
    Pinned thin = pin(body, size, where);
    char expected[64];
    snprintf(expected, sizeof expected, "%s %d that", count > thin.count ? "misses" : "among them",
             abs(count - thin.count));
    assert_contains(thin.warning, where);
    assert_contains(thin.warning, expected);
    *strrchr(thin.warning, '\'') = '\0';
    assert_pins(body, size, strrchr(thin.warning, '\'') + 1, count);
}

static void a_near_miss_names_a_condition_that_works(void **state) {
    const struct {
        double size;
        const char *format;
    } files[] = {{1e-3, "%.6g"}, {10, "%.6g"}, {1e-2, "%.6f"}, {1, "%.9g"}};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        const double size = files[i].size;
        const char *body = stored_rod(*state, size, files[i].format, false);
        assert_remedy(body, size, "x == x_min", ON_END);
        assert_remedy(body, size, "x >= x_max || x < x_min + eps", 2 * ON_END);
        assert_remedy(body, size, "x > x_min", IN_ALL - ON_END);
        assert_remedy(body, size, "x == x_min || y*y + z*z == r*r", ON_SIDE + 9);
    }
}

static void margins_and_jumps_keep_their_meaning(void **state) {
    (void)state;
    const char *box = "box: {size: s, cells: 4}";
    assert_pins(box, 10, "x < x_min + eps", 25);
    assert_pins(box, 10, "x >= x_min + 1e-12", 164);
    assert_pins(box, 10, "abs(x) < 1e-15", 25);
    assert_pins(box, 10, "x <= x_max - 1e-6", 164);
    assert_pins(box, 10, "sign(x) == 1", 82);
    assert_pins(box, 10, "floor(x / 2.5) == -1", 41);
    assert_pins(box, 10, "atan2(y, x) > 3", 10);
    assert_pins("box: {size: [s, s, 1e-6], cells: [4, 4, 1]}", 10, "z == z_min", 25);
}

static void fine_and_curved_meshes_get_no_warning(void **state) {
    (void)state;
    assert_pins("tube: {radius: 1, height: 1, slices: 4000}", 1, "x == x_min", 2);
    assert_pins("ball: {radius: 1, cells: 24}", 1, "z == z_min", 1);
    for (int i = 1; i < 20; i++) {
        assert_string_equal(
            pin("mesh: stand-in, transform: {height: 1, base: [0, 0, 0]}", 0.05 * i, "z <= s")
                .warning,
            "");
        assert_string_equal(pin("ball: {radius: 1, cells: 8}", 0.047 * i, "abs(z) >= s").warning,
                            "");
    }
}

static void without_slack_a_condition_is_the_plain_expression(void **state) {
    (void)state;
    static const char *const texts[] = {"x<y==y<z", "(x < 0 ? y : z) >= (y != z) - 1 || -x > 2^-y",
                                        "x == y ? z > 0 ? 2 : 3 : max(x <= z, y < 0, 0) * 5",
                                        "sqrt(x) != 1 && (sqrt(y) < 1) + (1 / z == inf)", "x * y"};
    Variable point[] = {{"x", 0}, {"y", 0}, {"z", 0}};
    const Scope scope = {point, COUNT_OF(point), NULL};
    for (size_t i = 0; i < COUNT_OF(texts); i++) {
        Condition condition;
        Expression plain;
        assert_int_equal(condition_compile(&condition, texts[i], &scope, point, NULL), PPN_OK);
        assert_int_equal(expression_compile(&plain, texts[i], &scope, NULL), PPN_OK);
        for (int corner = 0; corner < 27; corner++) {
            for (int axis = 0, rest = corner; axis < 3; axis++, rest /= 3)
                point[axis].value = rest % 3 - 1;
            assert_true(condition_evaluate(&condition, 0, 1e-8) == expression_value(&plain));
        }
        condition_free(&condition);
        expression_free(&plain);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_turned_body_keeps_its_faces_at_any_size_and_place),
        cmocka_unit_test(single_precision_is_allowed_for),
        cmocka_unit_test(a_near_miss_names_a_condition_that_works),
        cmocka_unit_test(margins_and_jumps_keep_their_meaning),
        cmocka_unit_test(fine_and_curved_meshes_get_no_warning),
        cmocka_unit_test(without_slack_a_condition_is_the_plain_expression),
    };
    return cmocka_run_group_tests(tests, make_file, remove_file);
}
