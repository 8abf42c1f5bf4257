// Which files in an output folder are ppn's own. FOLDER/.ppn-manifest lists them:
//
//     ppn manifest, format_version 1
//     SIZE NAME
//
// A file is listed before it gets its name. One of another size has been changed, and is the
// user's. A folder without a manifest, as releases 1.0 and 1.1 wrote it, is judged by its files'
// look.
#ifndef PPN_OUTPUT_MANIFEST_H
#define PPN_OUTPUT_MANIFEST_H

#include "harness/output/catalogue.h"
#include "scenes/support/text.h"

#define MANIFEST_FILE ".ppn-manifest"

typedef struct Manifest {
    Path folder;
    bool exists;
    bool loaded; // `lines` holds all that the file does
    Bytes text;
    ARRAY(const char *) lines; // sorted
} Manifest;

typedef struct FoundFile {
    const char *name; // within the folder
    int64_t size;
    bool own;
} FoundFile;

typedef ppn_status (*FileVisitor)(void *context, FoundFile file, ppn_error *error);

Names manifest_places(void);

// For a look at files that no manifest lists.
static inline Manifest manifest_none(Path folder) {
    return (Manifest){.folder = folder, .exists = true, .loaded = true};
}

// Refuses a newer format. Close it whatever the status.
ppn_status manifest_open(Manifest *manifest, const char *folder, ppn_error *error);
void manifest_close(Manifest *manifest);

// `size` is −1 if nothing has that name.
ppn_status manifest_find(FoundFile *file, Manifest *manifest, const char *name, ppn_error *error);
// Visits whatever in that place matches the pattern.
ppn_status manifest_visit(Manifest *manifest, const char *place, const char *pattern,
                          FileVisitor visit, void *context, ppn_error *error);
// The same for each type of this kind, in the catalogue's order or against it.
ppn_status manifest_visit_kind(Manifest *manifest, const char *place, OutputKind kind,
                               bool backwards, FileVisitor visit, void *context, ppn_error *error);

// Lists just the own files that there are.
ppn_status manifest_rewrite(Manifest *manifest, ppn_error *error);
// Adds lines that manifest_write_line made, and waits until they are on the disk.
ppn_status manifest_append(Manifest *manifest, const Bytes *lines, ppn_error *error);
void manifest_write_line(FILE *stream, int64_t size, const char *name);

#endif
