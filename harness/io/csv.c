// Tables as RFC 4180 CSV: written strictly, read as spreadsheets and editors save it.
#include "harness/io/file.h"
#include "harness/io/table.h"
#include "scenes/support/text.h"

enum { CSV_MAX_BYTES = 1 << 30, CSV_MAX_COLUMNS = 1000 };

// Leading apostrophes are skipped, so that text which starts with one survives a round trip.
static bool looks_like_formula(const char *text) {
    const char *first = text + strspn(text, "'");
    double number;
    return *first && strchr("=+-@\t", *first) && !(first == text && number_parse(&number, text));
}

static void write_cell(FILE *stream, const char *text, bool alone) {
    const size_t length = strlen(text);
    const bool quoted =
        strpbrk(text, ",;\"\r\n\t") || (length ? text[0] == ' ' || text[length - 1] == ' ' : alone);
    if (quoted) fputc('"', stream);
    if (looks_like_formula(text)) fputc('\'', stream);
    for (; *text; text++) {
        if (*text == '"') fputc('"', stream);
        fputc(*text, stream);
    }
    if (quoted) fputc('"', stream);
}

void table_write_stream(FILE *stream, const Table *table) {
    const size_t columns = table->columns.count;
    for (size_t line = 0; line <= table->rows.count; line++)
        for (size_t i = 0; i < columns; i++) {
            write_cell(stream, line ? table_cell(table, line - 1, i) : table->columns.items[i],
                       columns == 1);
            fputc(i + 1 < columns ? ',' : '\n', stream);
        }
}

ppn_status table_write(const Table *table, const char *path, ppn_error *error) {
    TRY(table_check(table, error));
    AtomicFile file;
    TRY(atomic_open(&file, path, error));
    table_write_stream(file.stream, table);
    return atomic_commit(&file, error);
}

ppn_status table_write_in(const Table *table, const char *folder, const char *name,
                          ppn_error *error) {
    Path path;
    TRY(path_format(&path, error, "%s/%s", folder, name));
    return table_write(table, path.text, error);
}

typedef struct Reader {
    const char *path;
    char *next; // cells are unquoted in place
    size_t line;
    char separator;
} Reader;

static void skip_blanks(Reader *reader) {
    while ((*reader->next == ' ' || *reader->next == '\t') && *reader->next != reader->separator)
        reader->next++;
}

// Takes a spreadsheet's "sep=;" line, or else the first separator outside quotes in the header.
static void find_separator(Reader *reader) {
    const char *text = reader->next;
    if (strncmp(text, "sep=", 4) == 0 && text[4] && strchr(",;\t|", text[4]) && text[5] == '\n') {
        reader->separator = text[4];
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
        TRY(strings_add(cells, error, "%s", text + (*text == '\'' && looks_like_formula(text))));
    }
    reader->line++;
    return PPN_OK;
}

static size_t filled_width(const Strings *cells) {
    size_t width = cells->count;
    while (width > 0 && !cells->items[width - 1][0]) width--;
    return width;
}

static ppn_status take_header(Table *table, const TableRow *row, ppn_error *error) {
    for (size_t i = 0; i < filled_width(&row->cells); i++) {
        const char *name = row->cells.items[i];
        if (table_column(table, name) >= 0)
            return FAIL(error, PPN_INVALID, "%s:%zu: the column '%s' is given twice", table->path,
                        row->line, name);
        TRY(strings_add(&table->columns, error, "%s", name));
    }
    return PPN_OK;
}

// Takes the row's cells if it keeps them.
static ppn_status take_row(Table *table, TableRow *row, ppn_error *error) {
    const size_t width = filled_width(&row->cells), columns = table->columns.count;
    if (width == 0) return PPN_OK;
    if (columns == 0) return take_header(table, row, error);
    if (width > columns || row->cells.count < columns)
        return FAIL(error, PPN_INVALID, "%s:%zu: this row has %zu cells, but the header has %zu%s",
                    table->path, row->line, row->cells.count, columns,
                    width > columns ? "; the header comes first, and text with a comma needs quotes"
                                    : "");
    if (ARRAY_PUSH(&table->rows, *row) != PPN_OK) return OUT_OF_MEMORY(error);
    row->cells = (Strings){0};
    return PPN_OK;
}

static ppn_status read_rows(Table *table, const char *path, Bytes *text, ppn_error *error) {
    TRY(text_decode(text, path, error));
    table->path = strdup(path);
    if (!table->path) return OUT_OF_MEMORY(error);
    Reader reader = {.path = path, .next = text->data, .line = 1};
    find_separator(&reader);
    while (*reader.next) {
        TableRow row = {.line = reader.line};
        ppn_status status = read_record(&row.cells, &reader, error);
        if (status == PPN_OK) status = take_row(table, &row, error);
        strings_free(&row.cells);
        TRY(status);
    }
    if (table->columns.count == 0) return FAIL(error, PPN_INVALID, "%s: the table is empty", path);
    return PPN_OK;
}

static ppn_status consume(Table *table, const char *path, Bytes *text, ppn_error *error) {
    const ppn_status status = read_rows(table, path, text, error);
    free(text->data);
    if (status != PPN_OK) table_free(table);
    return status;
}

ppn_status table_parse(Table *table, const char *path, const char *text, size_t size,
                       ppn_error *error) {
    *table = (Table){0};
    Bytes copy;
    TRY(bytes_copy(&copy, text, size, error));
    return consume(table, path, &copy, error);
}

ppn_status table_read(Table *table, const char *path, ppn_error *error) {
    *table = (Table){0};
    Bytes text;
    TRY(bytes_read(&text, path, CSV_MAX_BYTES, error));
    return consume(table, path, &text, error);
}
