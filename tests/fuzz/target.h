// What the fuzz targets share. Each takes any bytes, and aborts if a promise of the code is broken.
#ifndef PPN_TESTS_FUZZ_TARGET_H
#define PPN_TESTS_FUZZ_TARGET_H

#include <stdio.h>
#include <stdlib.h>

#include "ppn.h"

#define REQUIRE(condition)                                                                         \
    ((condition)                                                                                   \
         ? (void)0                                                                                 \
         : (fprintf(stderr, "%s:%d: broken: %s\n", __FILE__, __LINE__, #condition), abort()))

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

// Writes a file into a folder of this process, which goes when it exits. The path lasts until the
// next call.
const char *scratch_write(const char *name, const void *data, size_t size);
// Whether a path leads straight into that folder.
bool scratch_holds(const char *path);

// Counts an input as accepted or refused. A refusal must be PPN_INVALID and have a message.
bool accepted(ppn_status status, const ppn_error *error);
extern long accepted_count, refused_count;

// Corners in range and distinct, coordinates finite, every vertex in use.
void require_sound_mesh(const ppn_mesh *mesh);

#endif
