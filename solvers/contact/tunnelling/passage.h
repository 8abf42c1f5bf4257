// Whether a surface passed through another between two states that are free of intersections.
//
// Each vertex is taken to move in a straight line. Such a line also cuts the corner that a body
// slides around, so a crossing counts only in these cases:
//   - the two sides moved against each other by over half their thicknesses together, and one
//     Newton step could have done that;
//   - most of a connected piece ends on the other side of another piece.
// Within one piece of cloth, which has no thickness, a vertex must end on the other side.
#ifndef PPN_TUNNELLING_PASSAGE_H
#define PPN_TUNNELLING_PASSAGE_H

#include "solvers/contact/broad_phase/sweeps.h"

typedef struct Passage {
    int32_t bodies[2];
    double depth; // how far they moved on after they met; 0 if nothing passed
} Passage;

// A vertex that crossed a piece of surface.
typedef struct Transit {
    int32_t own_piece, other_piece, vertex;
    double depth;
} Transit;

typedef ARRAY(Transit) TransitArray;

// What one slice of the search has found.
typedef struct Crossers {
    Passage deepest;
    TransitArray transits;
} Crossers;

typedef struct TunnelCheck {
    Sweeps sweeps;
    ARRAY(Vec3) starts, latest;
    ARRAY(double) strides;   // the square of each vertex's longest Newton step since the start
    ARRAY(double) thickness; // of each patch
    IndexArray pieces;       // for each vertex, the first one that it is connected to
    IndexArray piece_sizes;
    ARRAY(Crossers) slices;
    TransitArray transits; // of all slices
} TunnelCheck;

ppn_status tunnel_check_init(TunnelCheck *check, const Surface *surface);
void tunnel_check_free(TunnelCheck *check);

// Call these with the surface's positions at a time step's start, and after each Newton step.
void tunnel_check_start(TunnelCheck *check, const Vec3 *positions);
void tunnel_check_follow(TunnelCheck *check, const Vec3 *positions);

// The deepest passage since the start. `clearance` is a length well above round-off, such as the
// contact distance.
ppn_status tunnel_check_find(Passage *passage, TunnelCheck *check, const Surface *surface,
                             double clearance, int threads, ppn_simd simd);

#endif
