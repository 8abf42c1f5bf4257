#include "harness/study/report/claim_tables.h"

#include "harness/study/claims/verdicts.h"
#include "harness/study/report/gauge.h"
#include "harness/study/report/html.h"
#include "harness/study/report/sizes.h"

// ---- A row --------------------------------------------------------------------------------------

static void write_verdict(FILE *page, const Table *claims, size_t row) {
    const char *verdict = table_text(claims, row, "verdict");
    html_write(page, "<td class=outcome><span class=\"verdict $\">$</span>", verdict, verdict);
    if (*row_warnings(claims, row)) fputs("&nbsp;<b class=warned>†</b>", page);
}

static void write_notes(FILE *page, const Table *claims, size_t row) {
    html_write(page, "<span class=note>$</span>", table_text(claims, row, "note"));
    if (!*row_warnings(claims, row)) return;
    fputs("<span class=\"note warned\">† ", page);
    html_write_list(page, row_warnings(claims, row));
    fputs("</span>", page);
}

static void write_ours(FILE *page, const Table *claims, size_t row) {
    const double measured = table_number(claims, row, "measured"),
                 low = table_number(claims, row, "low"), high = table_number(claims, row, "high"),
                 seeds = table_number(claims, row, "seeds");
    fputs("<td class=ours>", page);
    if (isnan(measured)) return;
    fputs(record_is_estimate(claims, row) ? "<b>≈" : "<b>", page);
    html_write_number(page, measured);
    fputs("</b> <span class=range>(", page);
    if (isnan(low))
        fputs("no interval", page);
    else if (low == high)
        fputs("no spread", page);
    else
        html_write_range(page, low, high);
    fputs(")</span><span class=note>", page);
    if (seeds > 0) fprintf(page, "%.0f seed%s", seeds, seeds == 1 ? "" : "s");
    const char *eigen = table_text(claims, row, "eigen");
    if (*eigen) html_write(page, "$eigen=$", seeds > 0 ? ", " : "", eigen);
    fputs("</span>", page);
}

static void write_claimed(FILE *page, const Table *claims, size_t row, bool with_prose) {
    const double paper = table_number(claims, row, "paper"),
                 low = table_number(claims, row, "band_low"),
                 high = table_number(claims, row, "band_high");
    const char *prose = table_text(claims, row, "prose");
    fputs("<td class=claimed>", page);
    if (!isnan(paper)) html_write_number(page, paper);
    if (*prose && with_prose) html_write(page, isnan(paper) ? "$" : " ($)", prose);
    fputs("<span class=note>band ", page);
    html_write_range(page, low, high);
    fputs("</span>", page);
}

static void write_size(FILE *page, const Table *claims, size_t row) {
    const double dofs = table_number(claims, row, "dofs"),
                 least = table_number(claims, row, PAPER_DOFS_MIN_COLUMN);
    fputs("<td class=size>", page);
    if (!names_equal(table_text(claims, row, "verdict"), STATUS_NOT_RUN)) {
        if (dofs > 0) html_write_number(page, dofs);
        html_write(page, "$<small>$ scale</small>", dofs > 0 ? " DOF " : "",
                   table_text(claims, row, "scale"));
        if (names_equal(table_text(claims, row, "stand_in"), "true"))
            fputs(" <small><b>stand-in</b></small>", page);
        if (*table_text(claims, row, SHORTENED_COLUMN))
            fputs(" <small><b>shortened</b></small>", page);
    }
    if (isnan(least)) return;
    fputs("<span class=note>paper's: ", page);
    html_write_range(page, least, table_number(claims, row, PAPER_DOFS_MAX_COLUMN));
    fputs("</span>", page);
}

static void write_evidence(FILE *page, const Table *claims, size_t row, bool with_prose) {
    write_ours(page, claims, row);
    write_claimed(page, claims, row, with_prose);
    fputs("<td class=picture>", page);
    gauge_write(page, claims, row);
    write_size(page, claims, row);
    fputc('\n', page);
}

// ---- The tables ---------------------------------------------------------------------------------

static void open_table(FILE *page, const char *kind) {
    html_write(page,
               "<table class=\"claims $\"><thead><tr><th class=outcome>Verdict<th>Claim"
               "<th class=ours>Ours (95% interval)<th class=claimed>Claimed<th class=picture>"
               "<th class=size>Largest run<tbody>\n",
               kind);
}

