#include "solvers/minimizer/trouble.h"

#include "solvers/base/error.h"
#include "solvers/system/reductions.h"

#define SHARE_OF_STEP 0.3      // of the longest
#define SHARE_OF_RESIDUAL 0.08 // of the largest

// A node that touches more is a large rigid body's, and would bring all its contacts along.
enum { MOST_TOUCHED = 40 };

ppn_status trouble_clear(Trouble *trouble, const System *system) {
    const int32_t count = system->problem->node_count;
    TRY(ARRAY_RESIZE(&trouble->marked, count));
    TRY(ARRAY_RESIZE(&trouble->seeds, count));
    memset(trouble->marked.items, false, trouble->marked.count);
    return ARRAY_RESIZE(&trouble->degrees, count);
}

void trouble_free(Trouble *trouble) {
    free(trouble->marked.items);
    free(trouble->seeds.items);
    free(trouble->degrees.items);
}

static double marked_share(const Trouble *trouble) {
    int32_t count = 0;
    for (size_t i = 0; i < trouble->marked.count; i++) count += trouble->marked.items[i];
    return count / (double)trouble->marked.count;
}

double trouble_add_moving(Trouble *trouble, const System *system, const Vec3 *step) {
    const double limit = SHARE_OF_STEP * nodes_max_norm(system, step);
#pragma omp parallel for schedule(static) num_threads(system->threads)
    for (size_t i = 0; i < trouble->marked.count; i++)
        trouble->marked.items[i] |= vec3_max_norm(step[i]) > limit;
    return marked_share(trouble);
}

// About the energy that the node could lose alone, so forces and torques compare.
static double imbalance(const System *system, size_t node) {
    return vec3_squared(system->gradient.items[node]) /
           fabs(mat3_trace(system->matrix.blocks.items[node]));
}

double trouble_add_unbalanced(Trouble *trouble, const System *system) {
    double largest = 0;
#pragma omp parallel for schedule(static) reduction(max : largest) num_threads(system->threads)
    for (size_t i = 0; i < trouble->marked.count; i++)
        largest = greater(imbalance(system, i), largest);
    const double limit = SHARE_OF_RESIDUAL * SHARE_OF_RESIDUAL * largest;
#pragma omp parallel for schedule(static) num_threads(system->threads)
    for (size_t i = 0; i < trouble->marked.count; i++)
        trouble->marked.items[i] |= imbalance(system, i) > limit;
    return marked_share(trouble);
}

static void count_degrees(int32_t *degrees, const Layer *layer, int32_t node_count) {
    for (int32_t node = 0; node < node_count; node++)
        degrees[node] = layer->spans.items[node].end - layer->spans.items[node].begin;
    for (size_t i = 0; i < layer->links.count; i++) degrees[layer->links.items[i].column]++;
}

// Threads may mark one node at once, and all write the same.
static void mark(Trouble *trouble, int32_t node) {
#pragma omp atomic write
    trouble->marked.items[node] = true;
}

static void spread_in_chunk(Trouble *trouble, const Layer *layer, Chunk chunk, bool touching) {
    const bool *const seeds = trouble->seeds.items;
    const int32_t *const degrees = trouble->degrees.items;
    const Link *link = layer->links.items + chunk.links.begin;
    for (int32_t r = chunk.rows.begin; r < chunk.rows.end; r++) {
        const Row row = layer->rows.items[r];
        for (const Link *const end = link + row.length; link < end; link++)
            if (seeds[row.node] != seeds[link->column] &&
                !(touching &&
                  (degrees[row.node] > MOST_TOUCHED || degrees[link->column] > MOST_TOUCHED)))
                mark(trouble, seeds[row.node] ? link->column : row.node);
    }
}

double trouble_add_neighbours(Trouble *trouble, const Matrix *matrix) {
    memcpy(trouble->seeds.items, trouble->marked.items, trouble->marked.count);
    count_degrees(trouble->degrees.items, &matrix->layers[LAYER_CHANGING], matrix->node_count);
#pragma omp parallel for schedule(static) num_threads(matrix->threads)
    for (int32_t c = 0; c < matrix->chunk_count; c++)
        for (int layer = 0; layer < LAYER_COUNT; layer++)
            spread_in_chunk(trouble, &matrix->layers[layer], matrix->layers[layer].chunks.items[c],
                            layer == LAYER_CHANGING);
    return marked_share(trouble);
}
