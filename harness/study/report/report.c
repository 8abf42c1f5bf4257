#include "harness/study/report/report.h"

#include <string.h>

#include "harness/study/claims/verdicts.h"
#include "harness/study/report/html.h"
#include "scenes/support/embedded.h"

extern const EmbeddedFolder report_assets;

// ---- Machines -----------------------------------------------------------------------------------

static void count_machine(Table *machines, const Table *runs, size_t run) {
    for (size_t row = 0; row < machines->rows.count; row++)
        if (rows_share_machine(machines, row, runs, run)) return;
    table_add_row(machines);
    const char *const columns[] = {"cpu", "threads", "jobs", "build"};
    for (size_t i = 0; i < COUNT_OF(columns); i++)
        table_set_text(machines, columns[i], table_text(runs, run, columns[i]));
}

static void list_machines(Table *machines, const Report *report) {
    for (size_t i = 0; i < report->results->count; i++) {
        const Table *runs = &report->results->items[i].runs;
        for (size_t run = 0; run < runs->rows.count; run++)
            if (*table_text(runs, run, "seconds")) count_machine(machines, runs, run);
    }
    const Table *builds = report->builds;
    for (size_t row = 0; row < machines->rows.count; row++)
        for (size_t build = 0; build < builds->rows.count; build++)
            if (names_equal(table_text(builds, build, "build"), table_text(machines, row, "build")))
                for (size_t column = 0; column < builds->columns.count; column++)
                    table_set_at(machines, row, builds->columns.items[column],
                                 table_cell(builds, build, column));
}

static void write_machine_warnings(FILE *page, const Table *machines) {
    bool one_machine = true, one_build = true;
    for (size_t row = 1; row < machines->rows.count; row++) {
        one_machine &= rows_share_machine(machines, row, machines, 0);
        one_build &=
            names_equal(table_text(machines, row, "build"), table_text(machines, 0, "build"));
    }
    if (!one_machine)
        fputs("<p class=warning>These runs come from <a href=#machines>different CPUs or builds, "
              "or different "
              "<code>--threads</code> or <code>--jobs</code></a>. No claim "
              "or ratio compares times across them.\n",
              page);
    if (!one_build)
        fputs("<p class=warning>These runs come from <a href=#machines>different builds</a> of the "
              "solver or its libraries, so their counts may differ for that reason too.\n",
              page);
}

// ---- Verdicts -----------------------------------------------------------------------------------

static void write_band(FILE *page, const char *low, const char *high) {
    if (names_equal(high, "inf"))
        html_write(page, "≥ $", low);
    else if (names_equal(low, high))
        html_write(page, "$", low);
    else if (names_equal(low, "0") || names_equal(low, "-inf"))
        html_write(page, "≤ $", high);
    else
        html_write(page, "$ – $", low, high);
}

// With spaces, at which a narrow column can break.
static void write_codes(FILE *page, const char *joined) {
    for (; *joined; joined++)
        html_write(page, "$", *joined == ';' ? ", " : (char[]){*joined, '\0'});
}

static void write_claim(FILE *page, const Table *claims, size_t row) {
    const char *paper = table_text(claims, row, "paper"), *prose = table_text(claims, row, "prose");
    const char *eigen = table_text(claims, row, "eigen"),
               *verdict = table_text(claims, row, "verdict");
    html_write(page, "<tr><td>$<span class=note>$</span>", table_text(claims, row, "text"),
               table_text(claims, row, "note"));
    if (*row_warnings(claims, row)) {
        fputs("<span class=\"note warned\">† ", page);
        write_codes(page, row_warnings(claims, row));
        fputs("</span>", page);
    }
    html_write(page, "<td>$<span class=note>$</span><td>", paper,
               strcmp(paper, prose) ? prose : "");
    write_band(page, table_text(claims, row, "band_low"), table_text(claims, row, "band_high"));
    html_write(page, "<td><b>$$</b><span class=note>$</span><td><span class=\"verdict $\">$</span>",
               record_is_estimate(claims, row) && *table_text(claims, row, "measured") ? "≈" : "",
               table_text(claims, row, "measured"), eigen, verdict, verdict);
    if (*row_warnings(claims, row)) fputs("&nbsp;<b class=warned>†</b>", page);
    html_write(page, "<td>$<span class=note>$</span>\n", table_text(claims, row, "scale"),
               names_equal(table_text(claims, row, "stand_in"), "true") ? "stand-in" : "");
}

