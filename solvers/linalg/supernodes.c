#include "solvers/linalg/supernodes.h"

#include <string.h>

#include "solvers/base/error.h"

static int32_t greatest(int32_t a, int32_t b) {
    return a > b ? a : b;
}

static ppn_status add_panels(Supernodes *plan, int32_t supernode) {
    const Supernode *const own = &plan->all.items[supernode];
    for (int32_t i = 0; i < own->panel_count; i++) {
        const Range part = range_part(own->width, i, own->panel_count);
        const Range columns = {own->first + part.begin, own->first + part.end};
        for (int32_t column = columns.begin; column < columns.end; column++)
            plan->panel_of.items[column] = (int32_t)plan->panels.count;
        TRY(ARRAY_PUSH(&plan->panels, (Panel){.supernode = supernode, .columns = columns}));
    }
    return PPN_OK;
}

static ppn_status list_supernodes(Supernodes *plan, const cholmod_factor *symbolic) {
    const Long *const firsts = symbolic->super, *const starts = symbolic->pi;
    TRY(ARRAY_RESIZE(&plan->all, symbolic->nsuper));
    TRY(ARRAY_RESIZE(&plan->panel_of, symbolic->n));
    plan->panels.count = plan->value_count = 0;
    plan->most_rows = 0;
    for (int32_t s = 0; s < (int32_t)symbolic->nsuper; s++) {
        const int32_t width = (int32_t)(firsts[s + 1] - firsts[s]);
        const Supernode supernode = {.first = (int32_t)firsts[s],
                                     .width = width,
                                     .height = (int32_t)(starts[s + 1] - starts[s]),
                                     .rows = (const Long *)symbolic->s + starts[s],
                                     .offset = plan->value_count,
                                     .panel_count = (width + PANEL_WIDTH - 1) / PANEL_WIDTH,
                                     .parent = NO_PARENT};
        plan->all.items[s] = supernode;
        plan->value_count += 9 * (size_t)supernode.width * (size_t)supernode.height;
        plan->most_rows = greatest(plan->most_rows, supernode.height);
        TRY(add_panels(plan, s));
    }
    return PPN_OK;
}

static Panel *panel_at(const Supernodes *plan, Long column) {
    return &plan->panels.items[plan->panel_of.items[column]];
}

// Returns the number of levels.
static int32_t link_tree(Supernodes *plan) {
    int32_t level_count = 0;
    for (Supernode *child = plan->all.items; child < plan->all.items + plan->all.count; child++) {
        level_count = greatest(level_count, child->level + 1);
        if (child->height == child->width) continue;
        child->parent = panel_at(plan, child->rows[child->width])->supernode;
        Supernode *const parent = &plan->all.items[child->parent];
        parent->level = greatest(parent->level, child->level + 1);
    }
    return level_count;
}

// Turns a range that counts its items into an empty one with room for them. Returns the room's end.
static int32_t make_room(Range *range, int32_t begin) {
    const int32_t end = begin + range->end;
    *range = (Range){begin, begin};
    return end;
}

static ppn_status schedule_panels(Supernodes *plan, int32_t level_count) {
    TRY(ARRAY_RESIZE(&plan->levels, level_count));
    TRY(ARRAY_RESIZE(&plan->schedule, plan->panels.count));
    const Supernode *const all = plan->all.items;
    Range *const levels = plan->levels.items;
    memset(levels, 0, sizeof *levels * plan->levels.count);
    for (size_t s = 0; s < plan->all.count; s++) levels[all[s].level].end += all[s].panel_count;
    for (int32_t i = 0, total = 0; i < level_count; i++) total = make_room(&levels[i], total);
    for (int32_t p = 0; p < (int32_t)plan->panels.count; p++)
        plan->schedule.items[levels[all[plan->panels.items[p].supernode].level].end++] = p;
    return PPN_OK;
}

// Appends each update to its panel's, or only counts it.
static void visit_updates(Supernodes *plan, bool list) {
    for (int32_t s = 0; s < (int32_t)plan->all.count; s++) {
        const Supernode *const source = &plan->all.items[s];
        for (Range rows = {source->width, source->width}; rows.end < source->height;
             rows.begin = rows.end) {
            Panel *const panel = panel_at(plan, source->rows[rows.begin]);
            while (rows.end < source->height && source->rows[rows.end] < panel->columns.end)
                rows.end++;
            if (list) plan->updates.items[panel->updates.end] = (Update){s, rows};
            panel->updates.end++;
        }
    }
}

ppn_status supernodes_plan(Supernodes *plan, const cholmod_factor *symbolic) {
    TRY(list_supernodes(plan, symbolic));
    TRY(schedule_panels(plan, link_tree(plan)));
    visit_updates(plan, false);
    int32_t total = 0;
    for (size_t p = 0; p < plan->panels.count; p++)
        total = make_room(&plan->panels.items[p].updates, total);
    TRY(ARRAY_RESIZE(&plan->updates, total));
    visit_updates(plan, true);
    return PPN_OK;
}

void supernodes_free(Supernodes *plan) {
    free(plan->all.items);
    free(plan->panels.items);
    free(plan->updates.items);
    free(plan->panel_of.items);
    free(plan->schedule.items);
    free(plan->levels.items);
}
