// Short texts by value, for names, cells and messages.
#ifndef PPN_SUPPORT_FORMAT_H
#define PPN_SUPPORT_FORMAT_H

// What does not fit is cut off.
typedef struct Text {
    char text[1024];
} Text;

__attribute__((format(printf, 1, 2))) Text text_of(const char *format, ...);
__attribute__((format(printf, 2, 3))) void text_append(Text *text, const char *format, ...);
Text text_before(const char *text, const char *stops); // the first of these characters

#endif
