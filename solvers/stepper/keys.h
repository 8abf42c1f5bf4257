// The keys of a world, a body and a pin. Each is declared once, and gives the library and the scene
// loader its default and its range. A default outside that range, PPN_AUTO, cannot be stated in a
// scene file.
#ifndef PPN_STEPPER_KEYS_H
#define PPN_STEPPER_KEYS_H

#include "ppn.h"

enum { MAX_LISTED_KEYS = 64 };

typedef struct KeyList {
    ppn_key items[MAX_LISTED_KEYS];
    size_t count;
} KeyList;

// These depend on the world's integrator, and on the body's kind and material.
void world_keys(KeyList *keys, const ppn_world *world);
void body_keys(KeyList *keys, const ppn_body *body);
void pin_keys(KeyList *keys);

const char *material_name(size_t index); // NULL past the last built-in one

extern const ppn_key friction_key; // of a contact rule

#endif
