// Reporting errors, for the library and the layers above it.
#ifndef PPN_BASE_ERROR_H
#define PPN_BASE_ERROR_H

#include <stdio.h>

#include "ppn.h"

// Returns from the calling function unless `call` gives PPN_OK.
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const ppn_status try_status = (call);                                                      \
        if (try_status != PPN_OK) return try_status;                                               \
    } while (0)

// Writes a printf-style message into `error`, which may be NULL, and evaluates to `status`.
#define FAIL(error, status, ...) (error_format((error), __VA_ARGS__), (ppn_status)(status))

// The arguments may include `error->message` itself, to put context around it.
__attribute__((format(printf, 2, 3))) void error_format(ppn_error *error, const char *format, ...);

#endif
