#include "solvers/linear/coarse.h"

#include <assert.h>
#include <string.h>

#include "solvers/base/error.h"

// Aggregates grow until the factor is cheap, in tiles and their products for each block of H.
enum { SMALLEST_AGGREGATE = 16 };
#define PRODUCTS_A_BLOCK 0.8 // factorising then costs about as much as six iterations
#define TILES_A_BLOCK 0.1    // and applying it a third of one
#define LEAST_GROWTH 1.15

#define THIN 1e-6 // det J / (tr J)³ for the inertia J of nodes that lie all but on one line

void coarse_free(Coarse *coarse) {
    aggregates_free(&coarse->aggregates);
    tile_factor_free(&coarse->factor);
    void *const arrays[] = {coarse->arms.items,
                            coarse->pattern.starts.items,
                            coarse->pattern.columns.items,
                            coarse->tiles.items,
                            coarse->last_columns.items,
                            coarse->visits.items,
                            coarse->node_places.items,
                            coarse->mesh_pattern.starts.items,
                            coarse->mesh_pattern.columns.items};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
}

// ---- The pattern --------------------------------------------------------------------------------

// Appends b to the row of a, unless it is there or stands for no aggregate.
static ppn_status add_column(TilePattern *pattern, Coarse *coarse, int32_t a, int32_t b) {
    if (coarse->visits.items[b] == a) return PPN_OK;
    coarse->visits.items[b] = a;
    return b < coarse->aggregates.count ? ARRAY_PUSH(&pattern->columns, b) : PPN_OK;
}

static ppn_status add_neighbours(TilePattern *pattern, Coarse *coarse, const Layer *layer,
                                 int32_t a) {
    const Aggregates *const aggregates = &coarse->aggregates;
    for (int32_t k = aggregates->starts.items[a]; k < aggregates->starts.items[a + 1]; k++) {
        const Range span = layer->spans.items[aggregates->nodes.items[k]];
        for (int32_t i = span.begin; i < span.end; i++)
            TRY(add_column(pattern, coarse, a,
                           aggregates->of_node.items[layer->links.items[i].column]));
    }
    return PPN_OK;
}

// The diagonal, then the tiles of `base`, which may be NULL, then those that the layer adds.
static ppn_status list_pattern(TilePattern *pattern, Coarse *coarse, const TilePattern *base,
                               const Layer *layer) {
    const int32_t count = coarse->aggregates.count;
    TRY(ARRAY_RESIZE(&pattern->starts, count + 1));
    TRY(ARRAY_RESIZE(&coarse->visits, count + 1));
    memset(coarse->visits.items, -1, sizeof(int32_t) * coarse->visits.count);
    pattern->columns.count = 0;
    for (int32_t a = 0; a < count; a++) {
        TRY(add_column(pattern, coarse, a, a));
        if (base)
            for (int32_t i = base->starts.items[a]; i < base->starts.items[a + 1]; i++)
                TRY(add_column(pattern, coarse, a, base->columns.items[i]));
        if (layer->links.count > 0) TRY(add_neighbours(pattern, coarse, layer, a));
        pattern->starts.items[a + 1] = (int32_t)pattern->columns.count;
    }
    return PPN_OK;
}

static ppn_status analyze(Coarse *coarse, const TilePattern *pattern) {
    const Aggregates *const aggregates = &coarse->aggregates;
    const IndexArray *const columns = &pattern->columns;
    coarse->last_columns.count = 0; // should memory run out
    TRY(tile_factor_analyze(&coarse->factor, pattern));
    TRY(ARRAY_RESIZE(&coarse->node_places, aggregates->of_node.count + 1));
    coarse->node_places.items[aggregates->of_node.count] = aggregates->count; // see even_count
    for (size_t node = 0; node < aggregates->of_node.count; node++) {
        const int32_t a = aggregates->of_node.items[node];
        coarse->node_places.items[node] =
            a < aggregates->count ? coarse->factor.places.items[a] : a;
    }
    TRY(ARRAY_RESIZE(&coarse->last_columns, columns->count));
    memcpy(coarse->last_columns.items, columns->items, sizeof(int32_t) * columns->count);
    return PPN_OK;
}

