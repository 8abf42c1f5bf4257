#include "harness/study/report/sizes.h"

#include "scenes/support/embedded.h"

extern const EmbeddedFolder published_tables;

const char *result_shortened(const Result *result) {
    for (size_t row = 0; row < result->runs.rows.count; row++)
        if (*table_text(&result->runs, row, SHORTENED_COLUMN))
            return table_text(&result->runs, row, SHORTENED_COLUMN);
    return "";
}

// An experiment without runs rests on those that its main table draws from.
static const char *shortened_under(const Result *result, const Results *results) {
    const char *shortened = result_shortened(result);
    const ptrdiff_t place = result_find_summary(result, "");
    if (place < 0) return shortened;
    const Summary *summary = &result->experiment->summaries.items[place];
    for (size_t i = 0; i < summary->rows.count && !*shortened; i++) {
        const Node *from = summary->rows.items[i].from;
        const Result *source = from ? results_find(results, from->text) : NULL;
        if (source) shortened = result_shortened(source);
    }
    return shortened;
}

void sizes_add(Table *sized, const Table *claims, const Results *results) {
    SCOPED(table_free) Table published = table_embedded(&published_tables, "sizes.csv");
    for (size_t row = 0; row < claims->rows.count; row++) {
        const Result *result = results_find(results, table_text(claims, row, "experiment"));
        const char *name = result->experiment->statements;
        table_copy_row(sized, claims, row);
        table_set_text(sized, SHORTENED_COLUMN, shortened_under(result, results));
        table_set_text(sized, OF_PAPER_COLUMN, *name ? "true" : "");
        for (size_t i = 0; i < published.rows.count; i++) {
            if (!names_equal(table_text(&published, i, "experiment"), name)) continue;
            table_set_text(sized, PAPER_DOFS_MIN_COLUMN, table_text(&published, i, "dofs_min"));
            table_set_text(sized, PAPER_DOFS_MAX_COLUMN, table_text(&published, i, "dofs_max"));
        }
    }
}
