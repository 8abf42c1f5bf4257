// A baseline as a spreadsheet saves it: headings in words, and rows that are no cases.
#include <ctype.h>

#include "harness/check/check.h"
#include "harness/io/numeral.h"

// "Newton Iterations" is newton_iterations.
void sheet_adopt_heading(Table *table, const char *column) {
    for (size_t i = 0; i < table->columns.count && table_column(table, column) < 0; i++) {
        char *heading = table->columns.items[i];
        size_t same = 0;
        while (column[same] &&
               (tolower((unsigned char)heading[same]) == column[same] ||
                (column[same] == '_' && (heading[same] == ' ' || heading[same] == '-'))))
            same++;
        if (!column[same] && !heading[same]) memcpy(heading, column, same);
    }
}

// The first cell of a comment, or of the row that a spreadsheet adds in some common languages.
static bool is_label(const char *text) {
    if (*text == '#' || strncmp(text, "```", 3) == 0) return true;
    const Text word = text_before(text, " :");
    return names_find(NAMES_OF("total", "totals", "subtotal", "grand", "sum", "average", "mean",
                               "summe", "gesamt", "ergebnis", "gesamtergebnis", "somme", "totaux",
                               "suma", "totale", "totaal"),
                      word.text) >= 0;
}

static bool is_number(const char *text) {
    return numeral_read(&(double){0}, text, (DecimalMarks){.point = true}, false);
}

// A case that is mistyped or cut off must be refused, so this errs on the side of a case.
bool sheet_row_is_case(const Table *table, size_t row) {
    const Strings *cells = &table->rows.items[row].cells;
    size_t first = 0;
    while (first + 1 < cells->count && !*cells->items[first]) first++;
    const bool labelled = is_label(cells->items[first]);
    const char *const naming[] = {"scene", "settings", "solver"};
    for (size_t i = 0; i < COUNT_OF(naming); i++) {
        const char *text = table_text(table, row, naming[i]);
        if (*text && !(labelled && (text == cells->items[first] || is_number(text)))) return true;
    }
    return cells->count < table->columns.count && is_number(cells->items[first]);
}

ppn_status sheet_check_title(const Table *table, const Sheet *sheet, ppn_error *error) {
    const ptrdiff_t scene = table_column(table, "scene"), solver = table_column(table, "solver");
    for (size_t row = 0; row < sheet->above.rows.count; row++)
        if (*table_cell(&sheet->above, row, (size_t)scene) &&
            solver_spec_parse(&(SolverSpec){0}, table_cell(&sheet->above, row, (size_t)solver),
                              NULL) == PPN_OK)
            return FAIL(error, PPN_INVALID, "%s:%zu: this case stands above the header",
                        table->path, sheet->above.rows.items[row].line);
    return PPN_OK;
}
