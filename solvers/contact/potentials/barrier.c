#include "solvers/contact/potentials/barrier.h"

Jet barrier_at(const CollisionContext *context, double reach, double distance) {
    const double k = context->stiffness, depth = reach - distance;
    if (context->barrier == PPN_BARRIER_CUBIC)
        return (Jet){k * depth * depth * depth / 3, -k * depth * depth, 2 * k * depth};
    if (context->barrier == PPN_BARRIER_INVERSE) {
        const double whole = context->distance, ratio = depth / distance;
        const double scale = k * whole * whole * whole / (3 * reach), near = reach / distance;
        return (Jet){scale * depth * ratio * ratio, -scale * ratio * ratio * (3 + 2 * ratio),
                     6 * scale * ratio * near * near / distance};
    }
    const double scale = k * reach / 3, logarithm = log(distance / reach), ratio = depth / distance;
    return (Jet){-scale * depth * depth * logarithm, scale * depth * (2 * logarithm - ratio),
                 scale * (ratio * (4 + ratio) - 2 * logarithm)};
}
