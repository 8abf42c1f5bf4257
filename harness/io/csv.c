// Tables as RFC 4180 CSV: written strictly, read as spreadsheets and editors save it.
#include "harness/io/file.h"
#include "harness/io/numeral.h"
#include "harness/io/table.h"
#include "scenes/support/text.h"

enum { CSV_MAX_BYTES = 1 << 30, CSV_MAX_COLUMNS = 1000, MAX_TITLE_LINES = 100 };

// Leading apostrophes are skipped, so that text which starts with one survives a round trip.
static bool looks_like_formula(const char *text) {
    const char *first = text + strspn(text, "'");
    double number;
    return *first && strchr("=+-@\t", *first) && !(first == text && number_parse(&number, text));
}

static void write_cell(FILE *stream, const char *text, char separator, bool force_quotes) {
    const size_t length = strlen(text);
    // Where commas do not separate, a number with a decimal comma is written like any other.
    if (separator != ',' && length > 0 && strspn(text, "0123456789+-,e") == length &&
        numeral_read(&(double){0}, text, (DecimalMarks){.comma = true}, false)) {
        fputs(text, stream);
        return;
    }
    const bool quoted = force_quotes || strpbrk(text, ",;\"\r\n\t") || strchr(text, separator) ||
                        (length > 0 && (text[0] == ' ' || text[length - 1] == ' '));
    if (quoted) fputc('"', stream);
    if (looks_like_formula(text)) fputc('\'', stream);
    for (; *text; text++) {
        if (*text == '"') fputc('"', stream);
        fputc(*text, stream);
    }
    if (quoted) fputc('"', stream);
}

// Readers pass over a blank line, and gnuplot over one that starts with #. In a sheet that a person
// wrote, the latter is meant as a comment.
static bool would_hide_row(const char *first_cell, size_t columns, const Sheet *sheet) {
    return *first_cell ? *first_cell == '#' && !sheet->title : columns == 1;
}

static void write_rows(FILE *stream, const Table *table, const Sheet *sheet, size_t first_line) {
    const size_t columns = table->columns.count;
    for (size_t line = first_line; line <= table->rows.count; line++)
        for (size_t i = 0; i < columns; i++) {
            const char *text = line ? table_cell(table, line - 1, i) : table->columns.items[i];
            write_cell(stream, text, sheet->separator,
                       i == 0 && would_hide_row(text, columns, sheet));
            fputc(i + 1 < columns ? sheet->separator : '\n', stream);
        }
}

void table_write_stream(FILE *stream, const Table *table, bool with_header) {
    write_rows(stream, table, &(Sheet){.separator = ','}, !with_header);
}

ppn_status table_write_sheet(const Table *table, const Sheet *sheet, const char *path,
                             ppn_error *error) {
    AtomicFile file;
    TRY(atomic_open(&file, path, error));
    if (sheet->title) fputs(sheet->title, file.stream);
    write_rows(file.stream, table, sheet, 0);
    return atomic_commit(&file, error);
}

ppn_status table_write(const Table *table, const char *path, ppn_error *error) {
    return table_write_sheet(table, &(Sheet){.separator = ','}, path, error);
}

ppn_status table_write_in(const Table *table, const char *folder, const char *name,
                          ppn_error *error) {
    return table_write(table, path_of("%s/%s", folder, name).text, error);
}

typedef struct Reader {
    const char *path;
    char *next; // cells are unquoted in place
    size_t line;
    char separator;
    bool stated; // by a "sep=;" line
} Reader;

static void skip_blanks(Reader *reader) {
    while ((*reader->next == ' ' || *reader->next == '\t') && *reader->next != reader->separator)
        reader->next++;
}

