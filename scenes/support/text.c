#include "scenes/support/text.h"

#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unicode/ucnv.h>

#include "scenes/support/arena.h"
#include "solvers/base/error.h"

static ppn_status empty_on_failure(ppn_status status, Bytes *bytes, const char *path,
                                   ppn_error *error) {
    if (status != PPN_OK) {
        free(bytes->data);
        *bytes = (Bytes){0};
    }
    return explain_memory(status, path, error);
}

ppn_status bytes_copy(Bytes *bytes, const char *data, size_t size, ppn_error *error) {
    *bytes = (Bytes){.data = calloc(size + 1, 1)};
    if (!bytes->data) return FAIL(error, PPN_OUT_OF_MEMORY, "out of memory");
    if (size) memcpy(bytes->data, data, size);
    bytes->size = size;
    return PPN_OK;
}

// A pipe has no size to ask for, so the buffer grows until the input ends.
static ppn_status read_stream(Bytes *bytes, FILE *file, const char *path, size_t size_limit,
                              ppn_error *error) {
    struct stat info;
    size_t expected = fstat(fileno(file), &info) == 0 ? (size_t)info.st_size : 0;
    while (expected <= size_limit) {
        const size_t room = expected + (bytes->size < size_limit / 2 ? bytes->size : 0) + 65536;
        char *grown = realloc(bytes->data, room + 1);
        if (!grown) return PPN_OUT_OF_MEMORY;
        bytes->data = grown;
        bytes->size += fread(grown + bytes->size, 1, room - bytes->size, file);
        grown[bytes->size] = '\0';
        if (ferror(file)) return FAIL(error, PPN_INVALID, "%s: %s", path, strerror(errno));
        if (bytes->size < room && bytes->size <= size_limit) return PPN_OK;
        expected = bytes->size;
    }
    return FAIL(error, PPN_INVALID, "%s: the file is larger than the limit of %zu MiB", path,
                size_limit >> 20);
}

ppn_status bytes_read(Bytes *bytes, const char *path, size_t size_limit, ppn_error *error) {
    *bytes = (Bytes){0};
    FILE *file = fopen(path, "rb");
    if (!file) return FAIL(error, PPN_INVALID, "%s: %s", path, strerror(errno));
    const ppn_status status = read_stream(bytes, file, path, size_limit, error);
    fclose(file);
    return empty_on_failure(status, bytes, path, error);
}

static int32_t icu_size(size_t size) {
    return size < INT32_MAX ? (int32_t)size : INT32_MAX;
}

static const char *encoding_of(const Bytes *text) {
    const char *marked =
        ucnv_detectUnicodeSignature(text->data, icu_size(text->size), NULL, &(UErrorCode){0});
    return marked ? marked : "UTF-8";
}

static ppn_status convert(Bytes *text, const char *path, ppn_error *error) {
    if (text->size >= INT32_MAX) return text_refuse(path, 1, error);
    const int32_t room = icu_size(text->size * strlen(TEXT_REPLACEMENT));
    char *converted = calloc((size_t)room + 1, 1);
    if (!converted) return PPN_OUT_OF_MEMORY;
    UErrorCode code = U_ZERO_ERROR;
    const int32_t size = ucnv_convert("UTF-8", encoding_of(text), converted, room, text->data,
                                      (int32_t)text->size, &code);
    free(text->data);
    *text = (Bytes){converted, (size_t)size};
    if (code == U_MEMORY_ALLOCATION_ERROR) return PPN_OUT_OF_MEMORY;
    return U_SUCCESS(code) ? PPN_OK : text_refuse(path, 1, error);
}

static void drop_marks(Bytes *text) {
    size_t marks = 0;
    while (strncmp(text->data + marks, "\ufeff", 3) == 0) marks += 3;
    text->size -= marks;
    if (marks) memmove(text->data, text->data + marks, text->size + 1);
}

static void unify_newlines(Bytes *text) {
    char *out = memchr(text->data, '\r', text->size);
    if (!out) return;
    for (const char *in = out, *end = text->data + text->size; in < end; in++) {
        if (*in != '\r')
            *out++ = *in;
        else if (in[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    text->size = (size_t)(out - text->data);
}

ppn_status text_refuse(const char *path, size_t line, ppn_error *error) {
    return FAIL(error, PPN_INVALID, "%s:%zu: this is not UTF-8 text; save the file as UTF-8", path,
                line);
}

static ppn_status refuse_at(const char *fault, Bytes *text, const char *path, ppn_error *error) {
    if (!fault) return PPN_OK;
    const size_t line = text_line_at(text->data, (size_t)(fault - text->data));
    return empty_on_failure(text_refuse(path, line, error), text, path, error);
}

ppn_status text_narrow(Bytes *bytes, const char *path, ppn_error *error) {
    if (strcmp(encoding_of(bytes), "UTF-8") != 0)
        TRY(empty_on_failure(convert(bytes, path, error), bytes, path, error));
    drop_marks(bytes);
    return PPN_OK;
}

ppn_status text_decode_lossy(Bytes *text, bool *lossy, const char *path, ppn_error *error) {
    const size_t size = text->size;
    TRY(empty_on_failure(convert(text, path, error), text, path, error));
    // Sound UTF-8 keeps its size, even where it spells U+FFFD itself.
    *lossy = text->size != size && strstr(text->data, TEXT_REPLACEMENT);
    drop_marks(text);
    unify_newlines(text);
    return refuse_at(memchr(text->data, '\0', text->size), text, path, error);
}

ppn_status text_decode(Bytes *text, const char *path, ppn_error *error) {
    bool lossy = false;
    TRY(text_decode_lossy(text, &lossy, path, error));
    return refuse_at(lossy ? strstr(text->data, TEXT_REPLACEMENT) : NULL, text, path, error);
}

size_t text_line_at(const char *text, size_t offset) {
    size_t line = 1;
    for (size_t i = 0; i < offset; i++) line += text[i] == '\n';
    return line;
}

Path path_of(const char *format, ...) {
    Path path;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(path.text, sizeof path.text, format, arguments);
    va_end(arguments);
    return path;
}

Path path_beside(const char *origin, const char *path) {
    const int folder_length = path[0] == '/' ? 0 : (int)(path_file_name(origin) - origin);
    return path_of("%.*s%s", folder_length, origin, path);
}

const char *path_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
    const char *name = path_file_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}
