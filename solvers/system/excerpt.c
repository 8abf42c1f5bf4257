#include "solvers/system/excerpt.h"

#include "solvers/base/error.h"

void excerpt_free(Excerpt *excerpt) {
    for (size_t t = 0; t < excerpt->taken.capacity; t++) {
        free(excerpt->taken.items[t].elements.items);
        free(excerpt->taken.items[t].nodes.items);
    }
    void *const arrays[] = {excerpt->nodes.items, excerpt->places.items, excerpt->x.items,
                            excerpt->rest.items,  excerpt->mass.items,   excerpt->trial.items,
                            excerpt->step.items,  excerpt->terms.items,  excerpt->taken.items};
    for (size_t i = 0; i < COUNT_OF(arrays); i++) free(arrays[i]);
}

// ---- Terms --------------------------------------------------------------------------------------

// As for the changing terms, the state is the one that the step filter has last admitted.
static Batch whole_batch(int32_t elements[GROUP], const Taken *taken, Batch batch) {
    for (int i = 0; i < batch.count; i++) elements[i] = taken->elements.items[batch.elements[i]];
    return (Batch){elements, batch.count, taken->x};
}

static void evaluate(double *out, const Term *term, Batch batch, Order order) {
    const Taken *const taken = term->context;
    int32_t elements[GROUP];
    taken->whole->kernel->evaluate(out, taken->whole, whole_batch(elements, taken, batch), order);
}

static void filter_analytic(double *out, const Term *term, Batch batch, EigenFilter filter) {
    const Taken *const taken = term->context;
    int32_t elements[GROUP];
    taken->whole->kernel->filter_analytic(out, taken->whole, whole_batch(elements, taken, batch),
                                          filter);
}

static bool has_free_node(const int32_t *nodes, int size, const int32_t *places) {
    int32_t all = HELD_NODE; // which has all bits set
    for (int a = 0; a < size; a++) all &= places[nodes[a]];
    return all != HELD_NODE;
}

// Each part lists its own at its start, and then they close up.
static void list_elements(IndexArray *elements, const Term *term, const int32_t *places,
                          int threads) {
    enum { PARTS = 16 };
    int32_t ends[PARTS];
    const int size = term->shape.nodes;
#pragma omp parallel for schedule(static) num_threads(term->count > PARTS * SLICES ? threads : 1)
    for (int part = 0; part < PARTS; part++) {
        const Range range = range_part(term->count, part, PARTS);
        int32_t end = range.begin;
        for (int32_t e = range.begin; e < range.end; e++)
            if (size == 4 ? has_free_node(term->nodes + 4 * (int64_t)e, 4, places) // unrolled
                          : has_free_node(term_nodes(term, e), size, places))
                elements->items[end++] = e;
        ends[part] = end;
    }
    elements->count = 0;
    for (int part = 0; part < PARTS; part++)
        for (int32_t i = range_part(term->count, part, PARTS).begin; i < ends[part]; i++)
            elements->items[elements->count++] = elements->items[i];
}

static ppn_status take_elements(Taken *taken, const int32_t *places, int threads) {
    const Term *const term = taken->whole;
    const int size = term->shape.nodes;
    TRY(ARRAY_RESIZE(&taken->elements, term->count));
    list_elements(&taken->elements, term, places, threads);
    TRY(ARRAY_RESIZE(&taken->nodes, taken->elements.count * (size_t)size));
    int32_t *node = taken->nodes.items;
    for (size_t i = 0; i < taken->elements.count; i++)
        for (int a = 0; a < size; a++)
            *node++ = places[term_nodes(term, taken->elements.items[i])[a]];
    return PPN_OK;
}

static ppn_status take_terms(Excerpt *excerpt, int first) {
    static const Kernel KERNELS[] = {{.evaluate = evaluate},
                                     {.evaluate = evaluate, .filter_analytic = filter_analytic}};
    const Problem *const whole = excerpt->whole;
    TRY(ARRAY_RESIZE(&excerpt->terms, whole->term_count));
    TRY(ARRAY_RESIZE(&excerpt->taken, whole->term_count));
    for (int t = 0; t < whole->term_count; t++) {
        const Term *const term = &whole->terms[t];
        Taken *const taken = &excerpt->taken.items[t];
        taken->whole = term;
        taken->x = excerpt->trial.items;
        if (t >= first) TRY(take_elements(taken, excerpt->places.items, excerpt->threads));
        excerpt->terms.items[t] = (Term){&KERNELS[term->kernel->filter_analytic != NULL],
                                         term->shape,
                                         term->convex,
                                         (int32_t)taken->elements.count,
                                         taken->nodes.items,
                                         .context = taken};
    }
    excerpt->problem.terms = excerpt->terms.items;
    excerpt->problem.term_count = whole->term_count;
    return PPN_OK;
}

