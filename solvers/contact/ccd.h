// step_filter=ccd: a share of a step that is certain to keep all surfaces apart along the way.
#ifndef PPN_CONTACT_CCD_H
#define PPN_CONTACT_CCD_H

#include "solvers/contact/broad_phase/candidates.h"
#include "solvers/contact/broad_phase/sweeps.h"

typedef struct Impact {
    double length;   // 1 if nothing is in the way
    double distance; // at the step's start, of the pair that sets the length
    int32_t body;    // the smaller of that pair
    double leeway;   // the part of the length that lies past their meeting
} Impact;

typedef struct Ccd {
    Sweeps sweeps;
    ARRAY(Vec3) ends;
    ARRAY(double) wobbles; // how fast a vertex of a turning body can leave the straight line
} Ccd;

// The candidates must cover the surface at x, and have last moved there.
ppn_status ccd_bound(Impact *impact, Ccd *ccd, const Candidates *candidates, const Vec3 *x,
                     const Vec3 *step);
// The share of a step after which no two bodies have gone past their meeting by more than
// `overshoot` times the smaller one's size. It takes all paths for straight. `positions` are the
// surface's at x.
ppn_status ccd_foresee(Impact *impact, Ccd *ccd, const Candidates *candidates,
                       const Vec3 *positions, const Vec3 *x, const Vec3 *step, double overshoot);
void ccd_free(Ccd *ccd);

#endif
