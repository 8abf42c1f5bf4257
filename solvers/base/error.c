#include "solvers/base/error.h"

#include <stdarg.h>

void error_format(ppn_error *error, const char *format, ...) {
    if (!error) return;
    ppn_error formatted = {{0}};
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(formatted.message, sizeof formatted.message, format, arguments);
    va_end(arguments);
    *error = formatted;
}
