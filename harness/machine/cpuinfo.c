#include "harness/machine/cpuinfo.h"

#include <stdio.h>
#include <string.h>

#include "harness/io/file.h"

// The value in a line "KEY : VALUE" that has this key, or NULL.
static const char *value_of(char *line, const char *key) {
    if (strncmp(line, key, strlen(key)) != 0) return NULL;
    char *const colon = line + strlen(key) + strspn(line + strlen(key), " \t");
    line[strcspn(line, "\n")] = '\0';
    return *colon == ':' ? string_trim(colon + 1) : NULL;
}

Text proc_field(const char *path, const char *key, bool all) {
    Text field = {""};
    SCOPED(stream_close) FILE *file = fopen(path, "re");
    if (!file) return field;
    for (char line[sizeof field.text]; (all || !*field.text) && fgets(line, sizeof line, file);) {
        const char *const value = value_of(line, key);

        if (value && !strstr(field.text, value))
            text_append(&field, "%s%s", *field.text ? "+" : "", value);
    }

    return field;
}

// Virtual machines give several generations one name, and Arm's processors have none, so the
// numbers of the design are added. One Arm chip may hold cores of several designs.
Text cpuinfo_name(const char *path, const char *architecture) {
    Text title = proc_field(path, "model name", false);
    if (!*title.text) title = proc_field(path, "cpu", false);   // POWER
    if (!*title.text) title = proc_field(path, "uarch", false); // RISC-V
    const char *const shown = *title.text ? title.text : architecture;
    const Text family = proc_field(path, "cpu family", false),
               model = proc_field(path, "model", false);
    if (*family.text && *model.text)
        return text_of("%s (family %.31s model %.31s)", shown, family.text, model.text);
    const Text maker = proc_field(path, "CPU implementer", true),
               part = proc_field(path, "CPU part", true);
    if (!*maker.text || !*part.text) return text_of("%s", shown);
    return text_of("%s (implementer %.31s part %.31s)", shown, maker.text, part.text);
}
