#include "harness/study/render/snapshots.h"

#include <string.h>

#include "harness/io/figure_text.h"
#include "harness/run/probes/probe.h"
#include "harness/study/render/render.h"

typedef struct Shot {
    Stage stage;     // empty unless every run's file is at hand
    char runs[1024]; // their names, with a space after each
    size_t first_point;
    bool cut_short; // one of the runs did not reach its end
} Shot;

typedef struct Album {
    const Result *result;
    Names folders;
    const char *out;
    ARRAY(Shot) shots; // one for each picture
    Framing framing;
    Table index;
} Album;

static void stage_clear(Stage *stage) {
    for (size_t i = 0; i < stage->count; i++) surfaces_free(&stage->items[i]);
    free(stage->items);
    *stage = (Stage){0};
}

// Leaves `shot->runs` empty if one of the picture's runs was not made.
static ppn_status load_shot(Shot *shot, const Album *album, const Picture *picture,
                            ppn_error *error) {
    const Table *points = &album->result->experiment->grid.points, *runs = &album->result->runs;
    bool made = true, at_hand = true;
    for (size_t point = 0; point < points->rows.count; point++) {
        if (!conditions_hold(&picture->where, points, point)) continue;
        const size_t length = strlen(shot->runs);
        if (length == 0) shot->first_point = point;
        snprintf(shot->runs + length, sizeof shot->runs - length, "%s%s", length ? " " : "",
                 table_text(runs, point, "run"));
        made = made && row_was_run(runs, point);
        shot->cut_short |= !row_converged(runs, point);
        Path path;
        at_hand = at_hand && run_file_find(&path, album->folders, runs, point,
                                           probe_file(picture->probe).text);
        if (!at_hand) continue;
        PUSH(&shot->stage, (Surfaces){0});
        TRY(surfaces_read_first(&shot->stage.items[shot->stage.count - 1], path.text, error));
    }
    if (!made) shot->runs[0] = '\0';
    if (!made || !at_hand) stage_clear(&shot->stage);
    return PPN_OK;
}

static Path picture_path(const char *folder, const Album *album, const Picture *picture) {
    return path_of("%s/snapshots/%s-%s.png", folder, album->result->experiment->name,
                   picture->name);
}

static void list_picture(Album *album, const Picture *picture, const Shot *shot, double time,
                         double aspect) {
    Table *index = &album->index;
    table_add_row(index);
    table_set_text(index, "name", picture->name);
    FigureText caption = {{0}};
    figure_text_append(&caption, picture->caption);
    // These two moments are chosen from all steps.
    if (shot->cut_short &&
        names_find(NAMES_OF("surface:last", "surface:strain"), picture->probe) >= 0)
        figure_text_append(&caption, " (run cut short)");
    table_set_text(index, "caption", caption.text);
    table_set_format(index, "time", "%.6g", time);
    table_set_format(index, "aspect", "%.6g", aspect);
    table_set_some(index, NAMES_OF("scale", "dofs", "stand_in"), &album->result->runs,
                   shot->first_point);
    table_set_text(index, "runs", shot->runs);
}

static ppn_status copy_if_listed(bool *copied, Album *album, const Picture *picture,
                                 const Shot *shot, const char *folder, const Table *listed,
                                 ppn_error *error) {
    const Path from = picture_path(folder, album, picture);
    const Path to = picture_path(album->out, album, picture);
    for (size_t row = 0; !*copied && row < listed->rows.count; row++) {
        if (strcmp(table_text(listed, row, "name"), picture->name) != 0 ||
            strcmp(table_text(listed, row, "runs"), shot->runs) != 0 || !path_exists(from.text))
            continue;
        TRY(folder_create_for(to.text, error));
        TRY(file_copy(from.text, to.text, error));
        list_picture(album, picture, shot, table_number(listed, row, "time"),
                     table_number(listed, row, "aspect"));
        *copied = true;
    }
    return PPN_OK;
}

static ppn_status carry_over(Album *album, const Picture *picture, const Shot *shot,
                             ppn_error *error) {
    bool copied = false;
    for (size_t i = 0; !copied && i < album->folders.count; i++) {
        const char *folder = names_at(album->folders, i);
        SCOPED(table_free) Table listed = {0};
        const Path index = table_path(folder, album->result->experiment->name, "snapshots");
        TRY(table_read_if_there(&listed, index.text, error));
        TRY(copy_if_listed(&copied, album, picture, shot, folder, &listed, error));
    }
    return PPN_OK;
}

static ppn_status render_shot(Album *album, const Picture *picture, const Shot *shot,
                              ppn_error *error) {
    double aspect;
    const Path path = picture_path(album->out, album, picture);
    TRY(folder_create_for(path.text, error));
    TRY(render_png(&aspect, path.text, &shot->stage, &album->result->experiment->view,
                   album->framing, error));
    list_picture(album, picture, shot, shot->stage.items[0].time, aspect);
    return PPN_OK;
}

static ppn_status fill_album(Album *album, ppn_error *error) {
    const Experiment *experiment = album->result->experiment;
    const Picture *pictures = experiment->pictures.items;
    RESIZE(&album->shots, experiment->pictures.count);
    for (size_t i = 0; i < album->shots.count; i++) {
        TRY(load_shot(&album->shots.items[i], album, &pictures[i], error));
        framing_include(&album->framing, &album->shots.items[i].stage, &experiment->view);
    }
    for (size_t i = 0; i < album->shots.count; i++) {
        const Shot *shot = &album->shots.items[i];
        if (shot->stage.count > 0)
            TRY(render_shot(album, &pictures[i], shot, error));
        else if (*shot->runs)
            TRY(carry_over(album, &pictures[i], shot, error));
    }
    return table_store(&album->index, table_path(album->out, experiment->name, "snapshots"), error);
}

ppn_status snapshots_gather(const Result *result, Names folders, const char *out,
                            ppn_error *error) {
    Album album = {.result = result, .folders = folders, .out = out, .framing = NO_BOUNDS};
    const ppn_status status = fill_album(&album, error);
    for (size_t i = 0; i < album.shots.count; i++) stage_clear(&album.shots.items[i].stage);
    free(album.shots.items);
    table_free(&album.index);
    return status;
}
