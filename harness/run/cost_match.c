#include "harness/run/cost_match.h"

// At this distance from every measured run, an estimate is rough.
#define FAR 1.0

enum { MAX_CHANGES = 16 };

// A run that is to be estimated, in the table's terms.
typedef struct Query {
    const RunRequest *request;
    SolverKind solver;
    double dofs, dt, steps;
    // The parameters that are not at their scale's defaults, and that may change a step's cost.
    const char *changes[MAX_CHANGES];
    size_t change_count;
} Query;

// The size and the steps are compared as such, whichever parameters set them.
static bool matters(const char *parameter) {
    return names_find(NAMES_OF("n", "vertices", "copies", "cubes", "dt", "duration", "seed",
                               "max_iterations", "published_script"),
                      parameter) < 0;
}

static void find_changes(Query *query) {
    const RunRequest *request = query->request;
    SceneSetup defaults;
    if (scene_resolve(&defaults, request->scene, request->scale, NULL, 0, NULL) != PPN_OK) return;
    for (size_t i = 0; i < defaults.parameter_count && query->change_count < MAX_CHANGES; i++) {
        const SceneParameter *parameter = &request->setup.parameters[i];
        if (!names_equal(parameter->value, defaults.parameters[i].value) &&
            matters(parameter->name))
            query->changes[query->change_count++] = parameter->name;
    }
    scene_setup_free(&defaults);
}

SolverKind solver_kind(const SolverSpec *solver) {
    char unused[NUMBER_TEXT_SIZE]; // these keys' values are words, which need no buffer
    return (SolverKind){.strategy = solver->options.strategy->name,
                        .linear = solver_spec_value(unused, solver, "linear"),
                        .filter = solver_spec_value(unused, solver, "filter"),
                        .eigen = solver_spec_value(unused, solver, "eigen")};
}

static double log_ratio(double a, double b) {
    return fabs(log(fmax(a, 1e-300) / fmax(b, 1e-300)));
}

// Each parameter that differs is FAR by itself; the ratio only decides among such runs.
static double settings_distance(const Query *query, const char *settings) {
    double distance = FAR * (double)query->change_count;
    for (const char *rest = settings; *rest; rest += *rest == ' ') {
        char name[64];
        const size_t length = strcspn(rest, "=");
        snprintf(name, sizeof name, "%.*s", (int)length, rest);
        const double value = number_scan(rest + length + 1, &rest);
        const SceneParameter *parameter = scene_setup_find(&query->request->setup, name);
        if (!parameter || !matters(name)) continue;
        const double ratio = log_ratio(parameter->number, value);
        if (ratio > 1e-5) distance += FAR + 0.1 * fmin(ratio, 10);
        for (size_t i = 0; i < query->change_count; i++)
            if (names_equal(query->changes[i], name)) distance -= FAR;
    }
    return distance;
}

// FAR is about twice the size or the duration, or another solver.
static double distance_to(const Query *query, const MeasuredRun *run) {
    const SolverKind *a = &query->solver, *b = &run->solver;
    const int choices = !names_equal(a->strategy, b->strategy) +
                        !names_equal(a->linear, b->linear) + !names_equal(a->filter, b->filter) +
                        !names_equal(a->eigen, b->eigen);
    const double duration = query->dt * query->steps, measured = run->dt * run->steps;
    // The profile tells what a shorter run costs, but nothing tells what a longer one meets.
    const double duration_weight = duration > measured ? 1.4 : 0.3;
    return 1.4 * log_ratio(query->dofs, run->dofs) + log_ratio(query->dt, run->dt) +
           duration_weight * log_ratio(duration, measured) + FAR * choices +
           settings_distance(query, run->settings);
}

CostMatch cost_match(const RunRequest *request, SolverKind solver) {
    CostMatch match = {0};
    if (scene_path(request->scene)) return match;
    Query query = {.request = request,
                   .solver = solver,
                   .dofs = (double)request->setup.estimated_dofs,
                   .dt = request->setup.dt,
                   .steps = (double)request->setup.steps};
    const CostTable table = cost_table();
    double least = INFINITY, least_with_profile = INFINITY;
    for (size_t i = 0; i < table.count; i++) {
        const MeasuredRun *run = &table.runs[i];
        if (!names_equal(run->scene, scene_name(request->scene))) continue;
        if (!match.run) find_changes(&query);
        const double distance = distance_to(&query, run);
        if (distance < least) {
            match.run = run;
            least = distance;
        }
        if (run->has_profile && distance < least_with_profile) {
            match.profile = run->profile;
            least_with_profile = distance;
        }
    }
    match.close = least < FAR;
    return match;
}
