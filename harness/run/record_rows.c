#include "harness/run/record.h"

static void set_count(Table *table, const char *column, int64_t value, bool measured) {
    if (measured)
        table_set_integer(table, column, value);
    else
        table_set_text(table, column, "");
}

static double share(int64_t projected, int64_t hessians) {
    return hessians > 0 ? (double)projected / (double)hessians : 0;
}

static double to_nanoseconds(double seconds) {
    return round(seconds * 1e9) / 1e9;
}

typedef struct CountColumn {
    const char *column;
    size_t offset;
} CountColumn;

static const CountColumn COUNTS[] = {
    {"newton_iterations", offsetof(ppn_counts, newton_iterations)},
    {"cg_iterations", offsetof(ppn_counts, cg_iterations)},
    {"failed_solves", offsetof(ppn_counts, failed_solves)},
    {"line_search_halvings", offsetof(ppn_counts, line_search_halvings)},
    {"hessians", offsetof(ppn_counts, hessians)},
    {"projected_hessians", offsetof(ppn_counts, projected_hessians)},
    {"validation_rejections", offsetof(ppn_counts, validation_rejections)},
};

static int64_t *count_at(ppn_counts *counts, CountColumn column) {
    return (int64_t *)((char *)counts + column.offset);
}

static Text phase_column(int phase) {
    return text_of("seconds_%s", ppn_phase_name((ppn_phase)phase));
}

// These come after all other columns of release 1, so that those keep their places.
static const CountColumn LATER_COUNTS[] = {
    {SUBSTEPS_COLUMN, offsetof(ppn_counts, substeps)},
    {"gradients", offsetof(ppn_counts, gradients)},
    {"energies", offsetof(ppn_counts, energies)},
    {"local_iterations", offsetof(ppn_counts, local_iterations)},
};

void record_later_counts(Table *table, ppn_counts counts, bool measured) {
    for (size_t i = 0; i < COUNT_OF(LATER_COUNTS); i++)
        set_count(table, LATER_COUNTS[i].column, *count_at(&counts, LATER_COUNTS[i]), measured);
}

void record_counts(Table *table, ppn_counts counts, bool measured) {
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        set_count(table, COUNTS[i].column, *count_at(&counts, COUNTS[i]), measured);
        if (count_at(&counts, COUNTS[i]) == &counts.projected_hessians)
            table_set_number(table, "projected_share",
                             measured ? share(counts.projected_hessians, counts.hessians) : NAN);
    }
    table_set_number(table, "seconds", measured ? to_nanoseconds(counts.seconds) : NAN);
    for (int phase = 0; phase < PPN_PHASE_COUNT; phase++)
        table_set_number(table, phase_column(phase).text,
                         measured ? to_nanoseconds(counts.phase_seconds[phase]) : NAN);
}

double record_total(const Table *steps, const char *column) {
    const bool weighted = table_column(steps, WEIGHT_COLUMN) >= 0;
    double sum = 0;
    for (size_t row = 0; row < steps->rows.count; row++)
        sum += table_number(steps, row, column) *
               (weighted ? table_number(steps, row, WEIGHT_COLUMN) : 1);
    return sum;
}

ppn_counts record_add_up(const Table *steps) {
    ppn_counts counts = {.seconds = record_total(steps, "seconds")};
    for (size_t i = 0; i < COUNT_OF(LATER_COUNTS); i++)
        if (table_column(steps, LATER_COUNTS[i].column) >= 0)
            *count_at(&counts, LATER_COUNTS[i]) =
                llround(record_total(steps, LATER_COUNTS[i].column));
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++)
        *count_at(&counts, COUNTS[i]) = llround(record_total(steps, COUNTS[i].column));
    for (int phase = 0; phase < PPN_PHASE_COUNT; phase++)
        counts.phase_seconds[phase] = record_total(steps, phase_column(phase).text);
    return counts;
}

