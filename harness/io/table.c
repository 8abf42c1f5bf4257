#include "harness/io/table.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

void table_drop_rows(Table *table) {
    while (table->rows.count > 0) strings_free(&table->rows.items[--table->rows.count].cells);
}

void table_free(Table *table) {
    table_drop_rows(table);
    free(table->rows.items);
    strings_free(&table->columns);
    free(table->path);
    *table = (Table){0};
}

void table_add_column(Table *table, const char *column) {
    if (table_column(table, column) < 0) strings_add(&table->columns, "%s", column);
}

void table_add_columns(Table *table, Names columns) {
    for (size_t i = 0; i < columns.count; i++) table_add_column(table, names_at(columns, i));
}

void table_add_row(Table *table) {
    PUSH(&table->rows, (TableRow){0});
}

void table_set_at(Table *table, size_t row, const char *column, const char *text) {
    table_add_column(table, column);
    const size_t index = (size_t)table_column(table, column);
    Strings *cells = &table->rows.items[row].cells;
    char *copy = allocated(strdup(text));
    if (index >= cells->count) RESIZE(cells, table->columns.count);
    free(cells->items[index]);
    cells->items[index] = copy;
}

void table_set_text(Table *table, const char *column, const char *text) {
    table_set_at(table, table->rows.count - 1, column, text);
}

void table_set_number(Table *table, const char *column, double value) {
    table_set_text(table, column, isnan(value) ? "" : number_text(value).text);
}

void table_set_integer(Table *table, const char *column, int64_t value) {
    table_set_format(table, column, "%" PRId64, value);
}

void table_set_format(Table *table, const char *column, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    SCOPED(pointer_free) char *text = NULL;
    if (vasprintf(&text, format, arguments) < 0) out_of_memory();
    va_end(arguments);
    table_set_text(table, column, text);
}

void table_set_from(Table *table, const Table *source, size_t row) {
    for (size_t column = 0; column < source->columns.count; column++)
        table_set_text(table, source->columns.items[column], table_cell(source, row, column));
}

void table_set_some(Table *table, Names columns, const Table *source, size_t row) {
    for (size_t i = 0; i < columns.count; i++)
        table_set_text(table, names_at(columns, i), table_text(source, row, names_at(columns, i)));
}

void table_copy_row(Table *table, const Table *source, size_t row) {
    table_add_row(table);
    table_set_from(table, source, row);
}

size_t table_count_rows(const Table *table, bool (*holds)(const Table *table, size_t row)) {
    size_t count = 0;
    for (size_t row = 0; row < table->rows.count; row++) count += holds(table, row);
    return count;
}

static void put_last(Strings *items, size_t place) {
    char *const moved = items->items[place];
    for (; place + 1 < items->count; place++) items->items[place] = items->items[place + 1];
    items->items[place] = moved;
}

void table_put_last(Table *table, const char *column) {
    const ptrdiff_t place = table_column(table, column);
    if (place < 0) return;
    for (size_t row = 0; row < table->rows.count; row++) {
        Strings *cells = &table->rows.items[row].cells;
        RESIZE(cells, table->columns.count);
        put_last(cells, (size_t)place);
    }
    put_last(&table->columns, (size_t)place);
}

ptrdiff_t table_column(const Table *table, const char *column) {
    return names_find(strings_view(&table->columns), column);
}

const char *table_cell(const Table *table, size_t row, size_t column) {
    if (row >= table->rows.count) return "";
    const Strings *cells = &table->rows.items[row].cells;
    return column < cells->count && cells->items[column] ? cells->items[column] : "";
}

const char *table_text(const Table *table, size_t row, const char *column) {
    const ptrdiff_t index = table_column(table, column);
    return index < 0 ? "" : table_cell(table, row, (size_t)index);
}

double table_number(const Table *table, size_t row, const char *column) {
    double value;
    return number_parse(&value, table_text(table, row, column)) ? value : NAN;
}

ptrdiff_t table_find_row(const Table *table, const char *column, const char *text) {
    const ptrdiff_t index = table_column(table, column);
    for (size_t row = 0; index >= 0 && row < table->rows.count; row++)
        if (names_equal(table_cell(table, row, (size_t)index), text)) return (ptrdiff_t)row;
    return -1;
}

ppn_status table_locate(ppn_status status, const Table *table, size_t row, ppn_error *error) {
    if (status != PPN_INVALID || !error || !table->path || !table->rows.items[row].line)
        return status;
    return FAIL(error, status, "%s:%zu: %s", table->path, table->rows.items[row].line,
                error->message);
}

ppn_status table_require_number(double *value, const Table *table, size_t row, const char *column,
                                NumberRange range, ppn_error *error) {
    const char *text = table_text(table, row, column);
    ppn_status status = PPN_INVALID;
    if (number_parse(value, text))
        status = range_check(range, column, *value, error);
    else
        error_format(error, "%s must be a number%s, but is '%s'", column,
                     strchr(text, ',') ? " with a decimal point and no commas" : "", text);
    return table_locate(status, table, row, error);
}

static size_t character_count(const char *text) {
    size_t count = 0;
    for (; *text; text++) count += (*text & 0xC0) != 0x80;
    return count;
}

typedef struct ColumnLayout {
    size_t width;
    bool left;
} ColumnLayout;

static ColumnLayout column_layout(const Table *table, size_t column) {
    ColumnLayout layout = {character_count(table->columns.items[column]), false};
    for (size_t row = 0; row < table->rows.count; row++) {
        const char *text = table_cell(table, row, column);
        const size_t width = character_count(text);
        if (width > layout.width) layout.width = width;
        if (*text && !strchr("0123456789+-.", *text)) layout.left = true;
    }
    return layout;
}

static void print_cell(FILE *stream, const char *text, ColumnLayout layout, bool last) {
    const int padding = (int)(layout.width - character_count(text));
    fprintf(stream, "%*s%s", layout.left ? 0 : padding, "", text);
    if (last)
        fputc('\n', stream);
    else
        fprintf(stream, "%*s", (layout.left ? padding : 0) + 2, "");
}

void table_print(FILE *stream, const Table *table) {
    enum { WIDEST = 64 };
    const size_t count = table->columns.count < WIDEST ? table->columns.count : WIDEST;
    ColumnLayout layouts[WIDEST];
    for (size_t i = 0; i < count; i++) {
        layouts[i] = column_layout(table, i);
        print_cell(stream, table->columns.items[i], layouts[i], i + 1 == count);
    }
    for (size_t row = 0; row < table->rows.count; row++)
        for (size_t i = 0; i < count; i++)
            print_cell(stream, table_cell(table, row, i), layouts[i], i + 1 == count);
}
