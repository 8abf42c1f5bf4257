// The spin of a free rigid body, against what it conserves and the symmetric top's closed form.
#include "solvers/energy/free_spin.h"
#include "solvers/energy/rotation.h"
#include "tests/solvers/common/checks.h"

// Boxes from cubes to needles and foils, at up to 10 rad a step.
static void momentum_and_energy_are_kept_by_any_box_at_any_speed(void **state) {
    (void)state;
    uint64_t random = 5;
    for (int trial = 0; trial < 2000; trial++) {
        const Vec3 powers = random_vec3(&random, 3);
        const double a = pow(10, powers.x), b = pow(10, powers.y), c = pow(10, powers.z);
        const Mat3 inertia = {{{b + c, 0, 0}, {0, a + c, 0}, {0, 0, a + b}}};
        const Vec3 spin = random_vec3(&random, pow(10, 1.4 * random_signed(&random) - 0.6));
        const Vec3 theta = free_rotation(inertia, spin), momentum = mat3_apply(inertia, spin);
        const Vec3 own = rotate(vec3_scale(-1, theta), spin_after(inertia, spin, theta, theta));
        const Vec3 after = rotate(theta, mat3_apply(inertia, own));
        assert_near(vec3_norm(vec3_sub(after, momentum)) / vec3_norm(momentum), 0, 1e-9);
        assert_near(vec3_dot(own, mat3_apply(inertia, own)) / vec3_dot(spin, momentum), 1, 1e-6);
    }
}

// In the body's frame the spin circles the axis at (J3 − J1) / J1 · ω3.
static void a_symmetric_top_precesses_as_euler_says(void **state) {
    (void)state;
    const Mat3 inertia = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1.5}}};
    Vec3 spin = {0.001, 0, 0.002};
    for (int step = 0; step < 1000; step++) {
        const Vec3 theta = free_rotation(inertia, spin);
        spin = rotate(vec3_scale(-1, theta), spin_after(inertia, spin, theta, theta));
    }
    assert_near(atan2(spin.y, spin.x), 1, 1e-5);
    assert_false(inertia_is_round(inertia));
    assert_true(inertia_is_round(mat3_diagonal(1e-9)));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(momentum_and_energy_are_kept_by_any_box_at_any_speed),
        cmocka_unit_test(a_symmetric_top_precesses_as_euler_says),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
