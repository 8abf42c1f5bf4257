#include "solvers/energy/membrane.h"

double membrane_init(Membrane *membrane, const Vec3 corners[3], double thickness, double young,
                     double poisson) {
    // In the triangle's plane its corners are (0, 0), (base, 0) and (foot, height).
    const Vec3 first = vec3_sub(corners[1], corners[0]), second = vec3_sub(corners[2], corners[0]);
    const double base = vec3_norm(first), foot = vec3_dot(first, second) / base;
    const double height = vec3_norm(vec3_cross(first, second)) / base,
                 volume = thickness * base * height / 2;
    *membrane = (Membrane){
        .gradients = {{1 / base, -foot / (base * height)}, {0, 1 / height}},
        .mu = volume * young / (2 * (1 + poisson)),
        .lambda = volume * young * poisson / (1 - poisson * poisson),
    };
    return volume;
}
