#include "solvers/parts/members.h"

#include <string.h>

#include "solvers/base/array.h"

typedef struct Member {
    const char *name;
    size_t offset, size; // the size tells a bool, an int32_t or enum, and a double apart
} Member;

#define MEMBER(name)                                                                               \
    { #name, offsetof(ppn_solver_options, name), sizeof((ppn_solver_options *)0)->name }

static const Member MEMBERS[] = {
    MEMBER(filter),       MEMBER(eigen),     MEMBER(validate), MEMBER(warm_start),
    MEMBER(cg_tolerance), MEMBER(alpha),     MEMBER(beta),     MEMBER(carry),
    MEMBER(rank),         MEMBER(countdown), MEMBER(simd),
};

_Static_assert(sizeof(ppn_filter) == sizeof(int32_t), "enums are copied as int32_t");

static const Member *find(const char *name) {
    for (size_t i = 0; i < COUNT_OF(MEMBERS); i++)
        if (strcmp(MEMBERS[i].name, name) == 0) return &MEMBERS[i];
    return NULL;
}

bool member_get(double *value, const ppn_solver_options *options, const char *name) {
    const Member *const member = find(name);
    if (!member) return false;
    union {
        bool flag;
        int32_t whole;
        double number;
    } held = {.number = 0};
    memcpy(&held, (const char *)options + member->offset, member->size);
    *value = member->size == sizeof(bool)      ? held.flag
             : member->size == sizeof(int32_t) ? held.whole
                                               : held.number;
    return true;
}

bool member_set(ppn_solver_options *options, const char *name, double value) {
    const Member *const member = find(name);
    if (!member) return false;
    void *const place = (char *)options + member->offset;
    if (member->size == sizeof(bool))
        memcpy(place, &(bool){value != 0}, member->size);
    else if (member->size == sizeof(int32_t))
        memcpy(place, &(int32_t){(int32_t)value}, member->size);
    else
        memcpy(place, &value, member->size);
    return true;
}
