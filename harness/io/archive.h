// A file of named sections that shows whether it is whole: checkpoints and kept states.
//
//     ppn checkpoint, format_version 2
//     SIZE NAME                             a section, with its SIZE bytes and a newline after it
//     SHA-256 of all before this line       in every version
#ifndef PPN_IO_ARCHIVE_H
#define PPN_IO_ARCHIVE_H

#include "harness/io/table.h"
#include "scenes/support/text.h"

enum { CHECKPOINT_FORMAT_VERSION = 2 };

typedef struct Section {
    char *name;
    Bytes content;
} Section;

typedef ARRAY(Section) Archive;

// These copy what they get. A name has no newline.
void archive_add(Archive *archive, const char *name, const void *data, size_t size);
void archive_add_table(Archive *archive, const char *name, const Table *table);
void archive_free(Archive *archive);

const Bytes *archive_find(const Archive *archive, const char *name); // or NULL
// Both refuse an archive without the section, and the first one a section of another size.
ppn_status archive_get(void *data, size_t size, const Archive *archive, const char *name,
                       ppn_error *error);
ppn_status archive_get_table(Table *table, const Archive *archive, const char *name,
                             ppn_error *error);

ppn_status archive_write(const Archive *archive, const char *path, ppn_error *error); // atomically
// A file that is cut off or damaged is no error, and leaves the archive empty. One of a newer
// format is refused.
ppn_status archive_read(Archive *archive, const char *path, ppn_error *error);

#endif