// Takes a spreadsheet's "sep=;" line, or else the first separator outside quotes in the header.
static void find_separator(Reader *reader) {
    const char *text = reader->next;
    if (reader->stated) return;
    if (strncmp(text, "sep=", 4) == 0 && text[4] && strchr(",;\t|", text[4]) && text[5] == '\n') {
        reader->separator = text[4];
        reader->stated = true;
        reader->next += 6;
        reader->line++;
        return;
    }
    reader->separator = ',';
    bool quoted = false, tabs = false;
    for (text += strspn(text, " \t\n"); *text && (quoted || *text != '\n'); text++) {
        if (*text == '"') quoted = !quoted;
        if (quoted) continue;
        tabs |= *text == '\t';
        if (*text == ',' || *text == ';' || *text == '|') {
            reader->separator = *text;
            return;
        }
    }
    if (tabs) reader->separator = '\t';
}

static ppn_status unquote(Reader *reader, ppn_error *error) {
    const size_t opened = reader->line;
    char *to = reader->next++;
    for (; reader->next[0] != '"' || reader->next[1] == '"'; reader->next++) {
        if (!*reader->next)
            return FAIL(error, PPN_INVALID, "%s:%zu: a quote is never closed", reader->path,
                        opened);
        reader->line += *reader->next == '\n';
        reader->next += *reader->next == '"';
        *to++ = *reader->next;
    }
    *to = '\0';
    reader->next++;
    skip_blanks(reader);
    if (*reader->next && *reader->next != '\n' && *reader->next != reader->separator)
        return FAIL(error, PPN_INVALID, "%s:%zu: text follows a closing quote; write \"\" for \"",
                    reader->path, reader->line);
    return PPN_OK;
}

static ppn_status read_record(Strings *cells, Reader *reader, ppn_error *error) {
    const char stops[] = {reader->separator, '\n', '\0'};
    for (char stop = reader->separator; stop == reader->separator;) {
        skip_blanks(reader);
        char *text = reader->next;
        const bool quoted = *text == '"';
        if (quoted) TRY(unquote(reader, error));
        reader->next += strcspn(reader->next, stops);
        stop = *reader->next;
        if (stop) *reader->next++ = '\0';
        if (!quoted) text = string_trim(text);
        if (cells->count == CSV_MAX_COLUMNS)
            return FAIL(error, PPN_INVALID, "%s:%zu: more than %d columns", reader->path,
                        reader->line, CSV_MAX_COLUMNS);
        strings_add(cells, "%s", text + (*text == '\'' && looks_like_formula(text)));
    }
    reader->line++;
    return PPN_OK;
}

static size_t filled_width(const Strings *cells) {
    size_t width = cells->count;
    while (width > 0 && !cells->items[width - 1][0]) width--;
    return width;
}

static ppn_status take_header(Table *table, const TableRow *row, bool loose, ppn_error *error) {
    for (size_t i = 0; i < filled_width(&row->cells); i++) {
        const char *name = row->cells.items[i];
        if (table_column(table, name) >= 0 && (*name || !loose))
            return FAIL(error, PPN_INVALID, "%s:%zu: the column '%s' is given twice", table->path,
                        row->line, name);
        strings_add(&table->columns, "%s", name);
    }
    return PPN_OK;
}

ppn_status table_check_width(const Table *table, const TableRow *row, ppn_error *error) {
    const size_t width = filled_width(&row->cells), columns = table->columns.count;
    if (width <= columns && row->cells.count >= columns) return PPN_OK;
    return FAIL(error, PPN_INVALID, "%s:%zu: this row has %zu cells, but the header has %zu%s",
                table->path, row->line, row->cells.count, columns,
                width > columns ? "; the header comes first, and text with a comma needs quotes"
                                : "");
}

// Takes the row's cells if it keeps them.
static ppn_status take_row(Table *table, TableRow *row, bool loose, ppn_error *error) {
    const size_t width = filled_width(&row->cells), columns = table->columns.count;
    if (width == 0) return PPN_OK;
    if (columns == 0) return take_header(table, row, loose, error);
    if (!loose || width > columns) TRY(table_check_width(table, row, error));
    PUSH(&table->rows, *row);
    row->cells = (Strings){0};
    return PPN_OK;
}

