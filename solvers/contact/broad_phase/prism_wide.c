#include "solvers/contact/broad_phase/prism.h"
#include "solvers/simd/wide.h"

#define ROUND_OFF 2e-6f // of the largest coordinate; covers a float dot product several times over

#if LANES == 2
#define WIDTH 4
#else
#define WIDTH 8
#endif

typedef float Floats __attribute__((vector_size(4 * WIDTH), may_alias));
typedef int32_t Ints __attribute__((vector_size(4 * WIDTH), may_alias));

// Either the triangles from `place` on, or that one triangle in every lane.
typedef struct View {
    const PatchPrisms *patch;
    int place;
    bool single;
} View;

// In every lane.
WIDE_INLINE Ints bit(int place) {
    const int32_t mask = 1 << place;
    return mask - (Ints){0};
}

WIDE_INLINE Floats floats(View view, const PatchFloats values) {
    if (view.single) return values[view.place] - (Floats){0};
    return *(const Floats *)(values + view.place);
}

WIDE_INLINE Ints ints(View view, const PatchInts values) {
    if (view.single) return values[view.place] - (Ints){0};
    return *(const Ints *)(values + view.place);
}

WIDE_INLINE unsigned lanes_of(Ints mask) {
#if WIDTH == 8
    return (unsigned)_mm256_movemask_ps((__m256)mask);
#else
    return (unsigned)((mask[0] & 1) | (mask[1] & 2) | (mask[2] & 4) | (mask[3] & 8));
#endif
}

static float larger(float a, float b) {
    return a > b ? a : b;
}

static float smaller(float a, float b) {
    return a < b ? a : b;
}

WIDE_INLINE void set_normal(PatchPrisms *restrict patch, int plane, int i, const float *restrict a,
                            const float *restrict b) {
    const float normal[3] = {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2],
                             a[0] * b[1] - a[1] * b[0]};
    const float inverse =
        1 / sqrtf(normal[0] * normal[0] + normal[1] * normal[1] + normal[2] * normal[2] + 1e-36f);
    UNROLL for (int axis = 0; axis < 3; axis++) patch->normals[plane][axis][i] =
        inverse * normal[axis];
}

WIDE_INLINE void set_normals(PatchPrisms *restrict patch, int i) {
    PatchFloats(*const corners)[3] = patch->poses[0].corners;
    float sides[3][3], face[3];
    UNROLL for (int n = 0; n < 9; n++) sides[n / 3][n % 3] =
        corners[(n / 3 + 1) % 3][n % 3][i] - corners[n / 3][n % 3][i];
    set_normal(patch, 3, i, sides[0], sides[1]);
    UNROLL for (int axis = 0; axis < 3; axis++) face[axis] = patch->normals[3][axis][i];
    UNROLL for (int k = 0; k < 3; k++) set_normal(patch, k, i, sides[k], face);
}

// The limits come from the corners, so a plane holds even if a sliver's normal is mostly noise.
WIDE_INLINE void set_limits(PatchPrisms *restrict patch, int end, int i, float reach) {
    PatchPose *const pose = &patch->poses[end];
    UNROLL for (int axis = 0; axis < 3; axis++) {
        const float c[3] = {pose->corners[0][axis][i], pose->corners[1][axis][i],
                            pose->corners[2][axis][i]};
        pose->low[axis][i] = smaller(c[0], smaller(c[1], c[2])) - reach / 2;
        pose->high[axis][i] = larger(c[0], larger(c[1], c[2])) + reach / 2;
    }
    UNROLL for (int plane = 0; plane < 4; plane++) {
        float along[3] = {0, 0, 0};
        UNROLL for (int n = 0; n < 9; n++) along[n / 3] +=
            patch->normals[plane][n % 3][i] * pose->corners[n / 3][n % 3][i];
        pose->limits[plane][i] = larger(along[0], larger(along[1], along[2])) + reach;
        const float of_side = smaller(along[plane % 3], along[(plane + 1) % 3]);
        pose->lower_limits[plane][i] = (plane == 3 ? smaller(of_side, along[2]) : of_side) - reach;
    }
}

