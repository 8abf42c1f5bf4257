// Reading files, and text in the encodings that editors save.
#ifndef PPN_SUPPORT_TEXT_H
#define PPN_SUPPORT_TEXT_H

#include "ppn.h"

// `data` has a NUL after its `size` bytes; release it with free().
typedef struct Bytes {
    char *data;
    size_t size;
} Bytes;

// On failure, each of these leaves its output empty and names the file in the message.
ppn_status bytes_copy(Bytes *bytes, const char *data, size_t size, ppn_error *error);
ppn_status bytes_read(Bytes *bytes, const char *path, size_t size_limit, ppn_error *error);

// Turns UTF-16 and UTF-32 into UTF-8 and drops a byte-order mark. Other content stays as it is.
ppn_status text_to_utf8(Bytes *text, const char *path, ppn_error *error);
// Turns CRLF and CR into LF.
void text_unify_newlines(Bytes *text);
// Both of the above, and refuses what is then not valid UTF-8 or holds a NUL.
ppn_status text_decode(Bytes *text, const char *path, ppn_error *error);
// bytes_read, then text_decode.
ppn_status text_read(Bytes *text, const char *path, size_t size_limit, ppn_error *error);

// The line, from 1, that holds this offset.
size_t text_line_at(const char *text, size_t offset);

// A printf into fresh memory; NULL if there is none.
__attribute__((format(printf, 1, 2))) char *text_format(const char *format, ...);

// `path` as seen from the folder of the file `origin`, in fresh memory; NULL if there is none.
char *path_beside(const char *origin, const char *path);
const char *path_file_name(const char *path);
const char *path_extension(const char *path); // with its dot, or ""

#endif
