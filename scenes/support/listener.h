// How long work tells its caller how far it has come.
#ifndef PPN_SUPPORT_LISTENER_H
#define PPN_SUPPORT_LISTENER_H

// `fraction` runs from 0 to 1. A zeroed one hears nothing.
typedef struct Listener {
    void (*hear)(void *context, double fraction);
    void *context;
} Listener;

#endif
