// The state of a simulation, and the terms of its energy.
#ifndef PPN_SIM_SIM_H
#define PPN_SIM_SIM_H

#include "solvers/contact/contact.h"
#include "solvers/energy/bending.h"
#include "solvers/energy/membrane.h"
#include "solvers/energy/rigid.h"
#include "solvers/energy/solid.h"
#include "solvers/energy/spring.h"
#include "solvers/newton/newton.h"

// The elastic terms come first.
enum {
    TERM_SOLID,
    TERM_MEMBRANE,
    TERM_BENDING,
    TERM_INERTIA,
    TERM_SPIN,
    TERM_PIN,
    TERM_AXIS_HOLD,
    FIXED_TERMS
};

// The records of one term, and the nodes of each.
#define ELEMENTS(Record)                                                                           \
    struct {                                                                                       \
        ARRAY(Record) records;                                                                     \
        IndexArray nodes;                                                                          \
    }

typedef struct Body {
    ppn_body_kind kind;
    Mobility mobility;
    Range vertices; // in ppn_sim.rest and ppn_sim.vertex_nodes
    Range nodes;

    // Of a rigid body or a scripted obstacle.
    Vec3 rest_centre;
    Mat3 rest_inertia;
    Mat3 rotation; // from the rest shape
    ppn_motion motion;
} Body;

typedef struct Pin {
    Range vertices; // in ppn_sim.pinned
    double stiffness;
    double release;
    ppn_motion motion;
} Pin;

struct ppn_sim {
    ppn_world world; // without its arrays
    ARRAY(Body) bodies;
    ARRAY(Pin) pins;
    NodeArray rest;          // the vertices of all bodies, in the order given
    IndexArray vertex_nodes; // the node of each, or its body's centre
    IndexArray pinned;

    // By node, after the last finished step. A turn is then 0, and its velocity the angular one.
    int64_t step;
    NodeArray x, velocities;
    ARRAY(double) masses; // 0 for a turn
    int64_t contact_count;
    double min_distance;

    ELEMENTS(Solid) solids;
    ELEMENTS(Membrane) membranes;
    ELEMENTS(Hinge) hinges;
    ELEMENTS(Spring) inertias, holds;
    ELEMENTS(Spin) spins;
    ELEMENTS(AxisHold) axis_holds;
    ARRAY(Mat3) mass_blocks;

    NodeArray next; // the state being minimised
    Term terms[FIXED_TERMS + CONTACT_TERMS];
    Problem problem;
    Contact contact;
    Newton newton;

    int64_t iterations, overruled; // of the finished steps
    ppn_error warning;
};

// The pose of a motion at some time.
typedef struct Pose {
    Mat3 rotation;
    Vec3 translation;
} Pose;

Pose motion_pose(ppn_motion motion, double time);

static inline Vec3 pose_apply(const Pose *pose, Vec3 point) {
    return vec3_add(mat3_apply(pose->rotation, point), pose->translation);
}

static inline Mat3 body_inertia(const Body *body) {
    return mat3_product(mat3_product(body->rotation, body->rest_inertia),
                        mat3_transpose(body->rotation));
}

// As the functions of ppn.h, on this version's structs. `result` arrives zeroed.
ppn_status sim_create(ppn_sim **sim, const ppn_world *world, const Solver *solver,
                      ppn_error *error);
ppn_status sim_step(ppn_result *result, ppn_sim *sim, const ppn_observer *observer,
                    ppn_error *error);
ppn_sim_state sim_measure(ppn_sim *sim);

// Brings contact to the state of the last finished step.
ppn_status sim_place_contact(ppn_sim *sim);

#endif
