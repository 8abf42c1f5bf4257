// The built-in scenes whose defaults have changed since a baseline's format 1.
#include "harness/check/check.h"

static const struct {
    const char *scene;
    const char *settings[SCALE_COUNT]; // that give the scene as it was
} revisions[] = {
    {"drop", {"speed=2 duration=0.09", "speed=2 duration=0.12", ""}},
    {"sphere", {"friction=0.5 diagonal=0", "friction=0.5 diagonal=0", "friction=0.5 diagonal=0"}},
    {"uturn",
     {"pin_stiffness=1e7 contact_stiffness=2e8",
      "pin_stiffness=1e7 contact_stiffness=2e8 duration=1.5",
      "pin_stiffness=1e7 contact_stiffness=2e8"}},
};

static ptrdiff_t find_revision(const char *scene) {
    return names_find(NAMES_IN(revisions, COUNT_OF(revisions), scene), scene);
}

int32_t revision_version(const char *scene) {
    return find_revision(scene) < 0 ? 1 : 2;
}

const char *revision_undo(const char *scene, Scale scale) {
    const ptrdiff_t revision = find_revision(scene);
    return revision < 0 ? "" : revisions[revision].settings[scale];
}
