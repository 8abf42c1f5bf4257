// Linked with --wrap, so it sees the project's own allocations and not those of its libraries. The
// one with the number $FAIL_ALLOCATION fails. With 0 none does, and their count goes to stderr.
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

static atomic_long allocations;

static long doomed(void) {
    const char *number = getenv("FAIL_ALLOCATION");
    return number ? strtol(number, NULL, 10) : -1;
}

__attribute__((destructor)) static void report(void) {
    if (doomed() == 0) fprintf(stderr, "allocations: %ld\n", atomic_load(&allocations));
}

// NOLINTBEGIN(bugprone-reserved-identifier,bugprone-macro-parentheses): the linker dictates names
#define WRAP(type, name, failure, parameters, ...)                                                 \
    type __real_##name parameters;                                                                 \
    type __wrap_##name parameters {                                                                \
        return ++allocations == doomed() ? (failure) : __real_##name(__VA_ARGS__);                 \
    }

WRAP(void *, malloc, NULL, (size_t size), size)
WRAP(void *, calloc, NULL, (size_t count, size_t size), count, size)
WRAP(void *, realloc, NULL, (void *old, size_t size), old, size)
WRAP(void *, aligned_alloc, NULL, (size_t alignment, size_t size), alignment, size)
WRAP(char *, strdup, NULL, (const char *text), text)
WRAP(int, vasprintf, -1, (char **text, const char *format, va_list list), text, format, list)
WRAP(int, __vasprintf_chk, -1, (char **text, int flag, const char *format, va_list list), text,
     flag, format, list)
// NOLINTEND(bugprone-reserved-identifier,bugprone-macro-parentheses)
