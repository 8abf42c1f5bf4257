// A material that is not built in, with a key of its own, on the kernel that all share.
#define SIMD_PATH baseline
#define MODULI 3
#include "solvers/materials/solid_wide.h"
#include "tests/solvers/common/elements.h"
#include "tests/solvers/common/stage.h"
#include "tests/solvers/common/terms.h"

#define YOUNG 3e4

// Ψ = μ/2 (Ic − 3) + μ hardening (Ic − 3)² − μ log J + λ/2 log² J
static const ppn_key HARDENING = {"hardening", "", KEY_NOT_NEGATIVE, .default_value = 0.25};

static void set_moduli(double *moduli, double volume, const Elasticity *elasticity) {
    moduli[0] = volume * elasticity->mu;
    moduli[1] = volume * elasticity->lambda;
    moduli[2] = volume * elasticity->mu * elasticity->values[0];
}

WIDE_INLINE Response respond(const Wide *moduli, Wide ic, Wide j) {
    const Wide mu = moduli[0], lambda = moduli[1], hard = moduli[2], log_j = wide_log(j);
    return (Response){
        .energy = (0.5 * mu + hard * (ic - 3)) * (ic - 3) + (0.5 * lambda * log_j - mu) * log_j,
        .stretch = mu + 4 * hard * (ic - 3),
        .softening = 8 * hard,
        .pressure = (lambda * log_j - mu) / j,
        .bulk = (lambda * (1 - log_j) + mu) / (j * j),
    };
}

static const Kernel *only_kernel(ppn_simd simd) {
    static const Kernel KERNEL = {evaluate, filter_analytic};
    (void)simd;
    return &KERNEL;
}

static const ppn_material HARD = {
    {PART_MATERIAL, .name = "hard", .keys = &HARDENING, .key_count = 1},
    MODULI,
    set_moduli,
    only_kernel};

static double density(Vec3 stretches, double hardening) {
    const double mu = YOUNG / (2 * (1 + POISSON)),
                 lambda = YOUNG * POISSON / ((1 + POISSON) * (1 - 2 * POISSON));
    const double ic = vec3_squared(stretches), log_j = log(stretches.x * stretches.y * stretches.z);
    return mu / 2 * (ic - 3) + mu * hardening * pow(ic - 3, 2) - mu * log_j +
           lambda / 2 * pow(log_j, 2);
}

static double term_energy(Derivatives *derivatives, void *term, const Vec3 *x) {
    return sum_terms(derivatives, term, 1, x);
}

static void its_derivatives_follow_from_those_in_the_invariants(void **state) {
    (void)state;
    const Vec3 stretches[] = {{1, 1, 1}, {2.5, 1.4, 0.9}, {0.5, 0.6, 0.4}};
    uint64_t random = 2;
    for (size_t i = 0; i < COUNT_OF(stretches); i++) {
        Elements element = {.dimension = 3, .material = &HARD};
        const Mat3 edges = random_edges(&random, 3);
        const double volume =
            elements_add(&element, edges, random_deformation(&random, 3, stretches[i]), YOUNG);
        Term term = elements_term(&element, PPN_SIMD_BASELINE);
        assert_within(sum_terms(NULL, &term, 1, element.x.items),
                      volume * density(stretches[i], HARDENING.default_value), 1e-8);
        assert_derivatives(term_energy, &term, &element.x);
        elements_free(&element);
    }
}

static void stretch(ppn_pose *pose, double time, void *context) {
    (void)time, (void)context;
    pose->rotation[0] = 1.5;
}

// Three unit cubes, of which the middle one has the default material. All vertices are pinned.
static double stretched_energy(const ppn_setting *settings, int32_t count, double middle_young) {
    static const int32_t CORNERS[] = {0, 1, 2, 3, 4, 5, 6, 7};
    Stage stage;
    ppn_pin pins[3];
    stage_init(&stage);
    for (int i = 0; i < 3; i++) {
        ppn_body *const body =
            stage_box(&stage, PPN_BODY_SOLID, (Vec3){0, 2 * i, 0}, (Vec3){1, 1, 1});
        body->young = i == 1 ? middle_young : YOUNG;
        body->material = i == 1 ? ppn_material_find("stable-neo-hookean") : &HARD;
        body->settings = settings;
        body->setting_count = i == 2 ? count : 0;
        pins[i] = (ppn_pin){i, 8, CORNERS, 1e16, INFINITY, true, {stretch, NULL}};
    }
    stage.world.pins = pins;
    stage.world.pin_count = 3;
    stage_start(&stage);
    const double energy = stage_run(&stage, 1).elastic_energy;
    ppn_sim_destroy(stage.sim);
    return energy;
}

static void each_body_has_its_own_material_and_settings(void **state) {
    (void)state;
    const Vec3 stretches = {1.5, 1, 1};
    const ppn_setting settings[] = {{"hardening", 7}, {NULL, 0}, {"Hardening", 2}};
    const double soft = stretched_energy(settings, 3, 1e-9);
    assert_within(soft, density(stretches, 0.25) + density(stretches, 2), 1e-3);
    assert_true(stretched_energy(settings, 3, YOUNG) > soft + 0.1 * YOUNG);
}

static void bad_settings_are_refused_by_name(void **state) {
    (void)state;
    const struct {
        ppn_setting setting;
        const char *message;
    } cases[] = {
        {{"hardening", -1}, "body 'unnamed': hardening must be at least 0, but is -1"},
        {{"softening", 1}, "body 'unnamed': no key is called 'softening'"},
        {{"young", 1}, "body 'unnamed': young has a member, and takes no setting"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Stage stage;
        ppn_error error;
        stage_init(&stage);
        ppn_body *const body = stage_box(&stage, PPN_BODY_SOLID, (Vec3){0, 0, 0}, (Vec3){1, 1, 1});
        body->material = &HARD;
        body->settings = &cases[i].setting;
        body->setting_count = 1;
        assert_int_equal(ppn_sim_create(&stage.sim, &stage.world, &stage.options, &error),
                         PPN_INVALID);
        assert_string_equal(error.message, cases[i].message);
    }
    assert_null(ppn_material_find("hard"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_derivatives_follow_from_those_in_the_invariants),
        cmocka_unit_test(each_body_has_its_own_material_and_settings),
        cmocka_unit_test(bad_settings_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
