#include "harness/io/figure_text.h"

#include <unicode/utf8.h>

#include "harness/io/process.h"

// NULL for a character that can stay.
static const char *twin_of(char character) {
    switch (character) {
    case ',': return "‚";
    case '"': return "”";
    case '\\': return "∖";
    default: return (unsigned char)character < ' ' ? " " : NULL;
    }
}

void figure_text_append(FigureText *shown, const char *text) {
    char *end = shown->text + strlen(shown->text);
    for (const char *c = text; *c; c++) {
        // Cuts only between characters, of which none has more than four bytes.
        const bool continues = (*c & 0xc0) == 0x80;
        if (shown->text + sizeof shown->text - end <= (continues ? 1 : 4)) break;
        const char *const twin = twin_of(*c);
        end = stpcpy(end, twin ? twin : (const char[]){*c, '\0'});
    }
}

typedef struct Glyph {
    uint32_t code;
    bool missing;
} Glyph;

typedef struct Writer {
    FILE *stream;
    Fonts fonts;
    ARRAY(Glyph) asked;
} Writer;

// For a character without a font, gnuplot's cairo terminals draw a box larger than the page.
static ppn_status glyph_is_missing(bool *missing, Writer *writer, uint32_t code, ppn_error *error) {
    const bool latin = code < 0x7f || (code >= 0xa0 && code < 0x180);
    *missing = false;
    if (latin || writer->fonts == FONTS_OF_VIEWER) return PPN_OK;
    for (size_t i = 0; i < writer->asked.count; i++)
        if (writer->asked.items[i].code == code) {
            *missing = writer->asked.items[i].missing;
            return PPN_OK;
        }
    const Text pattern = text_of(":charset=%x", code);
    ProcessResult result;
    TRY(process_run(&result, (const char *[]){"fc-list", "-q", pattern.text, NULL}, NULL, error));
    *missing = result.exit_status == 1;
    PUSH(&writer->asked, (Glyph){code, *missing});
    return PPN_OK;
}

static ppn_status write_cell(Writer *writer, const char *text, ppn_error *error) {
    FILE *const stream = writer->stream;
    const bool like_comment = *text == '#';
    if (like_comment) fputc('"', stream);
    for (const char *c = text; *c;) {
        uint32_t code;
        size_t length = 0;
        U8_NEXT_UNSAFE(c, length, code);
        const char *const twin = twin_of(*c);
        bool missing;
        TRY(glyph_is_missing(&missing, writer, code, error));
        // gnuplot would trim a plain blank, and then take two cases for one.
        if (code <= ' ' && (c == text || !c[1]))
            fputs("\u00a0", stream);
        else if (twin)
            fputs(twin, stream);
        else if (missing)
            fprintf(stream, "<U+%04X>", code);
        else
            fwrite(c, 1, length, stream);
        c += length;
    }
    if (like_comment) fputc('"', stream);
    return PPN_OK;
}

static ppn_status write_rows(Writer *writer, const Table *table, ppn_error *error) {
    const size_t columns = table->columns.count;
    for (size_t line = 0; line <= table->rows.count; line++)
        for (size_t i = 0; i < columns; i++) {
            const char *text = line ? table_cell(table, line - 1, i) : table->columns.items[i];
            TRY(write_cell(writer, text, error));
            fputc(i + 1 < columns ? ',' : '\n', writer->stream);
        }
    return PPN_OK;
}

ppn_status figure_table_write(const Table *table, Fonts fonts, const char *path, ppn_error *error) {
    Writer writer = {.stream = fopen(path, "wbe"), .fonts = fonts};
    if (!writer.stream) return FAIL_ERRNO(error, "write", path);
    const ppn_status status = write_rows(&writer, table, error);
    free(writer.asked.items);
    const bool failed = ferror(writer.stream);
    if (fclose(writer.stream) != 0 || failed) return FAIL_ERRNO(error, "write", path);
    return status;
}
