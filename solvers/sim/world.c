#include "solvers/sim/world.h"

#include <math.h>

#include "solvers/base/error.h"

// These keep every index, and nine times it, inside int32_t.
enum { MAX_VERTICES = 50000000, MAX_CELLS = 200000000, MAX_GROUPS = 4096 };

ppn_body ppn_body_default(void) {
    return (ppn_body){.density = 1000,
                      .young = 1e5,
                      .poisson = 0.4,
                      .thickness = 1e-3,
                      .bending_stiffness = 1e-6};
}

ppn_pin ppn_pin_default(void) {
    return (ppn_pin){.stiffness = 1e7, .release = INFINITY};
}

ppn_world ppn_world_default(void) {
    return (ppn_world){
        .dt = 1.0 / 30,
        .gravity = {0, 0, -9.81},
        .tolerance = 1e-3,
        .max_iterations = 10000,
        .contact = true,
        .contact_stiffness = 1e6,
        .contact_distance = 1e-3,
        .step_filter = PPN_STEP_FILTER_AUTO,
    };
}

static ppn_status check_positive(const char *name, double value, ppn_error *error) {
    return value > 0 && isfinite(value)
               ? PPN_OK
               : FAIL(error, PPN_INVALID, "%s must be finite and above 0, not %g", name, value);
}

static ppn_status check_automatic(const char *name, double value, ppn_error *error) {
    return value == PPN_AUTO ? PPN_OK : check_positive(name, value, error);
}

