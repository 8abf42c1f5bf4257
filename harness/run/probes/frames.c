// A run as frames for ParaView.
#include <inttypes.h>

#include "harness/io/file.h"
#include "harness/io/vtk.h"
#include "harness/run/probes/probe.h"

#define FRAME_NAME "frames/frame_%05" PRId64 ".vtu"

static ppn_status write_frame(void *state, const ProbeView *view, ppn_error *error) {
    (void)state;
    const Path path = path_of("%s/" FRAME_NAME, view->folder, view->step);
    TRY(folder_create_for(path.text, error));
    return vtk_write(path.text, view->world, view->sim, true, error);
}

static ppn_status write_collection(void *state, const ProbeView *view, ppn_error *error) {
    (void)state;
    AtomicFile file;
    TRY(atomic_open(&file, path_of("%s/frames.pvd", view->folder).text, error));
    fputs("<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\">\n<Collection>\n",
          file.stream);
    for (int64_t step = view->first_step; step <= view->step; step++)
        fprintf(file.stream, "<DataSet timestep=\"%.12g\" file=\"" FRAME_NAME "\"/>\n",
                (double)step * view->world->dt, step);
    fputs("</Collection>\n</VTKFile>\n", file.stream);
    return atomic_commit(&file, error);
}

// The frames so far are their own checkpoint.
static ppn_status restore(void *state, const Archive *archive, const char *probe,
                          const ProbeView *view, ppn_error *error) {
    (void)state, (void)archive, (void)probe;
    for (int64_t step = view->first_step; step <= view->step; step++) {
        const Path path = path_of("%s/" FRAME_NAME, view->home, step);
        if (!path_exists(path.text))
            return FAIL(error, PPN_INVALID, "%s is gone; go on without --frames, or start again",
                        path.text);
    }
    return PPN_OK;
}

const Probe frames_probe = {
    .name = "frames", .on_state = write_frame, .finish = write_collection, .restore = restore};