static ppn_status choose_aggregates(Coarse *coarse, const Matrix *matrix) {
    const double blocks = (double)matrix->layers[LAYER_CHANGING].first_block;
    for (double size = SMALLEST_AGGREGATE;;) {
        TRY(aggregates_make(&coarse->aggregates, matrix, (int32_t)size));
        if (coarse->aggregates.count == 0) return PPN_OK;
        TRY(list_pattern(&coarse->mesh_pattern, coarse, NULL, &matrix->layers[LAYER_FIXED]));
        TRY(analyze(coarse, &coarse->mesh_pattern));
        // In a solid, products fall about as size^2.5, and tiles as size^1.6.
        const double growth =
            greater(pow((double)coarse->factor.products / (PRODUCTS_A_BLOCK * blocks), 0.4),
                    pow((double)coarse->factor.columns.count / (TILES_A_BLOCK * blocks), 0.6));
        if (growth <= 1 || size >= matrix->node_count) return PPN_OK;
        size *= greater(growth, LEAST_GROWTH);
    }
}

static ppn_status follow_contacts(Coarse *coarse, const Matrix *matrix) {
    TRY(list_pattern(&coarse->pattern, coarse, &coarse->mesh_pattern,
                     &matrix->layers[LAYER_CHANGING]));
    const IndexArray *const now = &coarse->pattern.columns, *const last = &coarse->last_columns;
    if (now->count != last->count ||
        memcmp(now->items, last->items, sizeof(int32_t) * now->count) != 0)
        TRY(analyze(coarse, &coarse->pattern));
    return PPN_OK;
}

// ---- The values ---------------------------------------------------------------------------------

// Nodes on one line cannot show a rotation about it. Their arms are zero, so they only translate.
static void place_arms(Coarse *coarse, int32_t a, const Vec3 *x) {
    const int32_t *const starts = coarse->aggregates.starts.items + a;
    const int32_t *const nodes = coarse->aggregates.nodes.items + starts[0];
    const int32_t count = starts[1] - starts[0];
    Vec3 centre = {0, 0, 0};
    for (int32_t i = 0; i < count; i++) centre = vec3_add(centre, x[nodes[i]]);
    centre = vec3_scale(1.0 / count, centre);
    Mat3 spread = {0};
    for (int32_t i = 0; i < count; i++) {
        const Vec3 arm = vec3_sub(x[nodes[i]], centre);
        spread = mat3_add(spread, mat3_outer(arm, arm));
    }
    const double squared = mat3_trace(spread);
    const Mat3 inertia = mat3_add_scaled(mat3_diagonal(0.5), -0.5 / squared, spread);
    const bool rotates = vec3_dot(mat3_row(inertia, 0),
                                  vec3_cross(mat3_row(inertia, 1), mat3_row(inertia, 2))) > THIN;
    // Arms of about unit length keep the tiles' entries alike in size.
    const double scale = rotates ? sqrt(count / squared) : 0;
    for (int32_t i = 0; i < count; i++)
        reals_set_node(&coarse->arms, PRECISION_DOUBLE, nodes[i],
                       vec3_scale(scale, vec3_sub(x[nodes[i]], centre)));
}

// A rotation that moves no node gets a pivot of its own.
static void fill_idle_rotations(Tile *own) {
    for (int i = 3; i < TILE_SIZE; i++)
        if (own->m[i][tile_column(i)] == 0) own->m[i][tile_column(i)] = 1;
}

ppn_status coarse_update(bool *definite, Coarse *coarse, const Matrix *matrix, const Vec3 *x,
                         ppn_simd simd) {
    *definite = true;
    if (coarse->arms.count == 0) TRY(choose_aggregates(coarse, matrix));
    TRY(reals_resize(&coarse->arms, PRECISION_DOUBLE,
                     QUAD * (size_t)even_count(matrix->node_count)));
    const int32_t count = coarse->aggregates.count;
    if (count == 0) return PPN_OK;
    assert(coarse->aggregates.of_node.count == (size_t)matrix->node_count);
    TRY(follow_contacts(coarse, matrix));
    TRY(ARRAY_RESIZE(&coarse->tiles, coarse->pattern.columns.count));
#pragma omp parallel num_threads(matrix->threads)
    {
        const Range share = team_share(count);
        for (int32_t a = share.begin; a < share.end; a++) place_arms(coarse, a, x);
        team_barrier();
        for (int32_t a = share.begin; a < share.end; a++) {
            PICK_KERNEL(simd, coarse_row)(coarse, matrix, a);
            fill_idle_rotations(&coarse->tiles.items[coarse->pattern.starts.items[a]]);
        }
    }
    return tile_factor_compute(definite, &coarse->factor, &coarse->pattern, coarse->tiles.items,
                               simd);
}
