#include "harness/study/report/answers.h"

#include "harness/study/claims/judge.h"
#include "harness/study/claims/verdicts.h"
#include "harness/study/report/claim_tables.h"
#include "harness/study/report/html.h"
#include "harness/study/report/sizes.h"

// ---- Counting -----------------------------------------------------------------------------------

typedef struct Sizes {
    size_t count;
    Interval dofs, paper_dofs; // NaN until a value is added
} Sizes;

// Of some claims. All but `count`, `verdicts` and `of_paper` leave out those that were not run.
typedef struct Census {
    size_t count, verdicts[CLAIM_VERDICT_COUNT], of_paper;
    Sizes full, reduced, own;  // the paper's claims at its scale and below it, and a user's
    const char *reduced_scale; // NULL if there are several
    size_t stand_in, shortened, sampled, warned, with_interval, with_lone_interval;
    Interval seeds; // behind the intervals
} Census;

static void range_add(Interval *range, double value) {
    *range = (Interval){fmin(range->low, value), fmax(range->high, value)};
}

static Census empty_census(void) {
    const Interval none = {NAN, NAN};
    const Sizes sizes = {0, none, none};
    return (Census){.full = sizes, .reduced = sizes, .own = sizes, .seeds = none};
}

static void add_size(Census *census, const Table *claims, size_t row) {
    const char *scale = table_text(claims, row, "scale");
    Sizes *sizes = !*table_text(claims, row, OF_PAPER_COLUMN) ? &census->own
                   : names_equal(scale, "paper")              ? &census->full
                                                              : &census->reduced;
    if (sizes == &census->reduced) {
        const char *known = sizes->count == 0 ? scale : census->reduced_scale;
        census->reduced_scale = known && names_equal(known, scale) ? scale : NULL;
    }
    sizes->count++;
    range_add(&sizes->dofs, table_number(claims, row, "dofs"));
    range_add(&sizes->paper_dofs, table_number(claims, row, PAPER_DOFS_MAX_COLUMN));
    census->stand_in += names_equal(table_text(claims, row, "stand_in"), "true");
    census->shortened += *table_text(claims, row, SHORTENED_COLUMN) != '\0';
    census->sampled += record_is_estimate(claims, row);
}

static void add_claim(Census *census, const Table *claims, size_t row) {
    const ptrdiff_t verdict = names_find(verdict_names(), table_text(claims, row, "verdict"));
    census->count++;
    census->verdicts[verdict]++;
    census->of_paper += *table_text(claims, row, OF_PAPER_COLUMN) != '\0';
    if (verdict == CLAIM_NOT_RUN) return;
    add_size(census, claims, row);
    census->warned += *row_warnings(claims, row) != '\0';
    if (!*table_text(claims, row, "low")) return;
    const double seeds = table_number(claims, row, "seeds");
    census->with_interval++;
    census->with_lone_interval += seeds == 1;
    range_add(&census->seeds, seeds);
}

// ---- Words --------------------------------------------------------------------------------------

// Writes nothing for a count of 0.
static void write_count(FILE *page, size_t count, const char *one, const char *many) {
    if (count > 0) fprintf(page, " %zu&nbsp;%s", count, count == 1 ? one : many);
}

static void write_dofs(FILE *page, const char *before, Interval dofs, const char *after) {
    if (isnan(dofs.low)) return;
    fputs(before, page);
    html_write_range(page, dofs.low, dofs.high);
    fputs(after, page);
}

static void write_sizes(FILE *page, const Census *census) {
    const char *const unit = " unknowns (DOF)";
    if (census->full.count > 0) {
        fprintf(page, " <b>%zu ran at paper scale</b>", census->full.count);
        write_dofs(page, ", with ", census->full.dofs, unit);
        fputc('.', page);
    } else if (census->reduced.count > 0) {
        fputs(" <b>None ran at paper scale.</b>", page);
    }
    if (census->reduced.count > 0) {
        fprintf(page, " %zu ran at %s scale", census->reduced.count,
                census->reduced_scale ? census->reduced_scale : "a smaller");
        write_dofs(page, ", with ", census->reduced.dofs, census->full.count > 0 ? "" : unit);
        write_dofs(page, ", where the paper reaches ", census->reduced.paper_dofs, "");
        fputc('.', page);
    }
    if (census->own.count > 0) {
        fprintf(page, " %zu%s ran", census->own.count,
                census->of_paper > 0 ? " from outside the paper" : "");
        write_dofs(page, " with ", census->own.dofs, unit);
        fputc('.', page);
    }
    write_count(page, census->stand_in, "rests on a stand-in mesh.", "rest on a stand-in mesh.");
    write_count(page, census->shortened, "rests on a shortened scene.",
                "rest on a shortened scene.");
    write_count(page, census->sampled, "is estimated from a sample of the time steps.",
                "are estimated from a sample of the time steps.");
}

