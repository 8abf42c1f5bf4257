// Random small scenes with every default left alone: writing one, and running it against a law.
#ifndef PPN_COMMON_TRIAL_H
#define PPN_COMMON_TRIAL_H

#include "solvers/base/vec3.h"
#include "tests/scenes/common/loaded.h"

enum { MAX_TRIAL_VERTICES = 320, TRIAL_TEXT_SIZE = 2048 };

#define ROW (1.0 / 30) // the default dt

// Each is for a kg of the body.
typedef struct Momenta {
    Vec3 centre, linear, angular;
} Momenta;

typedef struct Trial {
    uint64_t random;
    char text[TRIAL_TEXT_SIZE];
    double size, young, density, speed;
    int steps;
    bool rigid;
    double expected, allowed; // the kind's own figures

    // Of the first body, after the last step.
    Vec3 rest[MAX_TRIAL_VERTICES], x[MAX_TRIAL_VERTICES], v[MAX_TRIAL_VERTICES];
    int count;
    Momenta first, now;
    double mass;
    double first_energy, energy; // kinetic and elastic of all bodies, and its own in gravity
    ppn_sim *sim;
} Trial;

typedef struct Kind {
    void (*write)(Trial *trial);
    const char *(*check)(Trial *trial, int step); // what is wrong after a step, or NULL
} Kind;

typedef enum Outcome { RIGHT, WARNED, STOPPED, SILENTLY_WRONG, OUTCOMES } Outcome;

double uniform(Trial *trial, double low, double high);
double spread(Trial *trial, double low, double high); // evenly on a log scale, with three digits
int pick(Trial *trial, int count);
__attribute__((format(printf, 2, 3))) void say(Trial *trial, const char *format, ...);

// Starts the text, up to the first body's density. L and V are the size and the speed.
void begin(Trial *trial, int steps, Vec3 gravity);
// Raises Young's modulus to 100 times this stress over the density, lest the body be crushed.
void bear(Trial *trial, double stress);
void say_material(Trial *trial, bool may_be_rigid);
// At most L across, and turned at random. Its transform is left open.
void say_any_body(Trial *trial);

// Prints the scene unless it is right.
Outcome trial_run(const Kind *kind, uint64_t seed, const char *solver);

#endif