void record_summary(Table *table, const RunRequest *request, const RunOutcome *outcome) {
    if (!request) {
        table_add_row(table);
        record_summary(table, &(RunRequest){0}, &(RunOutcome){.status = "", .message = ""});
        table_drop_rows(table);
        return;
    }
    table_set_text(table, "scene", request->scene ? scene_name(request->scene) : "");
    table_set_text(table, "solver", request->solver.text);
    table_set_text(table, "status", outcome->status);
    set_count(table, "dofs", outcome->dofs, outcome->measured);
    set_count(table, "steps", outcome->steps, outcome->measured);
    record_counts(table, outcome->counts, outcome->measured);
    table_set_text(table, "stand_in", request->setup.stand_in ? "true" : "false");
    segments_describe(table, &outcome->segments);
    table_set_text(table, "message", outcome->message);
    table_set_number(table, SAMPLED_COLUMN, outcome->measured ? outcome->sampled : NAN);
    if (request->group) table_set_text(table, PATH_COLUMN, request->group->solver.text);
    record_later_counts(table, outcome->counts, outcome->measured);
    Text codes = {""};
    for (size_t row = 0; row < outcome->warnings.rows.count; row++)
        warning_codes_add(&codes, table_text(&outcome->warnings, row, "code"));
    table_set_text(table, WARNINGS_COLUMN, codes.text);
}

bool row_converged(const Table *runs, size_t row) {
    return names_equal(table_text(runs, row, "status"), ppn_stop_name(PPN_CONVERGED));
}

bool record_is_estimate(const Table *runs, size_t row) {
    return table_number(runs, row, SAMPLED_COLUMN) < 1;
}

ppn_error record_failure(int64_t step, const ppn_result *result) {
    ppn_error line;
    error_format(&line, "step %lld did not converge (%s): %s; the last residual was %.3g",
                 (long long)step, ppn_stop_name(result->stop), ppn_stop_description(result->stop),
                 result->residual);
    return line;
}

void record_step(Table *table, const ppn_sim_state *state, const ppn_counts *counts) {
    if (!state) {
        record_step(table, &(ppn_sim_state){0}, &(ppn_counts){0});
        table_drop_rows(table);
        return;
    }
    table_add_row(table);
    table_set_integer(table, "step", state->step);
    table_set_number(table, "time", state->time);
    record_counts(table, *counts, true);
    table_set_number(table, "kinetic_energy", state->kinetic_energy);
    table_set_number(table, "elastic_energy", state->elastic_energy);
    table_set_integer(table, "contacts", state->contacts);
    table_set_number(table, "min_distance", state->min_distance);
    table_set_number(table, "centroid_x", state->centroid[0]);
    table_set_number(table, "centroid_y", state->centroid[1]);
    table_set_number(table, "centroid_z", state->centroid[2]);
    table_set_number(table, "contact_stiffness", state->contact_stiffness);
    record_later_counts(table, *counts, true);
}

void record_iteration(Table *table, int64_t step, const ppn_iteration_record *record) {
    if (!record) {
        record_iteration(table, step, &(ppn_iteration_record){0});
        table_drop_rows(table);
        return;
    }
    table_add_row(table);
    table_set_integer(table, "step", step);
    table_set_integer(table, "iteration", record->iteration);
    table_set_number(table, "residual", record->residual);
    table_set_number(table, "step_norm", record->step_norm);
    table_set_number(table, "delta", record->delta);
    table_set_number(table, "projected_share", share(record->projected_hessians, record->hessians));
    table_set_integer(table, "failed_solves", record->failed_solves);
    table_set_integer(table, "cg_iterations", record->cg_iterations);
    table_set_number(table, "step_length", record->step_length);
    table_set_number(table, "energy", record->energy);
    table_set_integer(table, "hessians", record->hessians);
    table_set_integer(table, "projected_hessians", record->projected_hessians);
    table_set_number(table, "seconds", to_nanoseconds(record->seconds));
}
