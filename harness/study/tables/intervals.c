#include "harness/study/tables/intervals.h"

#include "harness/paired/extrapolate.h"
#include "harness/statistics/quantities.h"

static ppn_status estimate_ratios(Estimate *ratios, const Store *store, const RunRequest *own,
                                  const RunRequest *other, ppn_error *error) {
    for (size_t i = 0; i < EFFORT_COUNT; i++) ratios[i] = (Estimate){NAN, NAN, NAN};
    SCOPED(table_free) Table first = {0}, second = {0};
    TRY(store_summary(&first, store, own, error));
    TRY(store_summary(&second, store, other, error));
    if (!row_converged(&first, 0) || !row_converged(&second, 0)) return PPN_OK;
    TRY(member_ratios(ratios, NAMES_IN(EFFORTS, EFFORT_COUNT, total),
                      store_path(store, own, ".").text, store_path(store, other, ".").text, error));
    for (size_t i = 0; i < EFFORT_COUNT && own == other; i++) ratios[i] = (Estimate){1, 1, 1};
    return PPN_OK;
}

ppn_status intervals_add(Table *table, const PlannedSeed *planned, size_t point, const Store *store,
                         ppn_error *error) {
    const RunRequest *own = planned->points.items[point].request;
    if (!own->group) return PPN_OK;
    const size_t row = table->rows.count - 1;
    Estimate ratios[EFFORT_COUNT];
    TRY(estimate_ratios(ratios, store, own, own->group->members.items[0], error));
    for (size_t i = 0; i < EFFORT_COUNT; i++) {
        const char *name = EFFORTS[i].vs_reference;
        table_set_number(table, name,
                         isfinite(ratios[i].value) ? round(ratios[i].value * 1e6) / 1e6 : NAN);
        estimate_set_interval(table, row, name, ratios[i]);
    }

    const Grid *grid = &planned->experiment->grid;
    const ptrdiff_t pn = grid_find(grid, table_text(&grid->points, point, "case"), "pn");
    if (pn < 0 || planned->points.items[pn].request->group != own->group) return PPN_OK;
    TRY(estimate_ratios(ratios, store, own, planned->points.items[pn].request, error));
    for (size_t i = 0; i < EFFORT_COUNT; i++)
        estimate_set_interval(table, row, EFFORTS[i].vs_pn, ratios[i]);
    return PPN_OK;
}
