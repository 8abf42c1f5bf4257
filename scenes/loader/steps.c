#include "scenes/loader/steps.h"

#include <string.h>

enum { MAX_STEPS = 64 };

typedef enum StepKind {
    STEP_ROTATE_X,
    STEP_ROTATE_Y,
    STEP_ROTATE_Z,
    STEP_TRANSLATE,
    STEP_SCALE, // a motion has none from here on
    STEP_HEIGHT,
    STEP_CENTER,
    STEP_BASE,
    STEP_KIND_COUNT,
} StepKind;

static const char *const STEP_NAMES[STEP_KIND_COUNT] = {
    "rotate_x", "rotate_y", "rotate_z", "translate", "scale", "height", "center", "base"};

typedef struct Step {
    StepKind kind;
    const Node *node;
    Formula values[3];
} Step;

// Carries p to linear · p + offset.
typedef struct Affine {
    Mat3 linear;
    Vec3 offset;
} Affine;

static ppn_status read_step(Step *step, ScenePlan *plan, const Node *node, const Scope *scope,
                            ppn_error *error) {
    step->kind = (StepKind)names_find(NAMES(STEP_NAMES, STEP_KIND_COUNT), node->key);
    step->node = node;
    const bool single = step->kind <= STEP_ROTATE_Z || step->kind == STEP_HEIGHT ||
                        (step->kind == STEP_SCALE && node->kind == NODE_SCALAR);
    return single ? formula_compile(step->values, plan, node, scope, error)
                  : formula_compile_vector(step->values, plan, node, scope, error);
}

ppn_status steps_read(Steps *steps, ScenePlan *plan, const Node *node, bool is_motion,
                      ppn_error *error) {
    if (!node) return PPN_OK;
    const Node *maps = node->kind == NODE_LIST ? node->items : node;
    const size_t map_count = node->kind == NODE_LIST ? node->count : 1;
    size_t count = 0;
    for (size_t i = 0; i < map_count; i++) {
        TRY(node_check_keys(&maps[i], NAMES(STEP_NAMES, is_motion ? STEP_SCALE : STEP_KIND_COUNT),
                            error));
        count += maps[i].count;
    }
    if (count > MAX_STEPS)
        return NODE_FAIL(error, node, "%s: more than the limit of %d steps", node->key, MAX_STEPS);
    steps->items = arena_allocate(&plan->arena, count, sizeof(Step));
    if (!steps->items) return PPN_OUT_OF_MEMORY;
    for (size_t i = 0; i < map_count; i++)
        for (size_t j = 0; j < maps[i].count; j++)
            TRY(read_step(&steps->items[steps->count++], plan, &maps[i].items[j],
                          is_motion ? &plan->per_time : &plan->per_copy, error));
    return PPN_OK;
}

// Exact at right angles, so that a turned mesh keeps its flat faces on their planes.
static Mat3 rotation(int axis, double degrees) {
    const double angle = fmod(degrees, 360) * (M_PI / 180);
    const bool right = fmod(degrees, 90) == 0;
    const double cosine = right ? round(cos(angle)) : cos(angle);
    const double sine = right ? round(sin(angle)) : sin(angle);
    const int u = (axis + 1) % 3, v = (axis + 2) % 3;
    Mat3 turn = mat3_diagonal(1);
    turn.m[u][u] = turn.m[v][v] = cosine;
    turn.m[u][v] = -sine;
    turn.m[v][u] = sine;
    return turn;
}

// `bounds` are those of the mesh as the steps before have left it.
static ppn_status evaluate(Affine *map, const Step *step, Bounds bounds, ppn_error *error) {
    double values[3];
    TRY(formula_evaluate(values, step->values, 3, error));
    const Vec3 vector = vec3_load(values);
    Vec3 anchor = vec3_scale(0.5, vec3_add(bounds.min, bounds.max));
    *map = (Affine){.linear = mat3_diagonal(1)};
    switch (step->kind) {
    case STEP_TRANSLATE: map->offset = vector; return PPN_OK;
    case STEP_BASE: anchor.z = bounds.min.z; __attribute__((fallthrough));
    case STEP_CENTER: map->offset = vec3_sub(vector, anchor); return PPN_OK;
    case STEP_HEIGHT:
        TRY(node_locate(range_check(RANGE_POSITIVE, "height", values[0], error), step->node,
                        error));
        if (bounds.max.z == bounds.min.z)
            return NODE_FAIL(error, step->node, "height: the mesh is flat in z; use scale");
        map->linear = mat3_diagonal(values[0] / (bounds.max.z - bounds.min.z));
        return PPN_OK;
    case STEP_SCALE:
        for (int axis = 0; axis < 3; axis++) {
            map->linear.m[axis][axis] = values[step->node->kind == NODE_LIST ? axis : 0];
            if (map->linear.m[axis][axis] == 0)
                return NODE_FAIL(error, step->node, "scale must not be 0");
        }
        return PPN_OK;
    default: map->linear = rotation((int)step->kind, values[0]); return PPN_OK;
    }
}

static Vec3 apply(Affine map, Vec3 point) {
    return vec3_add(mat3_apply(map.linear, point), map.offset);
}

ppn_status steps_transform(Mesh *mesh, Steps steps, ppn_error *error) {
    for (size_t i = 0; i < steps.count; i++) {
        Affine map;
        TRY(evaluate(&map, &steps.items[i], mesh_bounds(mesh), error));
        for (size_t j = 0; j < mesh->vertices.count; j++)
            mesh->vertices.items[j] = apply(map, mesh->vertices.items[j]);
    }
    return PPN_OK;
}

ppn_status steps_pose(ppn_pose *pose, Steps steps, ppn_error *error) {
    Affine total = {.linear = mat3_diagonal(1)};
    for (size_t i = 0; i < steps.count; i++) {
        Affine map;
        TRY(evaluate(&map, &steps.items[i], (Bounds){0}, error));
        total = (Affine){mat3_product(map.linear, total.linear), apply(map, total.offset)};
    }
    memcpy(pose->rotation, total.linear.m, sizeof pose->rotation);
    vec3_store(pose->translation, total.offset);
    return PPN_OK;
}
