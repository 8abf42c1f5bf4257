// The materials of solids, and the record that a tetrahedron keeps of one.
#ifndef PPN_MATERIALS_MATERIAL_H
#define PPN_MATERIALS_MATERIAL_H

#include "solvers/newton/problem.h"
#include "solvers/parts/part.h"

typedef struct Elasticity {
    double mu, lambda;           // Lamé's parameters
    double values[PPN_MAX_KEYS]; // of the material's own keys
} Elasticity;

// A tetrahedron's record is the gradients ga of the shape functions of nodes 1 to 3, with which
// F = Σ (xa − x0) gaᵀ, and then its moduli.
enum { SOLID_GRADIENTS = 9, MAX_MODULI = 7 };

// solid_wide.h makes one from an energy density.
struct ppn_material {
    Part part; // its keys are a body's
    int moduli;
    // Each includes the volume. The first is a shear modulus, and gives the energy its scale.
    void (*set_moduli)(double *moduli, double volume, const Elasticity *elasticity);
    const Kernel *(*kernel)(ppn_simd simd);
};

const ppn_material *material_at(size_t index); // NULL past the last built-in one
const ppn_material *material_of(const ppn_body *body);
Elasticity elasticity_of(const ppn_body *body);

// The corners may have either orientation. Returns the volume.
double solid_init(double *record, const Vec3 corners[4], const ppn_material *material,
                  const Elasticity *elasticity);

static inline Term solid_term(const ppn_material *material, ppn_simd simd) {
    return (Term){material->kernel(simd), .shape = {4, 4}};
}

#endif
