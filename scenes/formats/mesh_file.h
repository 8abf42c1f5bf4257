// Reading a mesh from a file in any format that ppn knows.
#ifndef PPN_FORMATS_MESH_FILE_H
#define PPN_FORMATS_MESH_FILE_H

#include "scenes/formats/contents.h"

#define MESH_FILE_MAX_BYTES ((size_t)4095 << 20)

// On failure there is nothing to free.
ppn_status mesh_file_read(MeshFile *file, const char *path, ppn_error *error);
void mesh_file_free(MeshFile *file);

#endif
