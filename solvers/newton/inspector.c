#include "solvers/newton/inspector.h"

#include <string.h>

#include "solvers/linalg/spectrum.h"
#include "solvers/newton/update.h"

struct ppn_inspector {
    Newton *newton;
    uint8_t *by_strategy; // its selection, kept in newton->scores
};

void inspector_show(Newton *newton, const ppn_observer *observer, int32_t iteration) {
    ppn_inspector inspector = {newton, (uint8_t *)newton->scores.items};
    memcpy(inspector.by_strategy, newton->system.selection.items, newton->system.selection.count);
    const Stopwatch running = newton->watch;
    ppn_counts uncounted = {0};
    newton->watch.counts = &uncounted;
    observer->on_indefinite(observer->context, iteration, &inspector);
    newton->watch = running;
    stopwatch_skip(&newton->watch);
}

int64_t ppn_inspect_element_count(const ppn_inspector *inspector) {
    return inspector->newton->system.element_count;
}

void ppn_inspect_elements(double *residuals, bool *projected, ppn_inspector *inspector) {
    ppn_iteration *const iteration = &inspector->newton->iteration;
    const size_t count = (size_t)iteration->element_count;
    if (residuals) memcpy(residuals, iteration->residuals(iteration), sizeof *residuals * count);
    for (size_t e = 0; e < count && projected; e++)
        projected[e] = inspector->by_strategy[e] != UNSELECTED;
}

ppn_status ppn_inspect_assemble(ppn_inspector *inspector, const bool *projected) {
    System *const system = &inspector->newton->system;
    system_deselect(system);
    for (int32_t e = 0; e < system->element_count && projected; e++) {
        system->selection.items[e] = projected[e] ? SELECTED : UNSELECTED;
        system->selected_count += projected[e];
    }
    return system_update(system);
}

ppn_status ppn_inspect_count_below(int64_t *counts, ppn_inspector *inspector, const double *bounds,
                                   int32_t bound_count, ppn_spectrum_method method) {
    return spectrum_count_below(counts, &inspector->newton->system.matrix, bounds, bound_count,
                                method);
}

ppn_status ppn_inspect_most_negative(double *eigenvalue, ppn_inspector *inspector,
                                     ppn_spectrum_method method) {
    return spectrum_most_negative(eigenvalue, &inspector->newton->system.matrix, method);
}

ppn_status ppn_inspect_is_definite(bool *definite, ppn_inspector *inspector) {
    return spectrum_is_definite(definite, &inspector->newton->system.matrix);
}
