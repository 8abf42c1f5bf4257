// The folder that a command writes into. One command at a time claims it, and changes only what the
// manifest shows to be ppn's own. New files are written into a stage, and swapped in when all are
// whole. If a kill cuts a swap short, the next claim completes it.
#ifndef PPN_OUTPUT_OUTPUT_H
#define PPN_OUTPUT_OUTPUT_H

#include "harness/output/manifest.h"

// Only while the folder is claimed, or after a kill.
#define OUTPUT_WORK ".ppn-work"
#define OUTPUT_STAGE OUTPUT_WORK "/new"
#define PLACE_STAGE OUTPUT_STAGE "/"
#define OUTPUT_PLAN OUTPUT_WORK "/plan"

// A zeroed one is not claimed.
typedef struct Output {
    const char *folder;
    OutputKind kind;
    Path stage;
    Manifest manifest;
    FILE *lock;
    size_t existed; // the length of that start of `folder` which was there before
} Output;

// ---- Claiming (claim.c) -------------------------------------------------------------------------

// Without `wait`, it is refused while another process has the folder. Release it whatever the
// status.
ppn_status output_claim(Output *output, const char *folder, OutputKind kind, bool wait,
                        ppn_error *error);
// Drops the stage, and the folder too if it is new and empty.
void output_release(Output *output);

// ---- Looking before any long work (output.c) ----------------------------------------------------

// These refuse anything of the user's that has such a name: one name, those that fit a pattern, and
// all of the command's kind.
ppn_status output_expect(Output *output, Path name, ppn_error *error);
ppn_status output_expect_matching(Output *output, const char *place, const char *pattern,
                                  ppn_error *error);
ppn_status output_expect_all(Output *output, const char *place, ppn_error *error);
ppn_status output_expect_rotation(Output *output, ppn_error *error); // of all that is at the top
// For a file that the user names, in no claimed folder. What is there must be empty, a device, or
// have the mark.
ppn_status output_expect_lone_file(const char *path, const char *mark, ppn_error *error);

// Refuses an input that is, under any name, one of the command's own files in the folder.
ppn_status output_spare(Output *output, Names inputs, ppn_error *error);
// Whether the place has own files of the command's kind that fit the pattern; NULL for any.
ppn_status output_holds(bool *holds, Output *output, const char *place, const char *pattern,
                        ppn_error *error);
// Makes the paths into the stage in a message read as those into the folder.
void output_name_in_place(char *message);

// ---- Changing (swap.c) --------------------------------------------------------------------------

// Moves the staged files into the place, one by one.
ppn_status output_add(Output *output, const char *place, ppn_error *error);
// Moves what the place holds to its earlier/, with a note, and drops what was there. Then the files
// of `successor` move in: it is another place, or NULL.
ppn_status output_rotate(Output *output, const char *place, const char *successor,
                         ppn_error *error);
ppn_status output_remove(Output *output, const char *place, ppn_error *error);

// For results that grow: the first copies the command's files into the stage, and the second makes
// the same changes in the folder as were made there.
ppn_status output_begin_update(Output *output, ppn_error *error);
ppn_status output_commit_update(Output *output, ppn_error *error);
ppn_status output_has_changed(bool *changed, const Output *output, const char *name,
                              ppn_error *error); // between those two

ppn_status output_complete_swap(Output *output, ppn_error *error); // if one was cut short

#endif
