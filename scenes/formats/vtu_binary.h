// Unpacking the binary arrays of a .vtu file: raw or base64, plain or in zlib blocks.
#ifndef PPN_FORMATS_VTU_BINARY_H
#define PPN_FORMATS_VTU_BINARY_H

#include "scenes/formats/vtu_outline.h"

typedef ARRAY(char) Unpacked;

// How many bytes all arrays of a file may take, so that memory and time stay in proportion to it.
size_t vtu_budget(const Reader *file);

// Charges its work to `budget`, and refuses before allocating what would pass it.
ppn_status vtu_unpack(Unpacked *bytes, size_t *budget, const VtuArray *array,
                      const VtuOutline *outline, const Reader *file);

#endif