static ppn_status check_finite(const char *name, const double *values, int64_t count,
                               ppn_error *error) {
    for (int64_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return FAIL(error, PPN_INVALID, "%s must be finite, not %g", name, values[i]);
    return PPN_OK;
}

static ppn_status check_indices(const int32_t *indices, int64_t count, int32_t vertex_count,
                                ppn_error *error) {
    if (count < 1 || !indices) return FAIL(error, PPN_INVALID, "it names no vertices");
    for (int64_t i = 0; i < count; i++)
        if (indices[i] < 0 || indices[i] >= vertex_count)
            return FAIL(error, PPN_INVALID, "it names vertex %d of %d", indices[i], vertex_count);
    return PPN_OK;
}

static ppn_status check_mesh(const ppn_mesh *mesh, ppn_error *error) {
    if (mesh->vertex_count < 3 || !mesh->vertices)
        return FAIL(error, PPN_INVALID, "it has too few vertices");
    TRY(check_finite("its vertices", mesh->vertices, 3 * (int64_t)mesh->vertex_count, error));
    return mesh->tetrahedron_count != 0
               ? check_indices(mesh->tetrahedra, 4 * (int64_t)mesh->tetrahedron_count,
                               mesh->vertex_count, error)
               : check_indices(mesh->triangles, 3 * (int64_t)mesh->triangle_count,
                               mesh->vertex_count, error);
}

static ppn_status check_body(const ppn_body *body, ppn_error *error) {
    if ((unsigned)body->kind > PPN_BODY_OBSTACLE)
        return FAIL(error, PPN_INVALID, "its kind is unknown");
    if (body->group < 0 || body->group >= MAX_GROUPS)
        return FAIL(error, PPN_INVALID, "its group must be from 0 to %d, not %d", MAX_GROUPS - 1,
                    body->group);
    TRY(check_mesh(&body->mesh, error));
    if (body->kind == PPN_BODY_OBSTACLE)
        return check_automatic("stiffness", body->stiffness, error);
    TRY(check_positive("density", body->density, error));
    TRY(check_finite("velocity", body->velocity, 3, error));
    TRY(check_finite("angular_velocity", body->angular_velocity, 3, error));
    if (body->kind == PPN_BODY_RIGID) return PPN_OK;
    TRY(check_positive("young", body->young, error));
    if (!(body->poisson > -1 && body->poisson < 0.5))
        return FAIL(error, PPN_INVALID, "poisson must be above -1 and below 0.5, not %g",
                    body->poisson);
    if ((body->kind == PPN_BODY_SOLID) != (body->mesh.tetrahedron_count > 0))
        return FAIL(error, PPN_INVALID, "a solid needs tetrahedra, and a cloth needs triangles");
    if (body->kind == PPN_BODY_SOLID) return PPN_OK;
    if (body->bending_stiffness != 0)
        TRY(check_positive("bending_stiffness", body->bending_stiffness, error));
    return check_positive("thickness", body->thickness, error);
}

static ppn_status check_pin(const ppn_pin *pin, const ppn_world *world, ppn_error *error) {
    if (pin->body < 0 || pin->body >= world->body_count ||
        world->bodies[pin->body].kind > PPN_BODY_CLOTH)
        return FAIL(error, PPN_INVALID, "its body must be a solid or a cloth");
    TRY(check_automatic("stiffness", pin->stiffness, error));
    if (isnan(pin->release)) return FAIL(error, PPN_INVALID, "release must be a number");
    return check_indices(pin->vertices, pin->vertex_count,
                         world->bodies[pin->body].mesh.vertex_count, error);
}

// Without inertia, a body that nothing holds can be anywhere.
static ppn_status check_held(const ppn_world *world, int32_t body, ppn_error *error) {
    if (!world->quasistatic || world->bodies[body].kind == PPN_BODY_OBSTACLE) return PPN_OK;
    for (int32_t i = 0; i < world->pin_count; i++)
        if (world->pins[i].body == body) return PPN_OK;
    return FAIL(error, PPN_INVALID, "nothing is pinned, so its quasistatic Hessian is singular");
}

static ppn_status check_bodies(const ppn_world *world, ppn_error *error) {
    int64_t vertices = 0, cells = 0, simulated = 0;
    for (int32_t i = 0; i < world->body_count; i++) {
        const ppn_body *const body = &world->bodies[i];
        ppn_error cause;
        vertices += body->mesh.vertex_count;
        cells += (int64_t)body->mesh.tetrahedron_count + body->mesh.triangle_count;
        simulated += body->kind != PPN_BODY_OBSTACLE;
        if (vertices > MAX_VERTICES || cells > MAX_CELLS)
            return FAIL(error, PPN_INVALID, "a world holds at most %d vertices and %d cells",
                        MAX_VERTICES, MAX_CELLS);
        if (check_body(body, &cause) != PPN_OK || check_held(world, i, &cause) != PPN_OK)
            return FAIL(error, PPN_INVALID, "body '%s': %s", body_name(body), cause.message);
    }
    return simulated > 0 ? PPN_OK : FAIL(error, PPN_INVALID, "there is no body to simulate");
}

static ppn_status check_contact(const ppn_world *world, ppn_error *error) {
    TRY(check_positive("contact_stiffness", world->contact_stiffness, error));
    TRY(check_automatic("contact_distance", world->contact_distance, error));
    if ((unsigned)world->barrier > PPN_BARRIER_LOG ||
        (unsigned)world->step_filter > PPN_STEP_FILTER_AUTO)
        return FAIL(error, PPN_INVALID, "barrier or step_filter is none of its enum's values");
    for (int32_t i = 0; i < world->rule_count; i++) {
        const ppn_contact_rule *const rule = &world->rules[i];
        if (rule->groups[0] < 0 || rule->groups[1] < 0)
            return FAIL(error, PPN_INVALID, "contact rule %d names a negative group", i);
        if (rule->friction != 0) TRY(check_positive("friction", rule->friction, error));
    }
    return PPN_OK;
}

ppn_status world_check(const ppn_world *world, ppn_error *error) {
    TRY(check_positive("dt", world->dt, error));
    TRY(check_positive("tolerance", world->tolerance, error));
    TRY(check_positive("max_iterations", world->max_iterations, error));
    TRY(check_finite("gravity", world->gravity, 3, error));
    TRY(check_bodies(world, error));
    for (int32_t i = 0; i < world->pin_count; i++) {
        ppn_error cause;
        if (check_pin(&world->pins[i], world, &cause) != PPN_OK)
            return FAIL(error, PPN_INVALID, "pin %d: %s", i, cause.message);
    }
    return world->contact ? check_contact(world, error) : PPN_OK;
}