static void write_claims(FILE *page, const Report *report, const char *kind, const char *lead) {
    const Table *claims = report->claims;
    const char *group = NULL;
    for (size_t row = 0; row < claims->rows.count; row++) {
        if (!names_equal(table_text(claims, row, "kind"), kind)) continue;
        if (!group)
            fprintf(page,
                    "%s<div class=scroll><table class=claims><tr><th>Claim<th>Paper<th>Band"
                    "<th>Ours<th>Verdict<th>Scale\n",
                    lead);
        const char *name = table_text(claims, row, "experiment");
        if (!group || strcmp(group, name) != 0)
            html_write(page, "<tr class=group><th colspan=6><a href=\"#experiment-$\">$</a>\n",
                       name, results_find(report->results, name)->experiment->title);
        group = name;
        write_claim(page, claims, row);
    }
    if (group) fputs("</table></div>\n", page);
}

static void write_caveats(FILE *page, const Table *claims) {
    bool coarse = false, stand_in = false, warned = false, sampled = false;
    for (size_t row = 0; row < claims->rows.count; row++) {
        coarse |= !names_equal(table_text(claims, row, "scale"), "paper");
        stand_in |= names_equal(table_text(claims, row, "stand_in"), "true");
        warned |= *row_warnings(claims, row) != '\0';
        sampled |= record_is_estimate(claims, row);
    }
    if (sampled)
        fputs("<p class=warning>A value marked ≈ is an estimate: its solvers replayed a sample of "
              "one run's time steps. The tables give the intervals.\n",
              page);
    if (warned)
        fputs("<p class=warning>A claim marked <b class=warned>†</b> rests on a run with a "
              "warning, whose result may be wrong. The run's <code>run.json</code> has the cause "
              "and the remedy.\n",
              page);
    if (coarse)
        fputs("<p class=warning>A verdict holds for the scale beside it. Below <code>paper</code> "
              "scale the meshes are coarser and the runs shorter, so a miss there does not refute "
              "the paper.\n",
              page);
    if (stand_in)
        fputs(
            "<p class=warning>Rows marked “stand-in” ran on a generated figure in the armadillo's "
            "place. <code>./run_all.sh data</code> fetches the real mesh.\n",
            page);
}

static void write_verdicts(FILE *page, const Report *report) {
    if (report->claims->rows.count == 0) return;
    fputs("<h2>Verdicts</h2>\n<p class=tally>", page);
    for (size_t i = 0; i < verdict_names().count; i++) {
        const char *verdict = names_at(verdict_names(), i);
        fprintf(page, "<span class=\"verdict %s\"><b>%zu</b> %s</span> ", verdict,
                claims_count(report->claims, NULL, verdict), verdict);
    }
    fputs("\n<p>A claim is <i>reproduced</i> if our figure lies in its band, and "
          "<i>direction-only</i> if it points the same way but lies outside.\n",
          page);
    write_caveats(page, report->claims);
    write_claims(page, report, "count",
                 "<h3>Counts and shapes</h3>\n<p>These should carry over to any machine.\n");
    write_claims(page, report, "time",
                 "<h3>Times</h3>\n<p>These depend on what a projection costs. The eigensolver is "
                 "named under each figure of ours: <code>lapack</code> is nearest to the paper's, "
                 "and the faster ones shrink PPN's lead.\n");
}

// ---- Experiments --------------------------------------------------------------------------------

static void write_command(FILE *page, const Experiment *experiment) {
    fputs("<pre>ppn reproduce ", page);
    html_write_shell_word(page, experiment->name);
    html_write(page, "$ --scale $</pre>\n", *experiment->path.text ? ".yaml" : "",
               names_at(scale_names(), experiment->scale));
}

static void write_completeness(FILE *page, const Result *result) {
    const Table *table = result_table(result, "");
    const size_t total = table->rows.count, made = result_count_made(result);
    const double minutes = result->experiment->cpu_minutes * (double)(total - made) / (double)total;
    if (made < total) {
        fprintf(page, "<p><span class=\"verdict not-run\">not-run</span> %zu of %zu %s.",
                total - made, total, experiment_has_runs(result->experiment) ? "runs" : "rows");
        if (minutes > 0)
            fprintf(page,
                    minutes < 120 ? " Estimated cost: %.2g CPU-minutes."
                                  : " Estimated cost: %.0f CPU-hours.",
                    minutes < 120 ? minutes : minutes / 60);
        fputc('\n', page);
    }
    for (size_t row = 0; row < result->runs.rows.count; row++)
        if (row_was_run(table, row) && !row_converged(table, row))
            html_write(page, "<p class=warning>Failed ($): $ $. $</p>\n",
                       table_text(table, row, "status"), table_text(table, row, "label"),
                       table_text(table, row, "case"), table_text(table, row, "message"));
}

