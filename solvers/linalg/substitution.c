#include "solvers/linalg/substitution.h"

#include <string.h>

#include "solvers/base/error.h"

// A dense panel by columns, with a triangle on top. Its size is in nodes.
typedef struct Supernode {
    Long first_row, height, width;
} Supernode;

static Supernode supernode_at(const cholmod_factor *symbolic, int32_t s) {
    const Long *const columns = symbolic->super, *const starts = symbolic->pi;
    return (Supernode){starts[s], starts[s + 1] - starts[s], columns[s + 1] - columns[s]};
}

static ppn_status split_supernodes(Substitution *solve) {
    const int32_t count = (int32_t)solve->symbolic->nsuper;
    const Long *const rows = solve->symbolic->s;
    TRY(ARRAY_RESIZE(&solve->owners, solve->symbolic->n));
    TRY(ARRAY_RESIZE(&solve->split.limbs, count));
    for (int32_t s = count; s-- > 0;) {
        const Supernode node = supernode_at(solve->symbolic, s);
        const Long *const own = rows + node.first_row;
        for (Long i = 0; i < node.width; i++) solve->owners.items[own[i]] = s;
        solve->split.limbs.items[s] =
            (Limb){node.height > node.width ? solve->owners.items[own[node.width]] : count,
                   .weight = (double)(node.width * (2 * node.height - node.width + 1))};
    }
    return tree_split(&solve->split);
}

ppn_status substitution_prepare(Substitution *solve, const cholmod_factor *symbolic) {
    solve->symbolic = symbolic;
    TRY(split_supernodes(solve));
    TRY(ARRAY_RESIZE(&solve->targets, symbolic->ssize));
    const Long *const rows = symbolic->s;
    Long tallest = 0;
    for (int32_t s = 0; s < (int32_t)symbolic->nsuper; s++) {
        const Supernode node = supernode_at(symbolic, s);
        if (node.height > tallest) tallest = node.height;
        for (Long i = node.first_row; i < node.first_row + node.height; i++) {
            const bool spills = tree_split_spills(&solve->split, s, solve->owners.items[rows[i]]);
            solve->targets.items[i] = (int32_t)rows[i] + (spills ? (int32_t)symbolic->n : 0);
        }
    }
    for (TreePart half = 0; half < TRUNK; half++) TRY(ARRAY_RESIZE(&solve->rows[half], tallest));
    TRY(ARRAY_RESIZE(&solve->x, 2 * symbolic->n));
    memset(solve->x.items, 0, sizeof(Vec3) * solve->x.count);
    return PPN_OK;
}

void substitution_free(Substitution *solve) {
    tree_split_free(&solve->split);
    free(solve->owners.items);
    free(solve->targets.items);
    free(solve->x.items);
    for (TreePart half = 0; half < TRUNK; half++) free(solve->rows[half].items);
}

// ---- One supernode, three columns at a time -----------------------------------------------------

static void panel_forward(double *restrict x, const double *restrict panel, Supernode node) {
    const Long height = 3 * node.height;
    for (Long j = 0; j < 3 * node.width; j += 3) {
        const double *const a = panel + j * height, *const b = a + height, *const c = b + height;
        const double u = x[j] /= a[j], v = x[j + 1] = (x[j + 1] - a[j + 1] * u) / b[j + 1],
                     w = x[j + 2] = (x[j + 2] - a[j + 2] * u - b[j + 2] * v) / c[j + 2];
        for (Long i = j + 3; i < height; i++) x[i] -= a[i] * u + b[i] * v + c[i] * w;
    }
}

static void panel_back(double *restrict x, const double *restrict panel, Supernode node) {
    const Long height = 3 * node.height;
    for (Long j = 3 * node.width - 3; j >= 0; j -= 3) {
        const double *const a = panel + j * height, *const b = a + height, *const c = b + height;
        double u = 0, v = 0, w = 0;
#pragma omp simd reduction(+ : u, v, w)
        for (Long i = j + 3; i < height; i++) {
            u += a[i] * x[i];
            v += b[i] * x[i];
            w += c[i] * x[i];
        }
        x[j + 2] = (x[j + 2] - w) / c[j + 2];
        x[j + 1] = (x[j + 1] - v - b[j + 2] * x[j + 2]) / b[j + 1];
        x[j] = (x[j] - u - a[j + 1] * x[j + 1] - a[j + 2] * x[j + 2]) / a[j];
    }
}

// ---- One part of the tree -----------------------------------------------------------------------

static void forward(Substitution *solve, const double *values, TreePart part) {
    const Range range = solve->split.ranges[part];
    Vec3 *const x = solve->x.items, *const own = solve->rows[part == SECOND_HALF].items;
    for (int32_t at = range.begin; at < range.end; at++) {
        const int32_t s = solve->split.order.items[at];
        const Supernode node = supernode_at(solve->symbolic, s);
        const int32_t *const targets = solve->targets.items + node.first_row;
        for (Long i = 0; i < node.height; i++) own[i] = x[targets[i]];
        panel_forward((double *)own, values + 9 * ((const Long *)solve->symbolic->px)[s], node);
        for (Long i = 0; i < node.height; i++) x[targets[i]] = own[i];
    }
}

static void back(Substitution *solve, const double *values, TreePart part) {
    const Range range = solve->split.ranges[part];
    Vec3 *const x = solve->x.items, *const own = solve->rows[part == SECOND_HALF].items;
    for (int32_t at = range.end; at-- > range.begin;) {
        const int32_t s = solve->split.order.items[at];
        const Supernode node = supernode_at(solve->symbolic, s);
        const Long *const rows = (const Long *)solve->symbolic->s + node.first_row;
        for (Long i = 0; i < node.height; i++) own[i] = x[rows[i]];
        panel_back((double *)own, values + 9 * ((const Long *)solve->symbolic->px)[s], node);
        for (Long i = 0; i < node.width; i++) x[rows[i]] = own[i];
    }
}

void substitution_run(Substitution *solve, const double *values, int threads) {
    Vec3 *const x = solve->x.items, *const spills = x + solve->symbolic->n;
#pragma omp parallel for schedule(static) num_threads(threads > 1 ? TRUNK : 1)
    for (int half = 0; half < TRUNK; half++) forward(solve, values, (TreePart)half);
    for (size_t i = 0; i < solve->symbolic->n; i++) {
        x[i] = vec3_add(x[i], spills[i]);
        spills[i] = (Vec3){0, 0, 0};
    }
    forward(solve, values, TRUNK);
    back(solve, values, TRUNK);
#pragma omp parallel for schedule(static) num_threads(threads > 1 ? TRUNK : 1)
    for (int half = 0; half < TRUNK; half++) back(solve, values, (TreePart)half);
}
