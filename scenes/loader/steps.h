// A body's `transform` and a scripted `motion`: steps that apply one after another.
#ifndef PPN_LOADER_STEPS_H
#define PPN_LOADER_STEPS_H

#include "scenes/loader/scene_file.h"

typedef struct Steps {
    struct Step *items;
    size_t count;
} Steps;

// From a map of steps, a list of such maps, or NULL. A motion may only move and turn.
ppn_status steps_read(Steps *steps, ScenePlan *plan, const Node *node, bool is_motion,
                      ppn_error *error);

// Both use the plan's locals as they stand.
ppn_status steps_transform(Mesh *mesh, Steps steps, ppn_error *error);
ppn_status steps_pose(ppn_pose *pose, Steps steps, ppn_error *error);

#endif
