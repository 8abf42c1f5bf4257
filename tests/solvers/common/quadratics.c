#include "tests/solvers/common/quadratics.h"

#include "solvers/base/random.h"
#include "tests/solvers/common/checks.h"

enum { NEIGHBOURHOOD = 12, INERTIA = 60 };

// Fills He v and returns vᵀ He v.
static double apply_element(double *product, const Term *term, int32_t element, const Vec3 *v) {
    const Dense *const hessian = (const Dense *)term->data + element;
    const int32_t *const nodes = term_nodes(term, element);
    double form = 0;
    for (int i = 0; i < hessian->size; i++) {
        product[i] = 0;
        for (int j = 0; j < hessian->size; j++)
            product[i] += hessian->m[i][j] * vec3_at(v[nodes[j / 3]], j % 3);
        form += product[i] * vec3_at(v[nodes[i / 3]], i % 3);
    }
    return form;
}

static void evaluate(double *out, const Term *term, Batch batch, Order order) {
    double unused[MAX_ELEMENT_SIZE];
    for (int i = 0; i < batch.count; i++, out += order_stride(order, term->shape.nodes)) {
        if (order == ORDER_HESSIAN)
            dense_pack(out, (const Dense *)term->data + batch.elements[i]);
        else if (order == ORDER_GRADIENT)
            apply_element(out, term, batch.elements[i], batch.x);
        else
            *out = 0.5 * apply_element(unused, term, batch.elements[i], batch.x);
    }
}

static const Kernel KERNEL_QUADRATIC = {.evaluate = evaluate};

// Distinct nodes from `first` on, in random order. They wrap around, from the last chunk to the
// first.
static void draw_nodes(int32_t *nodes, Quadratics *quadratics, int size, int32_t first,
                       int32_t reach) {
    nodes[0] = first;
    for (int a = 1; a < size;) {
        const int32_t offset = (int32_t)(random_next(&quadratics->random) % (uint64_t)reach);
        nodes[a] = (first + offset) % quadratics->problem.node_count;
        int b = 0;
        while (nodes[b] != nodes[a]) b++;
        a += b == a;
    }
}

void quadratics_draw(Quadratics *quadratics, int term, int32_t count) {
    static const Shape SHAPES[TERM_COUNT] = {{1, 0}, {4, 4}, {2, 0}, {5, 4}, {3, 2}};
    const Shape shape = SHAPES[term];
    const int32_t node_count = quadratics->problem.node_count;
    assert_ok(ARRAY_RESIZE(&quadratics->nodes[term], count * shape.nodes));
    assert_ok(ARRAY_RESIZE(&quadratics->hessians[term], count));
    for (int32_t e = 0; e < count; e++) {
        draw_nodes(quadratics->nodes[term].items + e * shape.nodes, quadratics, shape.nodes,
                   term == TERM_HUB ? 0 : e * node_count / count,
                   term < TERM_DISTANT ? NEIGHBOURHOOD : node_count);
        Dense *const hessian = &quadratics->hessians[term].items[e];
        dense_random(hessian, shape, &quadratics->random);
        for (int i = 0; i < 3 && term == TERM_INERTIA; i++) hessian->m[i][i] += INERTIA;
    }
    quadratics->terms[term] = (Term){.kernel = &KERNEL_QUADRATIC,
                                     .shape = shape,
                                     .convex = term == TERM_INERTIA,
                                     .count = count,
                                     .nodes = quadratics->nodes[term].items,
                                     .data = quadratics->hessians[term].items};
}

void quadratics_init(Quadratics *quadratics, int32_t node_count, int threads) {
    *quadratics = (Quadratics){.x = zero_nodes(node_count),
                               .problem = {.node_count = node_count,
                                           .terms = quadratics->terms,
                                           .fixed_count = TERM_DISTANT,
                                           .term_count = TERM_COUNT},
                               .watch = stopwatch_start(&quadratics->counts)};
    for (int t = 0; t < TERM_COUNT; t++)
        quadratics_draw(quadratics, t, t < TERM_DISTANT ? node_count : 25);
    for (int32_t i = 0; i < node_count; i++)
        quadratics->x.items[i] = (Vec3){sin(i), cos(3 * i), sin(7 * i + 1)};
    assert_ok(system_init(&quadratics->system, &quadratics->problem, threads,
                          simd_resolve(PPN_SIMD_BEST)));
    quadratics->system.watch = &quadratics->watch;
    quadratics_assemble(quadratics);
}

void quadratics_free(Quadratics *quadratics) {
    system_free(&quadratics->system);
    for (int t = 0; t < TERM_COUNT; t++) {
        free(quadratics->nodes[t].items);
        free(quadratics->hessians[t].items);
    }
    free(quadratics->x.items);
}

void quadratics_assemble(Quadratics *quadratics) {
    assert_ok(system_begin(&quadratics->system, quadratics->x.items));
    assert_ok(system_update(&quadratics->system));
}

double quadratics_apply(Vec3 *product, const Quadratics *quadratics, const Vec3 *v) {
    double form = 0, local[MAX_ELEMENT_SIZE] = {0};
    for (const Term *term = quadratics->terms; term < quadratics->terms + TERM_COUNT; term++)
        for (int32_t e = 0; e < term->count; e++) {
            form += apply_element(local, term, e, v);
            for (int a = 0; a < term->shape.nodes && product; a++) {
                Vec3 *const sum = &product[term_nodes(term, e)[a]];
                *sum = vec3_add(*sum, vec3_load(local + 3 * a));
            }
        }
    return form;
}

NodeArray zero_nodes(int32_t count) {
    NodeArray nodes = {0};
    assert_ok(ARRAY_RESIZE(&nodes, count));
    return nodes;
}

void assert_nodes_near(const Vec3 *actual, const Vec3 *expected, int32_t count, double tolerance) {
    for (int32_t i = 0; i < count; i++)
        assert_near(vec3_norm(vec3_sub(actual[i], expected[i])), 0, tolerance);
}