static void write_outcomes(FILE *page, const Census *census) {
    static const char *const words[CLAIM_VERDICT_COUNT][2] = {
        [CLAIM_REPRODUCED] = {"is shown to hold.", "are shown to hold."},
        [CLAIM_DIRECTION_ONLY] = {"holds in direction only.", "hold in direction only."},
        [CLAIM_NOT_REPRODUCED] = {"does not hold.", "do not hold."},
        [CLAIM_INCONCLUSIVE] = {"is undecided.", "are undecided."},
        [CLAIM_NOT_RUN] = {"was not run.", "were not run."}};
    const size_t holding = census->verdicts[CLAIM_REPRODUCED];
    fprintf(page, "<b>%zu of %zu %s</b>", holding, census->count,
            words[CLAIM_REPRODUCED][holding != 1]);
    for (size_t verdict = CLAIM_DIRECTION_ONLY; verdict < CLAIM_VERDICT_COUNT; verdict++)
        write_count(page, census->verdicts[verdict], words[verdict][0], words[verdict][1]);
}

static void write_certainty(FILE *page, const Census *census, size_t run) {
    const size_t undecided = census->verdicts[CLAIM_INCONCLUSIVE];
    fprintf(page, "<b>The runs decide %zu of %zu.</b>", run - undecided, run);
    write_count(page, undecided, "needs more evidence.", "need more evidence.");
    write_count(page, census->with_interval, "has a 95% interval", "have a 95% interval");
    if (census->seeds.high > 1) {
        fputs(", from ", page);
        html_write_range(page, census->seeds.low, census->seeds.high);
        fputs(" seeds (repeats of each run)", page);
        if (census->with_lone_interval > 0)
            fprintf(page, "; %zu of them", census->with_lone_interval);
    } else if (census->with_lone_interval > 0) {
        fputc(',', page);
    }
    if (census->with_lone_interval > 0) fputs(" from one seed and an estimated spread", page);
    if (census->with_interval > 0) fputc('.', page);
    write_count(page, run - census->with_interval, "has no interval.", "have no interval.");
    write_count(page, census->warned, "rests on a run with a warning (†).",
                "rest on a run with a warning (†).");
}

void answers_write(FILE *page, const Table *claims, bool main_only) {
    Census census = empty_census();
    for (size_t row = 0; row < claims->rows.count; row++)
        if (!main_only || claim_is_main(claims, row)) add_claim(&census, claims, row);
    const size_t run = census.count - census.verdicts[CLAIM_NOT_RUN];
    fprintf(page, "<div class=answers>\n<div><h2>Which of the %s%sclaims hold?</h2><p id=which>",
            census.of_paper == census.count ? "paper's " : "", main_only ? "main " : "");
    write_outcomes(page, &census);
    fputs("</div>\n<div><h2>At what size?</h2><p id=size>", page);
    if (run > 0)
        write_sizes(page, &census);
    else
        fputs("None was run.", page);
    fputs("</div>\n<div><h2>How sure are we?</h2><p id=sure>", page);
    if (run > 0)
        write_certainty(page, &census, run);
    else
        fputs("There is no evidence yet.", page);
    fputs("</div>\n</div>\n", page);
}

void answers_write_tally(FILE *page, const Table *claims) {
    fprintf(page, "<p id=tally><a href=#claims>All claims (%zu)</a>:", claims->rows.count);
    for (size_t i = 0; i < verdict_names().count; i++) {
        const char *verdict = names_at(verdict_names(), i);
        fprintf(page, " <span class=\"verdict %s\"><b>%zu</b> %s</span>", verdict,
                claims_count(claims, NULL, verdict), verdict);
    }
    const char *const reproduced = names_at(verdict_names(), CLAIM_REPRODUCED);
    Census census = empty_census();
    for (size_t row = 0; row < claims->rows.count; row++)
        if (names_equal(table_text(claims, row, "verdict"), reproduced))
            add_claim(&census, claims, row);
    if (census.count > 0) {
        fprintf(page, "\n<p id=reproduced>Of the %zu reproduced:", census.count);
        write_sizes(page, &census);
    }
    fputc('\n', page);
}
