#include "solvers/system/system.h"

#include <string.h>

#include "solvers/base/error.h"
#include "solvers/linalg/recent_blocks.h"

static void find_slots(int32_t *slots, const Matrix *matrix, const Term *term) {
    const int size = term->shape.nodes;
    const Range share = team_share(term->count);
    slots += (int64_t)share.begin * size * (size - 1) / 2;
    RecentBlocks recent = {0};
    for (int32_t e = share.begin; e < share.end; e++) {
        const int32_t *const nodes = term_nodes(term, e);
        for (int a = 0; a < size; a++)
            for (int b = a + 1; b < size; b++) {
                const Coupling at = coupling_of(nodes[a], nodes[b]);
                int32_t *slot;
                if (at.row == HELD_NODE) {
                    slots++;
                    continue;
                }
                if (!recall_block(&slot, &recent, at))
                    *slot = matrix_find(matrix, LAYER_COUNT, at.row, at.column);
                *slots++ = *slot;
            }
    }
}

// Builds one layer of the matrix from a range of terms, and finds their elements' slots in it.
static ppn_status place_terms(System *system, int layer, Range range) {
    const Term *const terms = system->problem->terms;
    TRY(ARRAY_RESIZE(&system->placements, range.end));
    TRY(ARRAY_RESIZE(&system->stencils, range.end - range.begin));
    for (int32_t t = range.begin; t < range.end; t++) {
        const int size = terms[t].shape.nodes;
        system->stencils.items[t - range.begin] = (Stencil){terms[t].count, size, terms[t].nodes};
        TRY(ARRAY_RESIZE(&system->placements.items[t].slots,
                         (int64_t)terms[t].count * size * (size - 1) / 2));
    }
    if (range.begin == range.end && system->matrix.layers[layer].links.count == 0) return PPN_OK;
    TRY(matrix_set_pattern(&system->matrix, layer, system->stencils.items,
                           range.end - range.begin));
#pragma omp parallel num_threads(system->threads)
    for (int32_t t = range.begin; t < range.end; t++)
        find_slots(system->placements.items[t].slots.items, &system->matrix, &terms[t]);
    return PPN_OK;
}

ppn_status system_init(System *system, const Problem *problem, int threads, ppn_simd simd) {
    *system = (System){.problem = problem, .threads = threads, .simd = simd};
    TRY(matrix_init(&system->matrix, problem->node_count, threads));
    system->matrix.rest = problem->rest;
    TRY(ARRAY_RESIZE(&system->gradient, problem->node_count));
    return place_terms(system, LAYER_FIXED, (Range){0, problem->fixed_count});
}

void system_free(System *system) {
    for (size_t t = 0; t < system->placements.capacity; t++) {
        free(system->placements.items[t].slots.items);
        free(system->placements.items[t].pending.items);
    }
    free(system->placements.items);
    free(system->gradient.items);
    free(system->diagonal.items);
    free(system->selection.items);
    free(system->stencils.items);
    free(system->wave.items);
    matrix_free(&system->matrix);
}

ppn_status system_number(System *system) {
    const Problem *const problem = system->problem;
    if (problem_element_count(problem) > INT32_MAX) return PPN_OUT_OF_MEMORY;
    TRY(ARRAY_RESIZE(&system->placements, problem->term_count));
    system->element_count = 0;
    for (int t = 0; t < problem->term_count; t++) {
        system->placements.items[t].first = system->element_count;
        system->element_count += problem->terms[t].count;
    }
    return PPN_OK;
}

ppn_status system_place(System *system) {
    const Problem *const problem = system->problem;
    TRY(place_terms(system, LAYER_CHANGING, (Range){problem->fixed_count, problem->term_count}));
    TRY(system_number(system));
    TRY(ARRAY_RESIZE(&system->selection, system->element_count));
    system_deselect(system);
    return PPN_OK;
}

void system_deselect(System *system) {
    memset(system->selection.items, UNSELECTED, system->selection.count);
    system->selected_count = system->projected_count = 0;
    system->shift = system->applied_shift = 0;
    system->assembled = false;
}

int32_t system_select(System *system, const double *scores, double threshold) {
    uint8_t *const selection = system->selection.items;
    int32_t added = 0;
#pragma omp parallel reduction(+ : added) num_threads(system->threads)
    {
        const Range share = team_share(system->element_count);
        for (int32_t e = share.begin; e < share.end; e++) {
            if ((scores && !(scores[e] > threshold)) || selection[e] != UNSELECTED) continue;
            selection[e] = SELECTED;
            added++;
        }
    }
    system->selected_count += added;
    return added;
}
