// Stable Neo-Hookean tetrahedra (Smith et al. 2018), less their energy at rest:
//     Ψ = μ/2 (Ic − 3 − log((Ic + 1) / 4)) + λ/2 (J − 1)² − 3μ/4 (J − 1)
#ifndef PPN_ENERGY_SOLID_H
#define PPN_ENERGY_SOLID_H

#include "solvers/newton/problem.h"

typedef struct Solid {
    Vec3 gradients[3]; // of the shape functions of nodes 1 to 3: F = Σ (xa − x0) gaᵀ
    double mu, lambda; // Smith's reparametrised ones, times the volume
} Solid;

DECLARE_KERNEL(const Kernel, solid_kernel);

// The corners may have either orientation. Returns the volume.
double solid_init(Solid *solid, const Vec3 corners[4], double young, double poisson);

static inline Term solid_term(const Solid *solids, const int32_t *nodes, int32_t count,
                              ppn_simd simd) {
    return (Term){
        PICK_KERNEL(simd, solid_kernel), {4, 4}, .count = count, .nodes = nodes, .data = solids};
}

#endif
