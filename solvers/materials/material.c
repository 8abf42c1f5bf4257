#include "solvers/materials/material.h"

#include <string.h>

#include "solvers/parts/members.h"

// To add a material, write its file and name it here. The first is the default.
#define MATERIALS(EACH) EACH(stable_neo_hookean)

#define DECLARE(name) extern const ppn_material name##_baseline;
#define ADDRESS(name) &name##_baseline,

MATERIALS(DECLARE)

const ppn_material *material_at(size_t index) {
    static const ppn_material *const ALL[] = {MATERIALS(ADDRESS)};
    return index < COUNT_OF(ALL) ? ALL[index] : NULL;
}

const ppn_material *ppn_material_find(const char *name) {
    size_t index = 0;
    while (material_at(index) && strcmp(material_at(index)->part.name, name) != 0) index++;
    return material_at(index);
}

const ppn_material *material_of(const ppn_body *body) {
    return body->material ? body->material : material_at(0);
}

Elasticity elasticity_of(const ppn_body *body) {
    const double young = body->young, poisson = body->poisson;
    Elasticity elasticity = {.mu = young / (2 * (1 + poisson)),
                             .lambda = young * poisson / ((1 + poisson) * (1 - 2 * poisson))};
    const Part *const part = &material_of(body)->part;
    for (int32_t i = 0; i < part->key_count; i++)
        elasticity.values[i] = body_value(body, &part->keys[i]);
    return elasticity;
}

double solid_init(double *record, const Vec3 corners[4], const ppn_material *material,
                  const Elasticity *elasticity) {
    Vec3 edges[3];
    for (int a = 0; a < 3; a++) edges[a] = vec3_sub(corners[a + 1], corners[0]);
    const double determinant = vec3_dot(edges[0], vec3_cross(edges[1], edges[2]));
    for (int a = 0; a < 3; a++)
        vec3_store(record + 3 * a,
                   vec3_scale(1 / determinant, vec3_cross(edges[(a + 1) % 3], edges[(a + 2) % 3])));
    const double volume = fabs(determinant) / 6;
    material->set_moduli(record + SOLID_GRADIENTS, volume, elasticity);
    return volume;
}
