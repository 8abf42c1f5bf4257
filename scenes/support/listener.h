// How long work tells its caller how far it has come.
#ifndef PPN_SUPPORT_LISTENER_H
#define PPN_SUPPORT_LISTENER_H

#include <stdbool.h>

// `fraction` runs from 0 to 1. Returning false ends the work. A zeroed one hears nothing.
typedef struct Listener {
    bool (*hear)(void *context, double fraction);
    void *context;
} Listener;

#endif
