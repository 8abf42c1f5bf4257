#include "scenes/support/text.h"

#include <errno.h>
#include <iconv.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "scenes/support/arena.h"
#include "solvers/base/array.h"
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

// By the byte-order mark, or else by the zeros beside two ASCII characters. NULL: neither.
static const char *wide_encoding(const Bytes *text) {
    if (text->size < 4) return NULL;
    const char *start = text->data;
    if (memcmp(start, "\xff\xfe\0\0", 4) == 0) return "UTF-32LE";
    if (memcmp(start, "\0\0\xfe\xff", 4) == 0) return "UTF-32BE";
    if (memcmp(start, "\xff\xfe", 2) == 0) return "UTF-16LE";
    if (memcmp(start, "\xfe\xff", 2) == 0) return "UTF-16BE";
    if (start[0] && !start[1] && start[2] && !start[3]) return "UTF-16LE";
    if (!start[0] && start[1] && !start[2] && start[3]) return "UTF-16BE";
    return NULL;
}

static ppn_status convert(Bytes *text, const char *encoding, const char *path, ppn_error *error) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return FAIL(error, PPN_FAILED, "%s: cannot convert %s: %s", path, encoding,
                    strerror(errno));
    size_t unread = text->size, room = 2 * text->size;
    char *converted = calloc(room + 1, 1), *in = text->data, *out = converted;
    if (converted) iconv(converter, &in, &unread, &out, &room);
    iconv_close(converter);
    if (!converted) return PPN_OUT_OF_MEMORY;
    free(text->data);
    *text = (Bytes){converted, (size_t)(out - converted)};
    if (unread == 0) return PPN_OK;
    return FAIL(error, PPN_INVALID, "%s:%zu: the text is not valid %s", path,
                text_line_at(converted, text->size), encoding);
}

ppn_status text_to_utf8(Bytes *text, const char *path, ppn_error *error) {
    const char *encoding = wide_encoding(text);
    if (encoding) TRY(empty_on_failure(convert(text, encoding, path, error), text, path, error));
    size_t marks = 0;
    while (strncmp(text->data + marks, "\xef\xbb\xbf", 3) == 0) marks += 3;
    text->size -= marks;
    if (marks) memmove(text->data, text->data + marks, text->size + 1);
    return PPN_OK;
}

void text_unify_newlines(Bytes *text) {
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

// The length of the UTF-8 sequence here, or 0 if it is malformed or a NUL.
static size_t character_length(const unsigned char *text) {
    if (text[0] < 0x80) return text[0] != 0;
    if (text[0] < 0xc2 || text[0] > 0xf4) return 0;
    const size_t length = text[0] < 0xe0 ? 2 : text[0] < 0xf0 ? 3 : 4;
    uint32_t code = text[0] & (0x7fU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80) return 0;
        code = code << 6 | (text[i] & 0x3fU);
    }
    const uint32_t least = length == 2 ? 0x80 : length == 3 ? 0x800 : 0x10000;
    return code >= least && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

static ppn_status check_utf8(const Bytes *text, const char *path, ppn_error *error) {
    const unsigned char *data = (const unsigned char *)text->data;
    for (size_t offset = 0, length; offset < text->size; offset += length) {
        length = character_length(data + offset);
        if (length == 0)
            return FAIL(error, PPN_INVALID,
                        "%s:%zu: the byte 0x%02x is not UTF-8 text; save the file as UTF-8", path,
                        text_line_at(text->data, offset), data[offset]);
    }
    return PPN_OK;
}

ppn_status text_decode(Bytes *text, const char *path, ppn_error *error) {
    TRY(text_to_utf8(text, path, error));
    text_unify_newlines(text);
    return empty_on_failure(check_utf8(text, path, error), text, path, error);
}

ppn_status text_read(Bytes *text, const char *path, size_t size_limit, ppn_error *error) {
    TRY(bytes_read(text, path, size_limit, error));
    return text_decode(text, path, error);
}

size_t text_line_at(const char *text, size_t offset) {
    size_t line = 1;
    for (size_t i = 0; i < offset; i++) line += text[i] == '\n';
    return line;
}

char *text_format(const char *format, ...) {
    char *text = NULL;
    va_list arguments;
    va_start(arguments, format);
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return length < 0 ? NULL : text;
}

char *path_beside(const char *origin, const char *path) {
    const int folder_length = path[0] == '/' ? 0 : (int)(path_file_name(origin) - origin);
    return text_format("%.*s%s", folder_length, origin, path);
}

const char *path_file_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *path_extension(const char *path) {
    const char *name = path_file_name(path), *dot = strrchr(name, '.');
    return dot && dot != name ? dot : name + strlen(name);
}