WIDE_INLINE void set_pose(PatchPrisms *patch, int end, int count, const Vec3 *positions,
                          float reach) {
    PatchPose *const pose = &patch->poses[end];
    for (int i = 0; i < PATCH_TRIANGLES; i++) {
        UNROLL for (int n = 0; n < 9; n++) pose->corners[n / 3][n % 3][i] =
            (float)vec3_at(positions[patch->vertices[n / 3][i]], n % 3);
    }
    if (end == 0) {
#pragma omp simd
        for (int i = 0; i < PATCH_TRIANGLES; i++) set_normals(patch, i);
    }
#pragma omp simd
    for (int i = 0; i < PATCH_TRIANGLES; i++) {
        // Whatever is in reach of a triangle has coordinates of about its own size.
        float size = reach;
        UNROLL for (int n = 0; n < 9; n++) size =
            larger(size, reach + fabsf(pose->corners[n / 3][n % 3][i]));
        set_limits(patch, end, i, reach + ROUND_OFF * size);
    }
    for (int i = count; i < PATCH_TRIANGLES; i++) {
        pose->low[0][i] = INFINITY;
        pose->high[0][i] = -INFINITY;
    }
}

static void build(PatchPrisms *patch, const Triangle *triangles, int count, const Vec3 *starts,
                  const Vec3 *ends, double reach) {
    for (int i = 0; i < PATCH_TRIANGLES; i++) {
        const Triangle *const triangle = &triangles[i < count ? i : 0];
        UNROLL for (int k = 0; k < 3; k++) patch->vertices[k][i] = triangle->corners[k];
        patch->own[i] = triangle_own_parts(triangle);
    }
    set_pose(patch, 0, count, starts, (float)reach);
    if (ends) set_pose(patch, 1, count, ends, (float)reach);
}

// What holds for the whole of a comparison.
typedef struct Span {
    int poses;
    float wobble;
} Span;

WIDE_INLINE Floats raised(Floats values, int end, float by) {
    if (end > 0) values += by;
    return values;
}

// Masks: which own corners and sides of a triangle are not beyond a plane of the other's prism.
typedef struct Inside {
    Ints corners[3], sides[3], any;
    Ints prism_sides[3]; // the other's sides that the triangle is not wholly far behind
} Inside;

WIDE_INLINE Inside inside_prism(View triangle, View prism, Span span) {
    Inside inside = {.any = {0}};
    Ints beyond[3] = {{0}};
    UNROLL for (int plane = 0; plane < 4; plane++) {
        const PatchFloats *const normal = prism.patch->normals[plane];
        UNROLL for (int k = 0; k < 3; k++) {
            Ints above = ~(Ints){0}, behind = above;
            UNROLL for (int end = 0; end < span.poses; end++) {
                const PatchFloats *const corner = triangle.patch->poses[end].corners[k];
                const PatchPose *const pose = &prism.patch->poses[end];
                const Floats along = floats(prism, normal[0]) * floats(triangle, corner[0]) +
                                     floats(prism, normal[1]) * floats(triangle, corner[1]) +
                                     floats(prism, normal[2]) * floats(triangle, corner[2]);
                above &= along > raised(floats(prism, pose->limits[plane]), end, span.wobble);
                behind &=
                    along < raised(floats(prism, pose->lower_limits[plane]), end, -span.wobble);
            }
            beyond[k] |= above & bit(plane);
            if (plane == 3)
                beyond[k] |= behind & 16;
            else
                inside.prism_sides[plane] |= ~behind;
        }
    }
    const Ints foreign = ~ints(triangle, triangle.patch->own);
    inside.any = (beyond[0] & beyond[1] & beyond[2]) == 0;
    UNROLL for (int k = 0; k < 3; k++) {
        inside.corners[k] = (beyond[k] | (foreign & bit(k))) == 0;
        inside.sides[k] = ((beyond[k] & beyond[(k + 1) % 3]) | (foreign & bit(3 + k))) == 0;
    }
    return inside;
}

