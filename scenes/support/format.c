#include "scenes/support/format.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

Text text_of(const char *format, ...) {
    Text text;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text.text, sizeof text.text, format, arguments);
    va_end(arguments);
    return text;
}

void text_append(Text *text, const char *format, ...) {
    const size_t used = strlen(text->text);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text->text + used, sizeof text->text - used, format, arguments);
    va_end(arguments);
}

Text text_before(const char *text, const char *stops) {
    return text_of("%.*s", (int)strcspn(text, stops), text);
}