// A paragraph for each set of codes, since a grid may have hundreds of runs.
static void write_warnings(FILE *page, const Table *runs) {
    enum { MOST_NAMED = 6 };
    for (size_t first = 0; first < runs->rows.count; first++) {
        const char *codes = row_warnings(runs, first);
        size_t earliest = 0, count = 0;
        while (*codes && strcmp(row_warnings(runs, earliest), codes) != 0) earliest++;
        if (!*codes || earliest < first) continue;
        fputs("<p class=warning><b class=warned>† ", page);
        write_codes(page, codes);
        fputs(":</b> ", page);
        for (size_t row = first; row < runs->rows.count; row++) {
            if (strcmp(row_warnings(runs, row), codes) != 0 || count++ >= MOST_NAMED) continue;
            const char *group = table_text(runs, row, "case");
            html_write(page, "$$$$$", count > 1 ? "; " : "", table_text(runs, row, "row"),
                       table_text(runs, row, "label"), *group ? ", " : "", group);
        }
        if (count > MOST_NAMED) fprintf(page, "; and %zu more", count - MOST_NAMED);
        fputs(".</p>\n", page);
    }
}

static void write_data(FILE *page, const Result *result, const char *what, bool open) {
    const Table *table = result_table(result, what);
    if (!table || table->rows.count == 0) return;
    html_write(page, "<details$><summary>tables/$$$.csv</summary>\n", open ? " open" : "",
               result->experiment->name, *what ? "-" : "", what);
    html_write_table(page, table,
                     NAMES_OF("case", "label", "run", "reference_run", "build", "cpu"));
    fputs("</details>\n", page);
}

static ppn_status write_experiment(FILE *page, const Report *report, const Result *result,
                                   ppn_error *error) {
    const Experiment *experiment = result->experiment;
    html_write(page, "<h3 id=\"experiment-$\">$ <small>$</small></h3>\n<p>$\n", experiment->name,
               experiment->title, experiment->source, experiment->description);
    write_completeness(page, result);
    write_warnings(page, result_table(result, ""));
    const size_t estimates = result_count_estimates(result);
    if (estimates > 0)
        fprintf(page,
                "<p class=warning>The totals of %zu of these %zu rows are estimates from a sample "
                "of the time steps.\n",
                estimates, result_table(result, "")->rows.count);
    if (result_count_made(result) > 0) {
        Path figure;
        TRY(path_format(&figure, error, "%s/figures/%s.svg", report->folder, experiment->name));
        if (path_exists(figure.text))
            TRY(html_write_image(page, figure.text, experiment->title, error));
        else
            fputs("<p class=warning>The figure could not be drawn.\n", page);
        write_data(page, result, "", false);
        write_data(page, result, names_at(data_kind_names(), DATA_DISTANCES), true);
        for (size_t i = 0; i < experiment->summaries.count; i++)
            if (!names_equal(experiment->summaries.items[i].name, "main"))
                write_data(page, result, experiment->summaries.items[i].name, false);
    }
    write_command(page, experiment);
    return PPN_OK;
}

// ---- The page -----------------------------------------------------------------------------------

static void write_head(FILE *page, const Report *report) {
    const char *title = results_find(report->results, "overview")
                            ? "Reproducing “Progressively Projected Newton's Method”"
                            : "Newton solver experiments";
    html_write(page,
               "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n<meta name=viewport "
               "content=\"width=device-width, initial-scale=1\">\n<title>$</title>\n",
               title);
    fprintf(page, "<style>\n%s</style>\n", embedded_find(&report_assets, "report.css")->data);
    html_write(page,
               "<h1>$</h1>\n<p class=note>Measured by ppn. Figures marked as the paper's are "
               "from Fernández-Fernández, Löschner and Bender, Eurographics 2026 "
               "(arXiv:2505.21013).\n<nav>",
               title);
    for (size_t i = 0; i < report->results->count; i++) {
        const char *name = report->results->items[i].experiment->name;
        html_write(page, "<a href=\"#experiment-$\">$</a> ", name, name);
    }
    fputs("</nav>\n", page);
}

static ppn_status write_page(FILE *page, const Report *report, const Table *machines,
                             ppn_error *error) {
    write_head(page, report);
    write_machine_warnings(page, machines);
    write_verdicts(page, report);
    fputs("<h2>Experiments</h2>\n", page);
    for (size_t i = 0; i < report->results->count; i++)
        TRY(write_experiment(page, report, &report->results->items[i], error));
    fputs("<h2 id=machines>Machine and build</h2>\n", page);
    html_write_table(page, machines, NAMES_OF("format_version"));
    fputs("</html>\n", page);
    return table_check(machines, error);
}

ppn_status report_write(const Report *report, ppn_error *error) {
    Path path;
    AtomicFile file;
    TRY(path_format(&path, error, "%s/report.html", report->folder));
    TRY(atomic_open(&file, path.text, error));
    Table machines = {0};
    list_machines(&machines, report);
    const ppn_status status = write_page(file.stream, report, &machines, error);
    table_free(&machines);
    if (status == PPN_OK) return atomic_commit(&file, error);
    atomic_abandon(&file);
    return status;
}