static char *next_line(char *text) {
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

// Reads one line and leaves its text alone. A title is free text, so a stray quote is no error.
static void peek_line(Strings *cells, Reader reader) {
    SCOPED(pointer_free)
    char *const copy = reader.next = allocated(strndup(reader.next, strcspn(reader.next, "\n")));
    read_record(cells, &reader, NULL);
}

// Moves to the first line with the most keys, so that a header with a misspelt one is still found.
static void find_header(Reader *header, Names keys) {
    size_t most = 0;
    for (Reader reader = *header;
         *reader.next && reader.line <= MAX_TITLE_LINES && most < keys.count;
         reader.line++, reader.next = next_line(reader.next)) {
        find_separator(&reader);
        SCOPED(strings_free) Strings cells = {0};
        peek_line(&cells, reader);
        size_t found = 0;
        for (size_t i = 0; i < keys.count; i++)
            found += names_find(strings_view(&cells), names_at(keys, i)) >= 0;
        if (found <= most) continue;
        most = found;
        *header = reader;
    }
}

static void take_title(Sheet *sheet, char *text, const Reader *header) {
    sheet->separator = header->separator;
    sheet->title = allocated(strndup(text, (size_t)(header->next - text)));
    Reader reader = *header;
    for (reader.next = text, reader.line = 1; reader.next < header->next;
         reader.line++, reader.next = next_line(reader.next)) {
        PUSH(&sheet->above.rows, (TableRow){.line = reader.line});
        peek_line(&sheet->above.rows.items[reader.line - 1].cells, reader);
    }
}

static ppn_status read_rows(Table *table, Sheet *sheet, Names keys, const char *path, Bytes *text,
                            ppn_error *error) {
    TRY(text_decode(text, path, error));
    table->path = allocated(strdup(path));
    Reader reader = {.path = path, .next = text->data, .line = 1};
    find_separator(&reader);
    if (sheet) {
        find_header(&reader, keys);
        take_title(sheet, text->data, &reader);
    }
    while (*reader.next) {
        TableRow row = {.line = reader.line};
        ppn_status status = read_record(&row.cells, &reader, error);
        if (status == PPN_OK) status = take_row(table, &row, sheet != NULL, error);
        strings_free(&row.cells);
        TRY(status);
    }
    if (table->columns.count == 0) return FAIL(error, PPN_INVALID, "%s: the table is empty", path);
    return PPN_OK;
}

static ppn_status consume(Table *table, Sheet *sheet, Names keys, const char *path, Bytes *text,
                          ppn_error *error) {
    const ppn_status status = read_rows(table, sheet, keys, path, text, error);
    free(text->data);
    if (status != PPN_OK) table_free(table);
    return status;
}

ppn_status table_parse(Table *table, const char *path, const char *text, size_t size,
                       ppn_error *error) {
    *table = (Table){0};
    Bytes copy;
    TRY(bytes_copy(&copy, text, size, error));
    return consume(table, NULL, (Names){0}, path, &copy, error);
}

Table table_embedded(const EmbeddedFolder *folder, const char *name) {
    const EmbeddedFile *file = embedded_find(folder, name);
    Table table;
    must(table_parse(&table, name, file->data, file->size, NULL));
    return table;
}

ppn_status table_read_sheet(Table *table, Sheet *sheet, const char *path, Names keys,
                            ppn_error *error) {
    *table = (Table){0};
    Bytes text;
    TRY(bytes_read(&text, path, CSV_MAX_BYTES, error));
    return consume(table, sheet, keys, path, &text, error);
}

ppn_status table_read(Table *table, const char *path, ppn_error *error) {
    return table_read_sheet(table, NULL, path, (Names){0}, error);
}

ppn_status table_read_if_there(Table *table, const char *path, ppn_error *error) {
    *table = (Table){0};
    return path_exists(path) ? table_read(table, path, error) : PPN_OK;
}

void sheet_free(Sheet *sheet) {
    free(sheet->title);
    table_free(&sheet->above);
    *sheet = (Sheet){0};
}
