#include "harness/machine/cpuinfo.h"

#include <stdio.h>
#include <string.h>

#include "harness/io/strings.h"

typedef struct Field {
    char text[160];
} Field;

// The value in a line "KEY : VALUE" that has this key, or NULL.
static const char *value_of(char *line, const char *key) {
    if (strncmp(line, key, strlen(key)) != 0) return NULL;
    char *const colon = line + strlen(key) + strspn(line + strlen(key), " \t");
    line[strcspn(line, "\n")] = '\0';
    return *colon == ':' ? string_trim(colon + 1) : NULL;
}

// The key's first value, or with `all` each different one, joined by "+". Empty without any.
static Field field_of(const char *path, const char *key, bool all) {
    Field field = {""};
    FILE *const file = fopen(path, "re");
    if (!file) return field;
    for (char line[sizeof field.text]; (all || !*field.text) && fgets(line, sizeof line, file);) {
        const char *const value = value_of(line, key);
        const size_t used = strlen(field.text);
        if (value && !strstr(field.text, value))
            snprintf(field.text + used, sizeof field.text - used, "%s%s", used ? "+" : "", value);
    }
    fclose(file);
    return field;
}

// Virtual machines give several generations one name, and Arm's processors have none, so the
// numbers of the design are added. One Arm chip may hold cores of several designs.
CpuName cpuinfo_name(const char *path, const char *architecture) {
    Field title = field_of(path, "model name", false);
    if (!*title.text) title = field_of(path, "cpu", false);   // POWER
    if (!*title.text) title = field_of(path, "uarch", false); // RISC-V
    const char *const shown = *title.text ? title.text : architecture;
    const Field family = field_of(path, "cpu family", false),
                model = field_of(path, "model", false);
    CpuName name;
    if (*family.text && *model.text) {
        snprintf(name.text, sizeof name.text, "%s (family %.31s model %.31s)", shown, family.text,
                 model.text);
        return name;
    }
    const Field maker = field_of(path, "CPU implementer", true),
                part = field_of(path, "CPU part", true);
    if (*maker.text && *part.text)
        snprintf(name.text, sizeof name.text, "%s (implementer %.31s part %.31s)", shown,
                 maker.text, part.text);
    else
        snprintf(name.text, sizeof name.text, "%s", shown);
    return name;
}
