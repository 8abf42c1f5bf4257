#include "solvers/linalg/pcg.h"

#include "solvers/base/error.h"
#include "solvers/base/rendezvous.h"

enum { ITERATIONS_PER_NODE = 30, MIN_ITERATION_LIMIT = 10000 };

void pcg_free(Pcg *pcg) {
    free(pcg->x.items);
    free(pcg->r.items);
    free(pcg->p.items);
    free(pcg->q.items);
    free(pcg->inverses.items);
    free(pcg->sums.items);
}

static ppn_status reserve(Pcg *pcg, const Matrix *matrix) {
    TRY(ARRAY_RESIZE(&pcg->x, matrix->node_count));
    TRY(ARRAY_RESIZE(&pcg->r, matrix->node_count));
    TRY(ARRAY_RESIZE(&pcg->p, matrix->node_count));
    TRY(ARRAY_RESIZE(&pcg->q, matrix->vector_length));
    TRY(ARRAY_RESIZE(&pcg->inverses, matrix->node_count));
    return ARRAY_RESIZE(&pcg->sums, matrix->chunk_count);
}

static int team_size(const Matrix *matrix) {
    return matrix->threads < matrix->chunk_count ? matrix->threads : matrix->chunk_count;
}

static void clear_ghosts(Pcg *pcg, const Matrix *matrix) {
    const Range share = team_share(matrix->vector_length - matrix->node_count);
    for (int32_t i = share.begin; i < share.end; i++)
        pcg->q.items[matrix->node_count + i] = (Padded){0};
}

// Inverts a positive definite block. For any other, gives the direction of its first bad pivot.
static bool invert(Mat3 *inverse, Vec3 *direction, const Mat3 *block) {
    const double(*const m)[3] = block->m;
    const Vec3 row0 = vec3_load(m[0]), row1 = vec3_load(m[1]), row2 = vec3_load(m[2]);
    const Vec3 adjugate[3] = {vec3_cross(row1, row2), vec3_cross(row2, row0),
                              vec3_cross(row0, row1)};
    const double determinant = vec3_dot(row2, adjugate[2]);
    if (m[0][0] > 0 && adjugate[2].z > 0 && determinant > 0) {
        for (int i = 0; i < 3; i++)
            vec3_store(inverse->m[i], vec3_scale(1 / determinant, adjugate[i]));
        *direction = (Vec3){0, 0, 0};
        return true;
    }
    const Vec3 bad = !(m[0][0] > 0)         ? (Vec3){1, 0, 0}
                     : !(adjugate[2].z > 0) ? (Vec3){-m[0][1], m[0][0], 0}
                                            : adjugate[2];
    *direction = vec3_scale(1 / vec3_norm(bad), bad);
    return false;
}

// Leaves the first search direction in q: z, or for a warm start the last iterate.
static void start_chunk(Vec3 *direction, Pcg *pcg, const Matrix *matrix, int32_t chunk,
                        PcgRequest request) {
    const Range nodes = matrix_nodes_of(matrix, (Range){chunk, chunk + 1});
    PcgSums sums = {0};
    for (int32_t i = nodes.begin; i < nodes.end; i++) {
        if (!invert(&pcg->inverses.items[i], &direction[i], &matrix->blocks.items[i]))
            sums.squared = NAN;
        const Vec3 r = vec3_scale(-1, request.gradient[i]),
                   z = mat3_apply(pcg->inverses.items[i], r);
        pcg->q.items[i] = request.warm ? pcg->x.items[i] : (Padded){.v = z};
        pcg->r.items[i] = (Padded){.v = r};
        pcg->x.items[i] = pcg->p.items[i] = (Padded){0};
        sums.squared += vec3_squared(r);
        sums.weighted += vec3_dot(r, z);
    }
    pcg->sums.items[chunk] = sums;
}

static double total_curvature(const Pcg *pcg) {
    double total = 0;
    for (size_t c = 0; c < pcg->sums.count; c++) total += pcg->sums.items[c].curvature;
    return total;
}

static PcgSums total_residuals(const Pcg *pcg) {
    PcgSums total = {0};
    for (size_t c = 0; c < pcg->sums.count; c++) {
        total.squared += pcg->sums.items[c].squared;
        total.weighted += pcg->sums.items[c].weighted;
    }
    return total;
}

// Passes alternate in direction, so that each starts on the chunks that are still in the cache.
static int32_t in_turn(Range chunks, int32_t chunk, int64_t turn) {
    return turn % 2 ? chunk : chunks.begin + chunks.end - 1 - chunk;
}

