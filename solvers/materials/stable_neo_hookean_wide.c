// Stable Neo-Hookean (Smith et al. 2018), less its energy at rest:
//     Ψ = μ/2 (Ic − 3 − log((Ic + 1) / 4)) + λ/2 (J − 1)² − 3μ/4 (J − 1)
#define MODULI 2
#include "solvers/materials/solid_wide.h"

// Smith's μ and λ, with which small strains follow Lamé's.
static void set_moduli(double *moduli, double volume, const Elasticity *lame) {
    moduli[0] = volume * 4 * lame->mu / 3;
    moduli[1] = volume * (lame->lambda + 5 * lame->mu / 6);
}

WIDE_INLINE Response respond(const Wide *moduli, Wide ic, Wide j) {
    const Wide mu = moduli[0], lambda = moduli[1], inverse = 1 / (ic + 1);
    return (Response){
        .stretch = mu - mu * inverse,
        .softening = 2 * mu * inverse * inverse,
        .pressure = lambda * (j - 1) - 0.75 * mu,
        .bulk = lambda,
        .energy = 0.5 * mu * (ic - 3 - wide_log(0.25 * (ic + 1))) +
                  (j - 1) * (0.5 * lambda * (j - 1) - 0.75 * mu),
    };
}

DEFINE_MATERIAL(stable_neo_hookean, .name = "stable-neo-hookean");