WIDE_INLINE Ints near_parts(View a, View b, const Inside of[2]) {
    Ints same[3][3], sides[2][3], shared[2][3] = {{{0}}}, parts = {0};
    UNROLL for (int n = 0; n < 9; n++) {
        same[n / 3][n % 3] = ints(a, a.patch->vertices[n / 3]) == ints(b, b.patch->vertices[n % 3]);
        shared[0][n / 3] |= same[n / 3][n % 3];
        shared[1][n % 3] |= same[n / 3][n % 3];
    }
    UNROLL for (int n = 0; n < 6; n++) {
        const int t = n / 3, k = n % 3;
        parts |= of[t].corners[k] & ~shared[t][k] & bit(NEAR_CORNERS + n);
        sides[t][k] = of[t].sides[k] & of[1 - t].prism_sides[k];
        parts |= sides[t][k] & ~(shared[t][k] | shared[t][(k + 1) % 3]) & bit(NEAR_SIDES + n);
    }
    UNROLL for (int n = 0; n < 9; n++) {
        const int i = n / 3, j = n % 3, next_i = (i + 1) % 3, next_j = (j + 1) % 3;
        const Ints joined = same[i][j] | same[i][next_j] | same[next_i][j] | same[next_i][next_j];
        parts |= sides[0][i] & sides[1][j] & ~joined & bit(NEAR_EDGES + n);
    }
    return parts;
}

// Whether the first box ends below the second along some axis.
WIDE_INLINE Ints is_below(View a, View b, Span span) {
    Ints any = {0};
    UNROLL for (int axis = 0; axis < 3; axis++) {
        Ints always = ~(Ints){0};
        UNROLL for (int end = 0; end < span.poses; end++) always &=
            raised(floats(a, a.patch->poses[end].high[axis]), end, span.wobble) <
            floats(b, b.patch->poses[end].low[axis]);
        any |= always;
    }
    return any;
}

WIDE_INLINE int compare_row(Near *found, View a, View b, Span span) {
    unsigned lanes = lanes_of(~(is_below(a, b, span) | is_below(b, a, span)));
    if (a.patch == b.patch) lanes &= (~1U << a.place) >> b.place;
    if (!lanes) return 0;
    Inside of[2];
    of[0] = inside_prism(a, b, span);
    if (!(lanes &= lanes_of(of[0].any))) return 0;
    of[1] = inside_prism(b, a, span);
    if (!(lanes &= lanes_of(of[1].any))) return 0;

    const Ints parts = near_parts(a, b, of);
    int count = 0;
    for (lanes &= lanes_of(parts != 0); lanes; lanes &= lanes - 1) {
        const int lane = __builtin_ctz(lanes);
        found[count++] =
            (Near){{(uint8_t)a.place, (uint8_t)(b.place + lane)}, (uint32_t)parts[lane]};
    }
    return count;
}

WIDE_INLINE int compare_rows(Near *found, const PatchPrisms *a, const PatchPrisms *b, Span span) {
    int count = 0;
    for (int i = 0; i < PATCH_TRIANGLES; i++)
        for (int j = 0; j < PATCH_TRIANGLES; j += WIDTH)
            count += compare_row(found + count, (View){a, i, true}, (View){b, j, false}, span);
    return count;
}

static int compare(Near *found, const PatchPrisms *a, const PatchPrisms *b) {
    return compare_rows(found, a, b, (Span){1, 0});
}

static int compare_moving(Near *found, const PatchPrisms *a, const PatchPrisms *b, float wobble) {
    return compare_rows(found, a, b, (Span){2, wobble});
}

const PrismKernels KERNEL(prism_kernels) = {build, compare, compare_moving};
