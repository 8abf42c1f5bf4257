#include "solvers/linalg/llt_factor.h"

#include <assert.h>

#include "solvers/base/error.h"

static ppn_status reserve(LltFactor *llt, const cholmod_factor *symbolic) {
    TRY(ARRAY_RESIZE(&llt->first_columns, symbolic->nsuper + 1));
    TRY(ARRAY_RESIZE(&llt->row_starts, symbolic->nsuper + 1));
    TRY(ARRAY_RESIZE(&llt->value_starts, symbolic->nsuper + 1));
    TRY(ARRAY_RESIZE(&llt->rows, 3 * symbolic->ssize));
    TRY(ARRAY_RENEW(&llt->values, 9 * symbolic->xsize));
    llt->factor = (cholmod_factor){.n = 3 * symbolic->n,
                                   .nsuper = symbolic->nsuper,
                                   .ssize = llt->rows.count,
                                   .xsize = 9 * symbolic->xsize,
                                   .maxcsize = 9 * symbolic->maxcsize,
                                   .maxesize = 3 * symbolic->maxesize,
                                   .super = llt->first_columns.items,
                                   .pi = llt->row_starts.items,
                                   .px = llt->value_starts.items,
                                   .s = llt->rows.items,
                                   .x = llt->values.items,
                                   .is_ll = true,
                                   .is_super = true,
                                   .itype = CHOLMOD_LONG,
                                   .xtype = CHOLMOD_REAL,
                                   .dtype = CHOLMOD_DOUBLE};
    return PPN_OK;
}

ppn_status llt_factor_expand(LltFactor *llt, const cholmod_factor *symbolic) {
    assert(symbolic->is_super);
    TRY(reserve(llt, symbolic));
    const Long *const first_columns = symbolic->super, *const row_starts = symbolic->pi;
    const Long *const value_starts = symbolic->px, *const rows = symbolic->s;
    for (size_t s = 0; s <= symbolic->nsuper; s++) {
        llt->first_columns.items[s] = 3 * first_columns[s];
        llt->row_starts.items[s] = 3 * row_starts[s];
        llt->value_starts.items[s] = 9 * value_starts[s];
    }
    for (size_t i = 0; i < llt->rows.count; i++)
        llt->rows.items[i] = 3 * rows[i / 3] + (Long)(i % 3);
    return PPN_OK;
}

void llt_factor_free(LltFactor *llt) {
    free(llt->first_columns.items);
    free(llt->row_starts.items);
    free(llt->value_starts.items);
    free(llt->rows.items);
    free(llt->values.items);
}
