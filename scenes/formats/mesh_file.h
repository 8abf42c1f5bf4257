// Reading a mesh from a Gmsh, TetGen, legacy VTK, MEDIT or OBJ file.
#ifndef PPN_FORMATS_MESH_FILE_H
#define PPN_FORMATS_MESH_FILE_H

#include "scenes/input/pool.h"
#include "scenes/input/sha256.h"
#include "scenes/mesh/mesh.h"

#define MESH_FILE_MAX_BYTES ((size_t)4095 << 20)

// Its tetrahedra are positive, its cells distinct and not flat, and every vertex is in use.
typedef struct MeshFile {
    Mesh mesh;
    char format[48];           // "Gmsh 4.1 binary"
    ARRAY(const char *) notes; // what was mended or left out
    const char *paths[2];      // a TetGen mesh is two files
    Digest digests[2];
    size_t path_count;
    Pool pool;
} MeshFile;

// On failure there is nothing to free.
ppn_status mesh_file_read(MeshFile *file, const char *path, ppn_error *error);
void mesh_file_free(MeshFile *file);

#endif
