// The potentials of stiffness-proportional damping. Each is a spring on a measure of deformation,
// whose target is the value at which the integrator would see no rate. No rigid motion changes
// these measures, so none is braked. For small strains the force is β K v.
#ifndef PPN_ENERGY_DAMPER_H
#define PPN_ENERGY_DAMPER_H

#include "solvers/newton/problem.h"

// μ |ΔE|² + λ/2 tr² ΔE on a tetrahedron or a triangle, with ΔE = (Fᵀ F − target) / 2.
typedef struct StrainDamper {
    Vec3 gradients[4]; // of the shape functions at rest
    double mu, lambda; // times the volume and β
    Mat3 target;
} StrainDamper;

// weight/2 (c − target)² on a hinge. Its triple product c grows with the angle.
typedef struct HingeDamper {
    double weight;
    double target;
} HingeDamper;

// The context of both terms is a factor on the energy, a double: 1 / h.
Term strain_damper_term(int nodes);
Term hinge_damper_term(void);

// Sets the gradients, and returns the volume or the area.
double strain_damper_init(StrainDamper *damper, const Vec3 *corners, int nodes);
Mat3 strain_damper_measure(const StrainDamper *damper, const Vec3 *corners, int nodes); // Fᵀ F
double hinge_damper_measure(const Vec3 corners[4]);

#endif
