#include "solvers/contact/tunnelling/passage.h"

#include "solvers/base/error.h"
#include "solvers/base/topology.h"
#include "solvers/contact/geometry/crossing.h"
#include "solvers/contact/tunnelling/thickness.h"

#define PASSING_SHARE 0.5 // of a thickness at rest, since a body may be squeezed

// Times the clearance. In a symmetric scene a vertex would else cross exactly between two
// triangles.
static const Vec3 NUDGE = {0.5377e-6, 0.7183e-6, 0.4415e-6};

typedef struct Search {
    TunnelCheck *check;
    const Surface *surface;
    const Vec3 *ends;
    Vec3 nudge;
    double passing; // the move that counts as passing through, for the patches in hand
    Passage *deepest;
    TransitArray *transits;
    ppn_status status;
} Search;

ppn_status tunnel_check_init(TunnelCheck *check, const Surface *surface) {
    TRY(ARRAY_RESIZE(&check->starts, surface->vertices.count));
    TRY(ARRAY_RESIZE(&check->latest, surface->vertices.count));
    TRY(ARRAY_RESIZE(&check->strides, surface->vertices.count));
    TRY(ARRAY_RESIZE(&check->thickness, surface->patches.count));
    TRY(ARRAY_RESIZE(&check->piece_sizes, surface->vertices.count));
    TRY(ARRAY_RESIZE(&check->slices, SLICES));
    TRY(surface_pieces(&check->pieces, surface));
    for (size_t v = 0; v < surface->vertices.count; v++)
        check->piece_sizes.items[check->pieces.items[v]]++;
    return measure_thickness(check->thickness.items, surface);
}

void tunnel_check_free(TunnelCheck *check) {
    sweeps_free(&check->sweeps);
    free(check->starts.items);
    free(check->latest.items);
    free(check->strides.items);
    free(check->thickness.items);
    free(check->pieces.items);
    free(check->piece_sizes.items);
    free(check->transits.items);
    for (size_t i = 0; i < check->slices.count; i++) free(check->slices.items[i].transits.items);
    free(check->slices.items);
}

void tunnel_check_start(TunnelCheck *check, const Vec3 *positions) {
    for (size_t v = 0; v < check->starts.count; v++) {
        check->starts.items[v] = check->latest.items[v] = positions[v];
        check->strides.items[v] = 0;
    }
}

void tunnel_check_follow(TunnelCheck *check, const Vec3 *positions) {
    for (size_t v = 0; v < check->starts.count; v++) {
        const double stride = vec3_squared(vec3_sub(positions[v], check->latest.items[v]));
        check->strides.items[v] = greater(check->strides.items[v], stride);
        check->latest.items[v] = positions[v];
    }
}

// No Newton step moved the pair's two sides further against each other.
static double longest_stride(const TunnelCheck *check, PairKind kind, const int32_t vertices[4]) {
    double sides[2] = {0, 0};
    for (int i = 0; i < 4; i++)
        sides[i >= (int)kind] = greater(sides[i >= (int)kind], check->strides.items[vertices[i]]);
    return sqrt(sides[0]) + sqrt(sides[1]);
}

static void note_passage(const Search *search, int32_t vertex, int32_t other, double depth) {
    const SurfaceVertex *const vertices = search->surface->vertices.items;
    if (depth > search->deepest->depth)
        *search->deepest = (Passage){{vertices[vertex].body, vertices[other].body}, depth};
}

static void check_pair(Search *search, PairKind kind, const int32_t vertices[4]) {
    TunnelCheck *const check = search->check;
    Vec3 starts[4], moves[4];
    gather_points(starts, check->starts.items, vertices, 4);
    for (int i = 0; i < 4; i++) moves[i] = vec3_sub(search->ends[vertices[i]], starts[i]);
    if (kind == POINT_TRIANGLE) starts[0] = vec3_add(starts[0], search->nudge);

    Crossing crossings[MAX_CROSSINGS];
    const int count = find_crossings(crossings, kind, starts, moves);
    for (const Crossing *crossing = crossings; crossing < crossings + count; crossing++) {
        const double move = vec3_norm(crossing->move);
        const Transit transit = {check->pieces.items[vertices[0]], check->pieces.items[vertices[3]],
                                 vertices[0], move * (1 - crossing->time)};
        const bool own_cloth = transit.own_piece == transit.other_piece && search->passing == 0;
        if (lesser(move, longest_stride(check, kind, vertices)) > search->passing && !own_cloth)
            note_passage(search, vertices[0], vertices[3], transit.depth);
        else if (kind == POINT_TRIANGLE &&
                 (own_cloth || transit.own_piece != transit.other_piece) &&
                 ARRAY_PUSH(search->transits, transit) != PPN_OK)
            search->status = PPN_OUT_OF_MEMORY;
    }
}