void claim_tables_write_main(FILE *page, const Table *claims) {
    open_table(page, "main");
    for (size_t i = 0; i < verdict_names().count; i++) {
        for (size_t row = 0; row < claims->rows.count; row++) {
            if (!claim_is_main(claims, row) ||
                !names_equal(table_text(claims, row, "verdict"), names_at(verdict_names(), i)))
                continue;
            fputs("<tr>", page);
            write_verdict(page, claims, row);
            fprintf(page, "<td class=text><a href=#claim-%zu>", row + 1);
            html_write(page, "$</a><span class=note>$</span>", table_text(claims, row, "headline"),
                       table_text(claims, row, "text"));
            write_notes(page, claims, row);
            write_evidence(page, claims, row, false);
        }
    }
    fputs("</table>\n", page);
    gauge_write_legend(page);
}

static void write_kind(FILE *page, const Table *claims, const Results *results, const char *kind,
                       const char *lead) {
    const char *group = NULL;
    for (size_t row = 0; row < claims->rows.count; row++) {
        if (!names_equal(table_text(claims, row, "kind"), kind)) continue;
        if (!group) {
            fputs(lead, page);
            open_table(page, kind);
        }
        const char *name = table_text(claims, row, "experiment");
        if (!group || strcmp(group, name) != 0)
            html_write(page, "<tr class=group><th colspan=6><a href=\"#experiment-$\">$</a>\n",
                       name, results_find(results, name)->experiment->title);
        group = name;
        fprintf(page, "<tr id=claim-%zu>", row + 1);
        write_verdict(page, claims, row);
        html_write(page, "<td class=text>$", table_text(claims, row, "text"));
        write_notes(page, claims, row);
        write_evidence(page, claims, row, true);
    }
    if (group) fputs("</table>\n", page);
}

static void write_caveats(FILE *page, const Table *claims) {
    bool coarse = false, stand_in = false, shortened = false, warned = false, sampled = false;
    for (size_t row = 0; row < claims->rows.count; row++) {
        coarse |= *table_text(claims, row, OF_PAPER_COLUMN) &&
                  !names_equal(table_text(claims, row, "scale"), "paper");
        stand_in |= names_equal(table_text(claims, row, "stand_in"), "true");
        shortened |= *table_text(claims, row, SHORTENED_COLUMN) != '\0';
        warned |= *row_warnings(claims, row) != '\0';
        sampled |= record_is_estimate(claims, row);
    }
    if (coarse)
        fputs("<p class=warning>A verdict holds for the size beside it. Below <code>paper</code> "
              "scale the meshes are coarser and the runs shorter, so a match there does not "
              "confirm the paper, and a miss does not refute it.\n",
              page);
    if (sampled)
        fputs("<p class=warning>A value marked ≈ is an estimate: its solvers replayed a sample of "
              "one run's time steps.\n",
              page);
    if (warned)
        fputs("<p class=warning>A claim marked <b class=warned>†</b> rests on a run with a "
              "warning, whose result may be wrong. The run's <code>run.json</code> has the cause "
              "and the remedy.\n",
              page);
    if (shortened)
        fputs("<p class=warning>In rows marked “shortened”, the scale changes what happens in a "
              "scene. Its experiment says how.\n",
              page);
    if (stand_in)
        fputs(
            "<p class=warning>Rows marked “stand-in” ran on a generated figure in the armadillo's "
            "place. <code>./run_all.sh data</code> fetches the real mesh.\n",
            page);
}

void claim_tables_write_all(FILE *page, const Table *claims, const Results *results, bool folded) {
    html_write(
        page,
        "<details class=fold id=claims$><summary><h3>Every claim</h3> <small>with its "
        "interval, seeds and size</small></summary>\n"
        "<p>A claim is <i>reproduced</i> if our whole interval lies on the claimed side and "
        "our figure in the band, and <i>direction-only</i> if the figure misses the band. It "
        "is <i>not-reproduced</i> if the interval lies on the other side, or excludes the "
        "band without showing the direction, or if a solver gave up. It is "
        "<i>inconclusive</i> if the interval allows both, or if there is none.\n",
        folded ? "" : " open");
    write_caveats(page, claims);
    gauge_write_legend(page);
    write_kind(page, claims, results, "count",
               "<h4>Counts and shapes</h4>\n<p>These should carry over to any machine.\n");
    write_kind(page, claims, results, "time",
               results_find(results, "overview")
                   ? "<h4>Times</h4>\n<p>These depend on the machine, and on what a projection "
                     "costs. The paper's are judged under the default, <code>eigen=batched</code>; "
                     "the <a href=#experiment-overview>overview</a> shows the other eigensolvers "
                     "beside it.\n"
                   : "<h4>Times</h4>\n<p>These depend on the machine, and on the eigensolver that "
                     "is named under each figure.\n");
    fputs("</details>\n", page);
}
