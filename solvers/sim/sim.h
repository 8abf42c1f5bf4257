// The state of a simulation, and the terms of its energy.
#ifndef PPN_SIM_SIM_H
#define PPN_SIM_SIM_H

#include <string.h>

#include "solvers/contact/contact.h"
#include "solvers/contact/tunnelling/passage.h"
#include "solvers/energy/free_spin.h"
#include "solvers/newton/newton.h"
#include "solvers/sim/elements.h"
#include "solvers/sim/findings.h"

enum { MAX_POTENTIALS = 16, MAX_FIXED_TERMS = 32 };

// The pose of a motion at some time.
typedef struct Pose {
    Mat3 rotation;
    Vec3 translation;
} Pose;

#define FIRST_STIFFNESS 1e7 // of a penalty that adapts

// The springs that hold a pin or an obstacle to its script.
typedef struct Penalty {
    double stiffness; // 0 for a body that is not held
    bool adapts;      // it is raised when it misses its script
    ppn_motion motion;
} Penalty;

typedef struct Body {
    char *name;
    ppn_body_kind kind;
    Mobility mobility;
    Range vertices; // in ppn_sim.rest and ppn_sim.vertex_nodes
    Range nodes;
    const ElementList *cells; // that has its tetrahedra or triangles, if it deforms
    IndexArray pins;
    Box rest_box;
    double energy_scale; // see Problem
    bool pinned;         // in this time step
    Vec3 pivot;          // the mean target of its pins then

    // Of a rigid body or a held obstacle.
    Vec3 rest_centre;
    Mat3 rest_inertia;
    Mat3 rotation;      // from the rest shape
    Vec3 free_rotation; // of this time step, were there no torque
    Penalty penalty;
    Pose target; // of this time step

    Drift drift;
} Body;

typedef struct Pin {
    Range vertices; // in ppn_sim.pinned
    Range springs;  // among the penalties', in this time step
    double release;
    Penalty penalty;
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

    Instance integrator;
    double h;              // of this time step; see integrator.h
    NodeArray coasting;    // x̃ − x
    NodeArray next, moves; // the state being minimised, and its way from x
    ARRAY(Mat3) mass_blocks;

    Instance potentials[MAX_POTENTIALS];
    ElementList lists[MAX_FIXED_TERMS]; // of the fixed terms
    Term terms[MAX_FIXED_TERMS + CONTACT_TERMS];
    Problem problem;
    Contact contact;
    Newton newton;

    TunnelCheck tunnel_check;
    Findings findings;
    ppn_error warning; // the last one that was asked for
};

static inline const char *body_name(const ppn_body *body) {
    return body->name ? body->name : "unnamed";
}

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

// An obstacle's inertia means nothing, so it never precesses.
static inline bool body_precesses(const Body *body) {
    return body->kind == PPN_BODY_RIGID && !inertia_is_round(body->rest_inertia);
}

// The time at which the step under way ends.
static inline double sim_end_time(const ppn_sim *sim) {
    return (double)(sim->step + 1) * sim->world.dt;
}

// Adds a term without elements, whose elements must keep their nodes if they couple several.
ElementList *sim_add_term(ppn_sim *sim, Term term, size_t record_size, bool elastic);

// The diagonal of the box around all that is simulated, at rest.
double sim_size(const ppn_sim *sim);

// A vertex at the nodes x, whose rotations start from the last finished step.
Vec3 sim_vertex(const ppn_sim *sim, const Body *body, int32_t vertex, const Vec3 *x);

// Bring the rigid bodies' surfaces, and all of contact, to the state of the last finished step.
void sim_orient_surface(ppn_sim *sim);
ppn_status sim_place_contact(ppn_sim *sim);
void sim_note_contacts(ppn_sim *sim);

#endif
