#include "harness/io/strings.h"

#include <stdarg.h>
#include <string.h>

void strings_add(Strings *strings, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    RESIZE(strings, strings->count + 2);
    strings->count--;
    if (vasprintf(&strings->items[strings->count - 1], format, arguments) < 0) out_of_memory();
    strings->items[strings->count] = NULL;
    va_end(arguments);
}

bool strings_add_new(Strings *strings, const char *text) {
    const bool is_new = strings_find(strings, text) < 0;
    if (is_new) strings_add(strings, "%s", text);
    return is_new;
}

void strings_add_all(Strings *strings, Names names) {
    for (size_t i = 0; i < names.count; i++) strings_add(strings, "%s", names_at(names, i));
}

ptrdiff_t strings_find(const Strings *strings, const char *text) {
    for (size_t i = 0; i < strings->count; i++)
        if (strcmp(strings->items[i], text) == 0) return (ptrdiff_t)i;
    return -1;
}

bool strings_include(const Strings *strings, const Strings *others) {
    for (size_t i = 0; i < others->count; i++)
        if (strings_find(strings, others->items[i]) < 0) return false;
    return true;
}

int strings_order(const void *a, const void *b) {
    return strcmp(*(char *const *)a, *(char *const *)b);
}

void strings_free(Strings *strings) {
    for (size_t i = 0; i < strings->count; i++) free(strings->items[i]);
    free(strings->items);
    *strings = (Strings){0};
}

char *string_trim(char *text) {
    text += strspn(text, " \t");
    size_t length = strlen(text);
    while (length > 0 && (text[length - 1] == ' ' || text[length - 1] == '\t')) length--;
    text[length] = '\0';
    return text;
}

char *shell_word(const char *text) {
    const char *safe = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-./";
    const char *quote = !*text || text[strspn(text, safe)] ? "'" : "";
    char *word = allocated(malloc(4 * strlen(text) + 3)), *end = stpcpy(word, quote);
    for (; *text; text++) end = stpcpy(end, *text == '\'' ? "'\\''" : (char[]){*text, '\0'});
    stpcpy(end, quote);
    return word;
}