// Run by every thread of a team; each reaches the same scalars and so takes the same branches.
static PcgOutcome iterate(Vec3 *step, Pcg *pcg, const Matrix *matrix, PcgRequest request,
                          Rendezvous *meeting) {
    const PcgPasses *const passes = PICK_KERNEL(request.simd, pcg_passes);
    const Range chunks = team_share(matrix->chunk_count), nodes = matrix_nodes_of(matrix, chunks);
    clear_ghosts(pcg, matrix);
    for (int32_t c = chunks.begin; c < chunks.end; c++) start_chunk(step, pcg, matrix, c, request);
    rendezvous(meeting);
    PcgSums sums = total_residuals(pcg);
    if (!isfinite(sums.squared)) return (PcgOutcome){.solved = false};

    // An iterate that is cut off at the limit still descends.
    const int64_t limit = MIN_ITERATION_LIMIT + (int64_t)ITERATIONS_PER_NODE * matrix->node_count;
    const double goal = request.tolerance * request.tolerance * sums.squared;
    double alpha = 0, beta = 0;
    int64_t iterations = 0;
    while (sums.squared > goal && iterations < limit) {
        const bool resuming = request.warm && iterations == 0; // a unit step along the last iterate
        for (int32_t c = chunks.begin; c < chunks.end; c++)
            passes->advance(pcg, matrix, in_turn(chunks, c, iterations), alpha, beta);
        rendezvous(meeting);
        for (int32_t c = chunks.begin; c < chunks.end; c++)
            passes->multiply(pcg, matrix, in_turn(chunks, c, iterations + 1));
        rendezvous(meeting);
        iterations++;
        const double curvature = total_curvature(pcg), weighted = sums.weighted;
        if (!isfinite(curvature) || (curvature <= 0 && !resuming)) {
            for (int32_t i = nodes.begin; i < nodes.end; i++) step[i] = pcg->p.items[i].v;
            return (PcgOutcome){.solved = false, .iterations = iterations};
        }
        alpha = resuming ? 1 : weighted / curvature;
        for (int32_t c = chunks.begin; c < chunks.end; c++)
            passes->descend(pcg, matrix, in_turn(chunks, c, iterations + 1), alpha);
        rendezvous(meeting);
        sums = total_residuals(pcg);
        beta = resuming ? 0 : sums.weighted / weighted;
    }
    for (int32_t i = nodes.begin; i < nodes.end; i++)
        step[i] = vec3_add_scaled(pcg->x.items[i].v, alpha, pcg->p.items[i].v);
    return (PcgOutcome){.solved = isfinite(sums.squared), .iterations = iterations};
}

// Each bad diagonal block has a direction of non-positive curvature. Their sum has one too if their
// signs are chosen, last row first, so that no row's couplings add anything positive.
static void choose_signs(Vec3 *direction, const Matrix *matrix) {
    for (int32_t node = matrix->node_count; node-- > 0;) {
        if (vec3_squared(direction[node]) == 0) continue;
        double coupling = 0;
        for (const Layer *layer = matrix->layers; layer < matrix->layers + LAYER_COUNT; layer++)
            for (int32_t i = layer->spans.items[node].begin; i < layer->spans.items[node].end; i++)
                coupling += vec3_dot(direction[node],
                                     mat3_apply(matrix->blocks.items[layer->first_block + i],
                                                direction[layer->links.items[i].column]));
        if (coupling > 0) direction[node] = vec3_scale(-1, direction[node]);
    }
}

ppn_status pcg_solve(PcgOutcome *outcome, Vec3 *step, Pcg *pcg, const Matrix *matrix,
                     PcgRequest request) {
    TRY(reserve(pcg, matrix));
    Rendezvous meeting = {0};
#pragma omp parallel num_threads(team_size(matrix))
    {
        const PcgOutcome own = iterate(step, pcg, matrix, request, &meeting);
        if (omp_get_thread_num() == 0) *outcome = own;
    }
    if (!outcome->solved && outcome->iterations == 0) choose_signs(step, matrix);
    return PPN_OK;
}

ppn_status pcg_multiply(Vec3 *product, Pcg *pcg, const Matrix *matrix, const Vec3 *v,
                        ppn_simd simd) {
    TRY(reserve(pcg, matrix));
    const PcgPasses *const passes = PICK_KERNEL(simd, pcg_passes);
#pragma omp parallel num_threads(team_size(matrix))
    {
        const Range chunks = team_share(matrix->chunk_count),
                    nodes = matrix_nodes_of(matrix, chunks);
        clear_ghosts(pcg, matrix);
        for (int32_t i = nodes.begin; i < nodes.end; i++) {
            pcg->q.items[i] = (Padded){.v = v[i]};
            pcg->p.items[i] = pcg->r.items[i] = (Padded){0};
        }
        for (int32_t c = chunks.begin; c < chunks.end; c++) passes->advance(pcg, matrix, c, 0, 0);
        team_barrier();
        for (int32_t c = chunks.begin; c < chunks.end; c++) passes->multiply(pcg, matrix, c);
        team_barrier();
        for (int32_t c = chunks.begin; c < chunks.end; c++) passes->descend(pcg, matrix, c, -1);
        for (int32_t i = nodes.begin; i < nodes.end; i++) product[i] = pcg->r.items[i].v;
    }
    return PPN_OK;
}
