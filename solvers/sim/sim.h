// The state of a simulation, and the terms of its energy.
#ifndef PPN_SIM_SIM_H
#define PPN_SIM_SIM_H

#include <string.h>

#include "solvers/contact/contact.h"
#include "solvers/contact/tunnelling/passage.h"
#include "solvers/energy/bending.h"
#include "solvers/energy/membrane.h"
#include "solvers/energy/rigid.h"
#include "solvers/energy/solid.h"
#include "solvers/energy/spring.h"
#include "solvers/newton/newton.h"
#include "solvers/sim/findings.h"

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

// The pose of a motion at some time.
typedef struct Pose {
    Mat3 rotation;
    Vec3 translation;
} Pose;

// The springs of a pin or an obstacle.
typedef struct Hold {
    double stiffness; // 0 for a body that is not held
    bool adapts;      // it is raised when it misses its script
    ppn_motion motion;
} Hold;

typedef struct Body {
    char *name;
    ppn_body_kind kind;
    Mobility mobility;
    Range vertices; // in ppn_sim.rest and ppn_sim.vertex_nodes
    Range nodes;
    Range elements[TERM_INERTIA]; // in each elastic term
    IndexArray pins;
    Box rest_box;
    double energy_scale; // see Problem

    // Of a rigid body or a held obstacle.
    Vec3 rest_centre;
    Mat3 rest_inertia;
    Mat3 rotation;      // from the rest shape
    Vec3 free_rotation; // of this time step, were there no torque
    Hold hold;
    Pose target; // of this time step

    Drift drift;
} Body;

typedef struct Pin {
    Range vertices; // in ppn_sim.pinned
    Range springs;  // in ppn_sim.holds, for this time step
    double release;
    Hold hold;
} Pin;

struct ppn_sim {
    ppn_world world; // without its arrays, and with a number for the contact distance
    ARRAY(Body) bodies;
    ARRAY(Pin) pins;
    NodeArray rest;          // the vertices of all bodies, in the order given
    IndexArray vertex_nodes; // the node of each, or its body's centre
    NodeArray rest_nodes;
    IndexArray pinned;

    // By node, after the last finished step. A rotation is then 0, and its velocity the angular
    // one.
    int64_t step;
    NodeArray x, velocities;
    ARRAY(double) masses; // 0 for a rotation
    int64_t contact_count;
    double min_distance;

    ELEMENTS(Solid) solids;
    ELEMENTS(Membrane) membranes;
    ELEMENTS(Hinge) hinges;
    ELEMENTS(Spring) inertias, holds;
    ELEMENTS(Spin) spins;
    ELEMENTS(AxisPenalty) axis_holds;
    ARRAY(Mat3) mass_blocks;

    NodeArray coasting; // dt · velocities
    NodeArray next;     // the state being minimised
    Term terms[FIXED_TERMS + CONTACT_TERMS];
    Problem problem;
    Contact contact;
    Newton newton;

    double max_hold_stiffness;
    NodeArray settled; // `next` plus the step that the stopping rule dropped
    TunnelCheck tunnel_check;
    Findings findings;
    ppn_error warning; // the last one that was asked for
};

static inline Pose motion_pose(ppn_motion motion, double time) {
    ppn_pose given = {.rotation = {1, 0, 0, 0, 1, 0, 0, 0, 1}};
    if (motion.at) motion.at(&given, time, motion.context);
    Pose pose = {.translation = vec3_load(given.translation)};
    memcpy(&pose.rotation, given.rotation, sizeof pose.rotation);
    return pose;
}

static inline Vec3 pose_apply(const Pose *pose, Vec3 point) {
    return vec3_add(mat3_apply(pose->rotation, point), pose->translation);
}

static inline Mat3 body_inertia(const Body *body) {
    return mat3_product(mat3_product(body->rotation, body->rest_inertia),
                        mat3_transpose(body->rotation));
}

// A vertex at the nodes x, whose rotations start from the last finished step.
Vec3 sim_vertex(const ppn_sim *sim, const Body *body, int32_t vertex, const Vec3 *x);

// Bring the rigid bodies' surfaces, and all of contact, to the state of the last finished step.
void sim_orient_surface(ppn_sim *sim);
ppn_status sim_place_contact(ppn_sim *sim);

#endif