// ---- The step filter ----------------------------------------------------------------------------

static void put(Vec3 *whole, const Excerpt *excerpt, const Vec3 *own) {
    for (size_t i = 0; i < excerpt->nodes.count; i++) whole[excerpt->nodes.items[i]] = own[i];
}

static ppn_status begin(double *max_length, void *context, const Vec3 *x, const Vec3 *step) {
    Excerpt *const excerpt = context;
    const StepFilter filter = excerpt->whole->step_filter;
    if (!filter.context) return PPN_OK;
    put(excerpt->trial.items, excerpt, x);
    put(excerpt->step.items, excerpt, step);
    return filter.begin(max_length, filter.context, excerpt->trial.items, excerpt->step.items);
}

static ppn_status judge(Admission *admission, void *context, const Vec3 *trial, int refusals) {
    Excerpt *const excerpt = context;
    const StepFilter filter = excerpt->whole->step_filter;
    put(excerpt->trial.items, excerpt, trial);
    *admission = TRIAL_ADMITTED;
    if (!filter.context) return PPN_OK;
    TRY(filter.judge(admission, filter.context, excerpt->trial.items, refusals));
    return *admission == TRIAL_ADMITTED ? take_terms(excerpt, excerpt->whole->fixed_count) : PPN_OK;
}

// ---- Opening and closing ------------------------------------------------------------------------

static ppn_status take_nodes(Excerpt *excerpt, const Vec3 *x, const bool *marked) {
    const Problem *const whole = excerpt->whole;
    TRY(ARRAY_RESIZE(&excerpt->places, whole->node_count));
    excerpt->nodes.count = excerpt->x.count = excerpt->rest.count = excerpt->mass.count = 0;
    for (int32_t i = 0; i < whole->node_count; i++) {
        excerpt->places.items[i] = marked[i] ? (int32_t)excerpt->nodes.count : HELD_NODE;
        if (!marked[i]) continue;
        TRY(ARRAY_PUSH(&excerpt->nodes, i));
        TRY(ARRAY_PUSH(&excerpt->x, x[i]));
        TRY(ARRAY_PUSH(&excerpt->rest, whole->rest[i]));
        if (whole->mass) TRY(ARRAY_PUSH(&excerpt->mass, whole->mass[i]));
    }
    return PPN_OK;
}

ppn_status excerpt_open(Excerpt *excerpt, const Problem *whole, const Vec3 *x, const bool *marked,
                        int threads) {
    excerpt->whole = whole;
    excerpt->threads = threads;
    TRY(take_nodes(excerpt, x, marked));
    TRY(ARRAY_RESIZE(&excerpt->trial, whole->node_count));
    TRY(ARRAY_RESIZE(&excerpt->step, whole->node_count));
    memcpy(excerpt->trial.items, x, sizeof *x * excerpt->trial.count);
    memset(excerpt->step.items, 0, sizeof *x * excerpt->step.count);
    excerpt->problem = (Problem){.node_count = (int32_t)excerpt->nodes.count,
                                 .fixed_count = whole->fixed_count,
                                 .rest = excerpt->rest.items,
                                 .mass = whole->mass ? excerpt->mass.items : NULL,
                                 .step_filter = {excerpt, begin, judge},
                                 .finish = {.tolerance = whole->finish.tolerance},
                                 .energy_scale = whole->energy_scale};
    const StepFilter filter = whole->step_filter;
    if (filter.context) TRY(filter.focus(filter.context, marked));
    return take_terms(excerpt, 0);
}

ppn_status excerpt_close(Vec3 *x, Excerpt *excerpt) {
    const StepFilter filter = excerpt->whole->step_filter;
    if (x) put(x, excerpt, excerpt->x.items);
    if (!filter.context) return PPN_OK;
    TRY(filter.focus(filter.context, NULL));
    return x ? filter.judge(&(Admission){TRIAL_ADMITTED}, filter.context, x, 0) : PPN_OK;
}
