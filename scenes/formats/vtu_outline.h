// The XML of a .vtu file: its pieces, and where and how each stores the arrays of its mesh.
#ifndef PPN_FORMATS_VTU_OUTLINE_H
#define PPN_FORMATS_VTU_OUTLINE_H

#include "scenes/formats/reader.h"
#include "solvers/base/array.h"

typedef enum ArrayRole {
    ARRAY_POINTS,
    ARRAY_CONNECTIVITY,
    ARRAY_OFFSETS,
    ARRAY_TYPES,
    ARRAY_GHOSTS, // optional: marks the cells that belong to another piece
    ARRAY_ROLES
} ArrayRole;
typedef enum ArrayFormat { FORMAT_ASCII, FORMAT_BASE64, FORMAT_APPENDED } ArrayFormat;

extern const char *const VTU_ARRAY_NAMES[ARRAY_ROLES];

typedef struct VtuArray {
    const char *name; // NULL if the piece lacks it
    size_t line;
    ArrayFormat format;
    Storage storage;
    int64_t components;
    int64_t step;      // the first time step that it serves
    size_t begin, end; // in `text`; or `begin` is the offset into the appended data
} VtuArray;

typedef struct VtuPiece {
    size_t line;
    int64_t point_count, cell_count;
    VtuArray arrays[ARRAY_ROLES];
} VtuPiece;

typedef struct VtuOutline {
    ARRAY(VtuPiece) pieces;
    ARRAY(char) text; // what stands inside the arrays' tags, each ended by a newline and a NUL
    Word compressor;  // empty for none
    Storage header_storage;
    bool big_endian;
    const char *appended; // runs to the end of the file; NULL for none
    bool appended_is_base64;
    size_t later_arrays; // of time steps after the first
} VtuOutline;

// Refuses a DOCTYPE, so no entity is ever expanded or fetched.
ppn_status vtu_outline_read(VtuOutline *outline, const Reader *file);
void vtu_outline_free(VtuOutline *outline);

// A reader without content, whose errors name this line of the file.
Reader vtu_place(const Reader *file, size_t line);

#endif
