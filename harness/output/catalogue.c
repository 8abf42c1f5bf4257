#include "harness/output/catalogue.h"

#include <fnmatch.h>

#include "scenes/support/text.h"

#define VTU_MARK "<?xml*<DataArray type=\"Float64\" format=\"binary\" *Name=\"position\">*"
#define JSON_MARK "{\n  \"format_version\": *\"key\": *"
#define FIGURE_MARK "@(*<title>Gnuplot<*|%PDF*|?PNG*)"
#define FIGURE_END ".@(svg|pdf|png)"
#define COMPARED "compare-@(breakdown|convergence|profiles|costs)"

static const FileType types[] = {
    {OUTPUT_RUN, "checkpoints/request.json", JSON_MARK, NULL, false},
    {OUTPUT_RUN, CHECKPOINT_FILES, "*", NULL, true},
    {OUTPUT_RUN, STATE_FILES, "@(ppn checkpoint*|" JSON_MARK ")", "states/request.json", false},
    {OUTPUT_RUN, FRAME_FILES, VTU_MARK, NULL, false},
    {OUTPUT_RUN, "frames.pvd", "*<Collection>\n*file=\"frames/frame_*", "steps.csv", false},
    {OUTPUT_RUN, "@(bodies.csv|surface-*.bin|@(spectrum|ordering)-*.csv)", "*", ".probes", false},
    {OUTPUT_RUN, "steps.csv", "step,time,newton_iterations,*", NULL, false},
    {OUTPUT_RUN, "iterations.csv", "step,iteration,residual,*", "steps.csv", false},
    {OUTPUT_RUN, "final.vtu", VTU_MARK, "steps.csv", false},
    {OUTPUT_RUN, "run.json", JSON_MARK, "steps.csv", false},
    {OUTPUT_RUN, "summary.csv", "scene,solver,status,dofs,*", "run.json", false},

    {OUTPUT_COMPARISON, "tables/compare?(-@(runs|steps|convergence|costs|profiles)).csv",
     "@(scene|seed,scene|measure),solver,*", "tables/compare-runs.csv", false},
    {OUTPUT_COMPARISON, "figures/" COMPARED FIGURE_END, FIGURE_MARK, "tables/compare.csv", false},

    {OUTPUT_BENCH, "bench.csv", "row,ours,baseline,*", NULL, false},
    {OUTPUT_BENCH, "bench" FIGURE_END, FIGURE_MARK, "bench.csv", false},

    {OUTPUT_RESULTS, "builds.csv", "*format_version*build*", NULL, true},
    {OUTPUT_RESULTS, "earlier/*.csv", "*@(method*case|format_version*build)*", NULL, true},
    {OUTPUT_RESULTS, "tables/*.csv", "@(*method*case*|row,*status*|name,caption,*)", NULL, true},
    {OUTPUT_RESULTS, "definitions/*.@(yaml|gp)", "*", "tables/%.csv", false},
    {OUTPUT_RESULTS, "snapshots/*.png", "?PNG*sRGB*", "tables", false},
    {OUTPUT_RESULTS, "figures/*" FIGURE_END, FIGURE_MARK, "tables/%.csv", false},
    {OUTPUT_RESULTS, "claims.csv", "claim,paper,measured,verdict*", NULL, false},
    {OUTPUT_RESULTS, "report.html", "<!doctype html>\n<html lang=en>\n*--ink:*", NULL, false},
};

const FileType *file_type_at(size_t index) {
    return index < COUNT_OF(types) ? &types[index] : NULL;
}

// Only ASCII is compared. Without its zeros, that of a table in UTF-16 reads the same.
bool file_has_mark(const char *path, const char *mark) {
    SCOPED(stream_close) FILE *file = fopen(path, "re");
    if (!file) return false;
    char head[1024];
    size_t length = 0;
    for (int byte; length + 1 < sizeof head && (byte = fgetc(file)) != EOF;)
        if (byte != 0) head[length++] = (char)(byte < 0x80 ? byte : '?');
    head[length] = '\0';

    return fnmatch(mark, head, FNM_EXTMATCH) == 0;
}

static bool has_witness(const char *witness, const char *folder, const char *name) {
    const char *stem = path_file_name(name);
    const int before = (int)strcspn(witness, "%");
    const int length = witness[before] ? (int)(path_extension(stem) - stem) : 0;
    return path_exists(path_of("%s/%.*s%.*s%s", folder, before, witness, length, stem,
                               witness + before + (witness[before] != '\0'))
                           .text);
}

bool file_type_fits(const FileType *type, const char *folder, const char *name) {
    return file_has_mark(path_of("%s/%s", folder, name).text, type->mark) &&
           (!type->witness || has_witness(type->witness, folder, name));
}
