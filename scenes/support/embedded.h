// Files compiled into the program by ppn_embed (embed.cmake), so that it needs no source tree.
#ifndef PPN_SUPPORT_EMBEDDED_H
#define PPN_SUPPORT_EMBEDDED_H

#include "scenes/support/names.h"

typedef struct EmbeddedFile {
    const char *name; // "press.yaml"
    const char *stem; // "press"
    const char *data; // with a NUL after its `size` bytes
    size_t size;
} EmbeddedFile;

// Sorted by name.
typedef struct EmbeddedFolder {
    const EmbeddedFile *files;
    size_t count;
} EmbeddedFolder;

static inline Names embedded_stems(const EmbeddedFolder *folder) {
    return NAMES_IN(folder->files, folder->count, stem);
}

// By its whole name; NULL if there is none.
static inline const EmbeddedFile *embedded_find(const EmbeddedFolder *folder, const char *name) {
    const ptrdiff_t index = names_find(NAMES_IN(folder->files, folder->count, name), name);
    return index < 0 ? NULL : &folder->files[index];
}

#endif
