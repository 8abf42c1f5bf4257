#include "solvers/energy/solid.h"

double solid_init(Solid *solid, const Vec3 corners[4], double young, double poisson) {
    Vec3 edges[3];
    for (int a = 0; a < 3; a++) edges[a] = vec3_sub(corners[a + 1], corners[0]);
    const double determinant = vec3_dot(edges[0], vec3_cross(edges[1], edges[2]));
    for (int a = 0; a < 3; a++)
        solid->gradients[a] =
            vec3_scale(1 / determinant, vec3_cross(edges[(a + 1) % 3], edges[(a + 2) % 3]));

    const double volume = fabs(determinant) / 6, mu = young / (2 * (1 + poisson));
    const double lambda = young * poisson / ((1 + poisson) * (1 - 2 * poisson));
    solid->mu = volume * 4 * mu / 3;
    solid->lambda = volume * (lambda + 5 * mu / 6);
    return volume;
}
