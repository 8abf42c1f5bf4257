// How an experiment's snapshots look at its runs.
#ifndef PPN_DEFINITION_VIEW_H
#define PPN_DEFINITION_VIEW_H

#include "scenes/support/names.h"

typedef struct View {
    double azimuth, elevation; // of the camera, in degrees, from the x axis and above the horizon
    Names glass, cutaway, hidden; // bodies
    double spacing[3];            // between the runs of one picture
} View;

#endif
