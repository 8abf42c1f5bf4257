// A table of text cells with named columns, and its CSV form.
#ifndef PPN_IO_TABLE_H
#define PPN_IO_TABLE_H

#include <stdio.h>

#include "harness/io/strings.h"
#include "scenes/support/embedded.h"
#include "scenes/support/number.h"

typedef struct TableRow {
    Strings cells; // may be shorter than the columns, and hold NULL
    size_t line;   // in the file that it came from
} TableRow;

// Column names are found in any case.
typedef struct Table {
    Strings columns;
    ARRAY(TableRow) rows;
    char *path; // that it was read from, or NULL
} Table;

void table_free(Table *table);
void table_drop_rows(Table *table);

// ---- Filling: add a row, then set its cells. A column appears when it is first named. -----------

void table_add_column(Table *table, const char *column);
void table_add_columns(Table *table, Names columns);
void table_add_row(Table *table);
void table_set_text(Table *table, const char *column, const char *text);
void table_set_number(Table *table, const char *column, double value); // NaN leaves it empty
void table_set_integer(Table *table, const char *column, int64_t value);
__attribute__((format(printf, 3, 4))) void table_set_format(Table *table, const char *column,
                                                            const char *format, ...);
// Sets every cell that `source` has in that row.
void table_set_from(Table *table, const Table *source, size_t row);
void table_set_some(Table *table, Names columns, const Table *source, size_t row); // just these
void table_copy_row(Table *table, const Table *source, size_t row);                // as a new one
// Changes a cell of any row.
void table_set_at(Table *table, size_t row, const char *column, const char *text);
void table_put_last(Table *table, const char *column); // if the table has it

// ---- Looking ------------------------------------------------------------------------------------

ptrdiff_t table_column(const Table *table, const char *column);             // −1 if there is none
const char *table_cell(const Table *table, size_t row, size_t column);      // "" if empty
const char *table_text(const Table *table, size_t row, const char *column); // "" if none
double table_number(const Table *table, size_t row, const char *column);    // NaN if none
size_t table_count_rows(const Table *table, bool (*holds)(const Table *table, size_t row));
// The first row that has this text in the column, in any case; or −1.
ptrdiff_t table_find_row(const Table *table, const char *column, const char *text);
// For users' files: refuses anything but a number in range, after "PATH:LINE: ".
ppn_status table_require_number(double *value, const Table *table, size_t row, const char *column,
                                NumberRange range, ppn_error *error);
// Passes a status on, and puts "PATH:LINE: " before the message of a PPN_INVALID.
ppn_status table_locate(ppn_status status, const Table *table, size_t row, ppn_error *error);

// Aligned for a terminal, with numbers to the right.
void table_print(FILE *stream, const Table *table);

// ---- CSV (csv.c) --------------------------------------------------------------------------------

// Takes any encoding that text_decode does, and commas, semicolons or tabs between the cells.
// On failure the table is empty.
ppn_status table_read(Table *table, const char *path, ppn_error *error);
// Without such a file, the table is empty.
ppn_status table_read_if_there(Table *table, const char *path, ppn_error *error);
ppn_status table_parse(Table *table, const char *path, const char *text, size_t size,
                       ppn_error *error);

Table table_embedded(const EmbeddedFolder *folder, const char *name);

// What a table that people edit in a spreadsheet has around its cells.
typedef struct Sheet {
    char *title; // all the text before the header
    Table above; // its lines as cells, without columns
    char separator;
} Sheet;

// The header is the first line that has all of the `keys` as cells. Columns need no name, and rows
// may be short: see table_check_width. Free the sheet whatever the status.
ppn_status table_read_sheet(Table *table, Sheet *sheet, const char *path, Names keys,
                            ppn_error *error);
ppn_status table_check_width(const Table *table, const TableRow *row, ppn_error *error);
ppn_status table_write_sheet(const Table *table, const Sheet *sheet, const char *path,
                             ppn_error *error);
void sheet_free(Sheet *sheet);

// Writes atomically. Text that a spreadsheet would run as a formula gets an apostrophe before it,
// which table_read takes off again.
ppn_status table_write(const Table *table, const char *path, ppn_error *error);
ppn_status table_write_in(const Table *table, const char *folder, const char *name,
                          ppn_error *error);
void table_write_stream(FILE *stream, const Table *table, bool with_header);

#endif
