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
    Lookout *lookout;
    const Surface *surface;
    const Vec3 *ends;
    Vec3 nudge;
    double passing; // the move that counts as passing through, for the patches in hand
    Passage *deepest;
    ppn_status status;
} Search;

ppn_status lookout_init(Lookout *lookout, const Surface *surface) {
    TRY(ARRAY_RESIZE(&lookout->starts, surface->vertices.count));
    TRY(ARRAY_RESIZE(&lookout->latest, surface->vertices.count));
    TRY(ARRAY_RESIZE(&lookout->strides, surface->vertices.count));
    TRY(ARRAY_RESIZE(&lookout->moves, surface->patches.count));
    TRY(ARRAY_RESIZE(&lookout->thickness, surface->patches.count));
    TRY(ARRAY_RESIZE(&lookout->piece_sizes, surface->vertices.count));
    TRY(surface_pieces(&lookout->pieces, surface));
    for (size_t v = 0; v < surface->vertices.count; v++)
        lookout->piece_sizes.items[lookout->pieces.items[v]]++;
    return measure_thickness(lookout->thickness.items, surface);
}

void lookout_free(Lookout *lookout) {
    sweeps_free(&lookout->sweeps);
    free(lookout->starts.items);
    free(lookout->latest.items);
    free(lookout->strides.items);
    free(lookout->thickness.items);
    free(lookout->moves.items);
    free(lookout->pieces.items);
    free(lookout->piece_sizes.items);
    free(lookout->transits.items);
}

void lookout_start(Lookout *lookout, const Vec3 *positions) {
    for (size_t v = 0; v < lookout->starts.count; v++) {
        lookout->starts.items[v] = lookout->latest.items[v] = positions[v];
        lookout->strides.items[v] = 0;
    }
}

void lookout_follow(Lookout *lookout, const Vec3 *positions) {
    for (size_t v = 0; v < lookout->starts.count; v++) {
        const double stride = vec3_squared(vec3_sub(positions[v], lookout->latest.items[v]));
        lookout->strides.items[v] = greater(lookout->strides.items[v], stride);
        lookout->latest.items[v] = positions[v];
    }
}

// No Newton step moved the pair's two sides further against each other.
static double longest_stride(const Lookout *lookout, PairKind kind, const int32_t vertices[4]) {
    double sides[2] = {0, 0};
    for (int i = 0; i < 4; i++)
        sides[i >= (int)kind] = greater(sides[i >= (int)kind], lookout->strides.items[vertices[i]]);
    return sqrt(sides[0]) + sqrt(sides[1]);
}

static void note_passage(const Search *search, int32_t vertex, int32_t other, double depth) {
    const SurfaceVertex *const vertices = search->surface->vertices.items;
    if (depth > search->deepest->depth)
        *search->deepest = (Passage){{vertices[vertex].body, vertices[other].body}, depth};
}

static void check_pair(void *context, PairKind kind, const int32_t vertices[4]) {
    Search *const search = context;
    Lookout *const lookout = search->lookout;
    Vec3 starts[4], moves[4];
    gather_points(starts, lookout->starts.items, vertices, 4);
    for (int i = 0; i < 4; i++) moves[i] = vec3_sub(search->ends[vertices[i]], starts[i]);
    if (kind == POINT_TRIANGLE) starts[0] = vec3_add(starts[0], search->nudge);

    Crossing crossings[MAX_CROSSINGS];
    const int count = find_crossings(crossings, kind, starts, moves);
    for (const Crossing *crossing = crossings; crossing < crossings + count; crossing++) {
        const double move = vec3_norm(crossing->move);
        const Transit transit = {lookout->pieces.items[vertices[0]],
                                 lookout->pieces.items[vertices[3]], vertices[0],
                                 move * (1 - crossing->time)};
        const bool own_cloth = transit.own_piece == transit.other_piece && search->passing == 0;
        if (lesser(move, longest_stride(lookout, kind, vertices)) > search->passing && !own_cloth)
            note_passage(search, vertices[0], vertices[3], transit.depth);
        else if (kind == POINT_TRIANGLE &&
                 (own_cloth || transit.own_piece != transit.other_piece) &&
                 ARRAY_PUSH(&lookout->transits, transit) != PPN_OK)
            search->status = PPN_OUT_OF_MEMORY;
    }
}

// The piece that holds all of a patch, or −1.
static int32_t piece_of(const Search *search, int32_t patch) {
    const Range range = search->surface->patches.items[patch].triangles;
    const Triangle *const triangles = search->surface->triangles.items;
    const int32_t *const pieces = search->lookout->pieces.items;
    const int32_t piece = pieces[triangles[range.begin].corners[0]];
    for (int32_t t = range.begin + 1; t < range.end; t++)
        if (pieces[triangles[t].corners[0]] != piece) return -1;
    return piece;
}

static ppn_status check_patches(void *context, int32_t first, int32_t second) {
    Search *const search = context;
    const Lookout *const lookout = search->lookout;
    const Box a = lookout->moves.items[first], b = lookout->moves.items[second];
    const double move = vec3_norm(vec3_max(vec3_sub(a.high, b.low), vec3_sub(b.high, a.low)));
    search->passing =
        PASSING_SHARE * (lookout->thickness.items[first] + lookout->thickness.items[second]);
    const int32_t piece = piece_of(search, first);
    const bool one_piece = piece >= 0 && piece == piece_of(search, second),
               slow = move <= search->passing;
    if (!(slow && one_piece))
        sweeps_pair_up(
            &lookout->sweeps, search->surface, first, second,
            (PairCheck){check_pair, search, slow || (one_piece && search->passing == 0)});
    return search->status;
}

// A vertex ends on the other side of a piece if it crossed it an odd number of times.
static void judge_transits(const Search *search) {
    const Lookout *const lookout = search->lookout;
    Transit *const transits = lookout->transits.items;
    const size_t count = lookout->transits.count;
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
            2 * ++through > lookout->piece_sizes.items[transit->own_piece])
            note_passage(search, transit->vertex, transit->other_piece, transit->depth);
    }
}

static Box moves_of(const Search *search, Range triangles) {
    Box box = EMPTY_BOX;
    for (int32_t t = triangles.begin; t < triangles.end; t++)
        for (int k = 0; k < 3; k++) {
            const int32_t v = search->surface->triangles.items[t].corners[k];
            box = box_with(box, vec3_sub(search->ends[v], search->lookout->starts.items[v]));
        }
    return box;
}

ppn_status lookout_find(Passage *passage, Lookout *lookout, const Surface *surface,
                        double clearance, int threads) {
    const Vec3 *const ends = lookout->latest.items;
    *passage = (Passage){.depth = 0};
    Search search = {lookout, surface, ends, vec3_scale(clearance, NUDGE), .deepest = passage};
    lookout->transits.count = 0;
    for (size_t p = 0; p < surface->patches.count; p++)
        lookout->moves.items[p] = moves_of(&search, surface->patches.items[p].triangles);
    TRY(sweeps_fit(&lookout->sweeps, surface, (Motion){lookout->starts.items, ends, NULL},
                   threads));
    for (int slice = 0; slice < SLICES; slice++)
        TRY(bvh_visit(&lookout->sweeps.bvh, slice, check_patches, &search));
    judge_transits(&search);
    return PPN_OK;
}
