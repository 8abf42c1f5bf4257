// Every change to an output folder is a list of moves, which is checked whole before the first.
#include <inttypes.h>
#include <unistd.h>

#include "harness/output/output.h"
#include "scenes/support/sha256.h"

// Files are removed by way of this folder, so that a move's target shows that it is done.
#define DROPPED OUTPUT_WORK "/old/"

typedef struct Swap {
    Output *output;
    const char *from, *to; // the places of the files at hand
    Bytes moves, lines;    // "SIZE\0FROM\0TO\0" for each, and its line for the manifest
    FILE *move_stream, *line_stream;
} Swap;

static bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

// ---- Making the moves ---------------------------------------------------------------------------

// Does nothing if the move has been made, or if someone has changed one of its ends since.
static ppn_status move(Output *output, int64_t size, const char *from, const char *to,
                       ppn_error *error) {
    FoundFile source, target;
    TRY(manifest_find(&target, &output->manifest, to, error));
    const bool staged = starts_with(from, PLACE_STAGE);
    if (target.size >= 0 && !(staged && target.own)) return PPN_OK;
    Manifest unlisted = manifest_none(output->manifest.folder);
    TRY(manifest_find(&source, &unlisted, from, error));
    if (source.size != size) return PPN_OK;
    Path old = path_of("%s/%s", output->folder, from);
    const Path new = path_of("%s/%s", output->folder, to);
    TRY(folder_create_for(new.text, error));
    TRY(file_move(old.text, new.text, error));
    if (!staged) folders_prune(old.text, strlen(output->folder));
    return PPN_OK;
}

static ppn_status make_moves(Output *output, const Bytes *moves, ppn_error *error) {
    const char *fields[3], *const end = moves->data + moves->size;
    size_t count = 0;
    for (const char *at = moves->data; at < end; at += strlen(at) + 1) {
        fields[count++ % 3] = at;
        if (count % 3 == 0)
            TRY(move(output, strtoll(fields[0], NULL, 10), fields[1], fields[2], error));
    }
    return PPN_OK;
}

ppn_status output_complete_swap(Output *output, ppn_error *error) {
    const Path plan = path_of("%s/" OUTPUT_PLAN, output->folder);
    const Path dropped = path_of("%s/" DROPPED, output->folder);
    if (!path_exists(plan.text)) return PPN_OK;
    SCOPED(pointer_free) Bytes moves = {0};
    TRY(bytes_read(&moves, plan.text, SIZE_MAX / 2, error));
    TRY(make_moves(output, &moves, error));
    TRY(path_remove(plan.text, error));
    return path_remove(dropped.text, error);
}

// ---- Planning them ------------------------------------------------------------------------------

static void swap_begin(Swap *swap) {
    swap->move_stream = allocated(open_memstream(&swap->moves.data, &swap->moves.size));
    swap->line_stream = allocated(open_memstream(&swap->lines.data, &swap->lines.size));
}

static ppn_status carry_out(Swap *swap, bool as_one, ppn_error *error) {
    if (ferror(swap->move_stream) || fflush(swap->move_stream) != 0 || ferror(swap->line_stream) ||
        fflush(swap->line_stream) != 0)
        out_of_memory();
    if (swap->moves.size == 0) return PPN_OK;
    TRY(manifest_append(&swap->output->manifest, &swap->lines, error));
    if (!as_one) return make_moves(swap->output, &swap->moves, error);
    const Path plan = path_of("%s/" OUTPUT_PLAN, swap->output->folder);
    TRY(file_write(plan.text, swap->moves.data, swap->moves.size, error));
    return output_complete_swap(swap->output, error);
}

static void swap_free(Swap *swap) {
    fclose(swap->move_stream);
    fclose(swap->line_stream);
    free(swap->moves.data);
    free(swap->lines.data);
}

static ppn_status plan_move(void *context, FoundFile file, ppn_error *error) {
    Swap *swap = context;
    if (!file.own && !starts_with(file.name, PLACE_STAGE)) return PPN_OK;
    const Path to = path_of("%s%s", swap->to, file.name + strlen(swap->from));
    TRY(output_expect(swap->output, to, error));
    fprintf(swap->move_stream, "%" PRId64 "%c%s%c%s%c", file.size, 0, file.name, 0, to.text, 0);
    if (!starts_with(to.text, DROPPED)) manifest_write_line(swap->line_stream, file.size, to.text);
    return PPN_OK;
}

