// Linked with --wrap, so that a path that the fuzzer made up opens no file but the target's own.
#include "scenes/support/text.h"
#include "solvers/base/error.h"
#include "tests/fuzz/target.h"

// NOLINTBEGIN(bugprone-reserved-identifier): the linker sets these names
ppn_status __real_bytes_read(Bytes *bytes, const char *path, size_t size_limit, ppn_error *error);

ppn_status __wrap_bytes_read(Bytes *bytes, const char *path, size_t size_limit, ppn_error *error) {
    if (scratch_holds(path)) return __real_bytes_read(bytes, path, size_limit, error);
    *bytes = (Bytes){0};
    return FAIL(error, PPN_INVALID, "%s: outside the scratch folder", path);
}
// NOLINTEND(bugprone-reserved-identifier)
