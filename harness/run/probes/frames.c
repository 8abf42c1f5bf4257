// A run as frames for ParaView.
#include <fnmatch.h>
#include <inttypes.h>
#include <unistd.h>

#include "harness/io/file.h"
#include "harness/io/vtk.h"
#include "harness/run/probes/probe.h"

#define FRAME_NAME "frames/frame_%05" PRId64 ".vtu"

static ppn_status write_frame(void *state, const ProbeView *view, ppn_error *error) {
    (void)state;
    Path path;
    TRY(path_format(&path, error, "%s/frames", view->folder));
    if (view->step == 0) TRY(folder_create(path.text, error));
    TRY(path_format(&path, error, "%s/" FRAME_NAME, view->folder, view->step));
    return vtk_write(path.text, view->world, view->sim, true, error);
}

static ppn_status write_collection(void *state, const ProbeView *view, ppn_error *error) {
    (void)state;
    Path path;
    TRY(path_format(&path, error, "%s/frames.pvd", view->folder));
    AtomicFile file;
    TRY(atomic_open(&file, path.text, error));
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
          file.stream);
    for (int64_t step = 0; step <= view->step; step++)
        fprintf(file.stream, "<DataSet timestep=\"%.12g\" file=\"" FRAME_NAME "\"/>\n",
                (double)step * view->world->dt, step);
    fputs("</Collection>\n</VTKFile>\n", file.stream);
    return atomic_commit(&file, error);
}

const Probe frames_probe = {.name = "frames", .on_state = write_frame, .finish = write_collection};

ppn_status frames_remove(const char *folder, ppn_error *error) {
    Path frames, path;
    TRY(path_format(&path, error, "%s/frames.pvd", folder));
    TRY(path_format(&frames, error, "%s/frames", folder));
    unlink(path.text);
    if (!path_exists(frames.text)) return PPN_OK;
    Strings names = {0};
    ppn_status status = folder_list(&names, frames.text, error);
    for (size_t i = 0; i < names.count && status == PPN_OK; i++) {
        if (fnmatch("frame_[0-9]*.vtu", names.items[i], 0) != 0) continue;
        status = path_format(&path, error, "%s/%s", frames.text, names.items[i]);
        if (status == PPN_OK) unlink(path.text);
    }
    strings_free(&names);
    rmdir(frames.text); // stays if the user has put something there
    return status;
}
