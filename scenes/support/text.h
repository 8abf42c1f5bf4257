// Reading files, and turning their bytes into text.
#ifndef PPN_SUPPORT_TEXT_H
#define PPN_SUPPORT_TEXT_H

#include <linux/limits.h>

#include "ppn.h"

// `data` has a NUL after its `size` bytes; release it with free().
typedef struct Bytes {
    char *data;
    size_t size;
} Bytes;

// On failure, each of these leaves its output empty and names the file in the message.
ppn_status bytes_copy(Bytes *bytes, const char *data, size_t size, ppn_error *error);
ppn_status bytes_read(Bytes *bytes, const char *path, size_t size_limit, ppn_error *error);

// Gives UTF-8 with LF. ICU decodes what the byte-order mark names; text without one is UTF-8.
// Refuses a NUL, and bytes that cannot be decoded.
ppn_status text_decode(Bytes *text, const char *path, ppn_error *error);
// The same, but such bytes become TEXT_REPLACEMENT and set `lossy`: they may lie in a comment.
ppn_status text_decode_lossy(Bytes *text, bool *lossy, const char *path, ppn_error *error);
#define TEXT_REPLACEMENT "\ufffd"
// For ASCII that binary data may follow: drops the byte-order mark, and decodes only wide text.
ppn_status text_narrow(Bytes *bytes, const char *path, ppn_error *error);

// Says that this line cannot be decoded, and what to do.
ppn_status text_refuse(const char *path, size_t line, ppn_error *error);
// The line, from 1, that holds this offset.
size_t text_line_at(const char *text, size_t offset);

// One that is cut to this length is still too long for the system, which then refuses it.
typedef struct Path {
    char text[PATH_MAX + 1];
} Path;

__attribute__((format(printf, 1, 2))) Path path_of(const char *format, ...);
Path path_beside(const char *origin, const char *path); // as seen from the folder of that file
const char *path_file_name(const char *path);
const char *path_extension(const char *path); // with its dot, or ""

#endif