// The piece that holds all of a patch, or −1.
static int32_t piece_of(const Search *search, int32_t patch) {
    const Range range = search->surface->patches.items[patch].triangles;
    const Triangle *const triangles = search->surface->triangles.items;
    const int32_t *const pieces = search->check->pieces.items;
    const int32_t piece = pieces[triangles[range.begin].corners[0]];
    for (int32_t t = range.begin + 1; t < range.end; t++)
        if (pieces[triangles[t].corners[0]] != piece) return -1;
    return piece;
}

static ppn_status check_patches(void *context, int32_t first, int32_t second) {
    Search *const search = context;
    const TunnelCheck *const check = search->check;
    const double move = sweeps_spread(&check->sweeps, first, second);
    search->passing =
        PASSING_SHARE * (check->thickness.items[first] + check->thickness.items[second]);
    const int32_t piece = piece_of(search, first);
    const bool one_piece = piece >= 0 && piece == piece_of(search, second),
               slow = move <= search->passing;
    const Comparer *const found =
        slow && one_piece ? NULL : sweeps_pair_up(&check->sweeps, first, second);
    const bool skip_edges = slow || (one_piece && search->passing == 0);
    for (int32_t i = 0; found && i < found->pair_count; i++)
        if (found->pairs[i].kind == POINT_TRIANGLE || !skip_edges)
            check_pair(search, found->pairs[i].kind, found->pairs[i].vertices);
    return search->status;
}

static ppn_status search_slice(Search search, int slice) {
    Crossers *const found = &search.check->slices.items[slice];
    found->deepest.depth = 0;
    found->transits.count = 0;
    search.deepest = &found->deepest;
    search.transits = &found->transits;
    return bvh_visit(&search.check->sweeps.bvh, slice, check_patches, &search);
}

// A vertex ends on the other side of a piece if it crossed it an odd number of times.
static void judge_transits(const Search *search) {
    const TunnelCheck *const check = search->check;
    Transit *const transits = check->transits.items;
    const size_t count = check->transits.count;
    if (count > 0) qsort(transits, count, sizeof *transits, compare_triples);
    int32_t through = 0; // vertices of one piece, beyond another
    for (size_t first = 0, end = 0; first < count; first = end) {
        const Transit *const transit = &transits[first];
        while (end < count && compare_triples(&transits[end], transit) == 0) end++;
        if (first > 0 && (transit[-1].own_piece != transit->own_piece ||
                          transit[-1].other_piece != transit->other_piece))
            through = 0;
        if ((end - first) % 2 == 0) continue;
        if (transit->own_piece == transit->other_piece ||
            2 * ++through > check->piece_sizes.items[transit->own_piece])
            note_passage(search, transit->vertex, transit->other_piece, transit->depth);
    }
}

ppn_status tunnel_check_find(Passage *passage, TunnelCheck *check, const Surface *surface,
                             double clearance, int threads, ppn_simd simd) {
    const Vec3 *const ends = check->latest.items;
    *passage = (Passage){.depth = 0};
    const Search search = {check, surface, ends, vec3_scale(clearance, NUDGE), .deepest = passage};
    check->transits.count = 0;
    TRY(sweeps_start(&check->sweeps, surface, (Motion){check->starts.items, ends}, NULL, threads,
                     simd));
    TRY(bvh_fit(&check->sweeps.bvh));
    bool failed = false;
#pragma omp parallel for schedule(dynamic) reduction(|| : failed) num_threads(threads)
    for (int slice = 0; slice < SLICES; slice++)
        failed = failed || search_slice(search, slice) != PPN_OK;
    if (failed) return PPN_OUT_OF_MEMORY;
    for (const Crossers *found = check->slices.items; found < check->slices.items + SLICES;
         found++) {
        if (found->deepest.depth > passage->depth) *passage = found->deepest;
        for (size_t i = 0; i < found->transits.count; i++)
            TRY(ARRAY_PUSH(&check->transits, found->transits.items[i]));
    }
    judge_transits(&search);
    return PPN_OK;
}