// The file that shows the others to be whole is the first to go and the last to come.
static ppn_status plan_moves(Swap *swap, const char *from, const char *to, FileVisitor plan,
                             bool arriving, ppn_error *error) {
    swap->from = from;
    swap->to = to;
    Manifest unlisted = manifest_none(swap->output->manifest.folder);
    return manifest_visit_kind(strcmp(from, PLACE_STAGE) == 0 ? &unlisted : &swap->output->manifest,
                               from, swap->output->kind, !arriving, plan, swap, error);
}

ppn_status output_add(Output *output, const char *place, ppn_error *error) {
    SCOPED(swap_free) Swap swap = {.output = output};
    swap_begin(&swap);
    TRY(plan_moves(&swap, PLACE_STAGE, place, plan_move, true, error));
    return carry_out(&swap, false, error);
}

ppn_status output_remove(Output *output, const char *place, ppn_error *error) {
    SCOPED(swap_free) Swap swap = {.output = output};
    swap_begin(&swap);
    TRY(plan_moves(&swap, place, DROPPED, plan_move, false, error));
    return carry_out(&swap, true, error);
}

ppn_status output_rotate(Output *output, const char *place, const char *successor,
                         ppn_error *error) {
    bool held;
    const Path earlier = path_of("%s" PLACE_EARLIER, place);
    TRY(output_holds(&held, output, place, NULL, error));
    SCOPED(swap_free) Swap swap = {.output = output};
    swap_begin(&swap);
    if (held) TRY(plan_moves(&swap, earlier.text, DROPPED, plan_move, false, error));
    TRY(plan_moves(&swap, place, earlier.text, plan_move, false, error));
    if (successor) TRY(plan_moves(&swap, successor, place, plan_move, true, error));
    TRY(carry_out(&swap, true, error));
    if (!held) return PPN_OK;
    fprintf(stderr, "note: the earlier results are now in %s/%s\n", output->folder, earlier.text);
    manifest_rewrite(&output->manifest, NULL); // the lines that this drops do no harm
    return PPN_OK;
}

// ---- Updates ------------------------------------------------------------------------------------

// The user's files too, since a figure's script may read them.
static ppn_status copy_to_stage(void *context, FoundFile file, ppn_error *error) {
    const Output *output = context;
    const Path from = path_of("%s/%s", output->folder, file.name);
    const Path to = path_of("%s/%s", output->stage.text, file.name);
    if (!path_is_file(from.text) || access(from.text, R_OK) != 0) return PPN_OK;
    TRY(folder_create_for(to.text, error));
    return file_copy(from.text, to.text, error);
}

ppn_status output_begin_update(Output *output, ppn_error *error) {
    return manifest_visit_kind(&output->manifest, PLACE_TOP, output->kind, false, copy_to_stage,
                               output, error);
}

ppn_status output_has_changed(bool *changed, const Output *output, const char *name,
                              ppn_error *error) {
    const Path old = path_of("%s/%s", output->folder, name);
    const Path new = path_of("%s/%s", output->stage.text, name);
    *changed = !path_is_file(old.text) || !path_is_file(new.text);
    if (*changed) return PPN_OK;
    Digest before, after;
    TRY(digest_of_file(&before, old.text, error));
    TRY(digest_of_file(&after, new.text, error));
    *changed = strcmp(before.hex, after.hex) != 0;
    return PPN_OK;
}

static ppn_status plan_if_changed(void *context, FoundFile file, ppn_error *error) {
    bool changed;
    TRY(output_has_changed(&changed, ((Swap *)context)->output, file.name + strlen(PLACE_STAGE),
                           error));
    return changed ? plan_move(context, file, error) : PPN_OK;
}

static ppn_status plan_if_removed(void *context, FoundFile file, ppn_error *error) {
    const Path staged = path_of("%s/%s", ((Swap *)context)->output->stage.text, file.name);
    return path_exists(staged.text) ? PPN_OK : plan_move(context, file, error);
}

// The manifest keeps the lines of replaced files, which version control may bring back.
ppn_status output_commit_update(Output *output, ppn_error *error) {
    SCOPED(swap_free) Swap swap = {.output = output};
    swap_begin(&swap);
    TRY(plan_moves(&swap, PLACE_STAGE, PLACE_TOP, plan_if_changed, true, error));
    TRY(plan_moves(&swap, PLACE_TOP, DROPPED, plan_if_removed, false, error));
    return carry_out(&swap, true, error);
}
