// Paths, folders, and files that appear whole or not at all. Messages name the path and the cause.
#ifndef PPN_IO_FILE_H
#define PPN_IO_FILE_H

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "harness/io/strings.h"
#include "scenes/support/text.h"

// Writes "cannot ACTION PATH: " and the text of errno.
#define FAIL_ERRNO(error, action, path)                                                            \
    FAIL((error), PPN_FAILED, "cannot %s %.900s: %s", (action), (path), strerror(errno))

ppn_status path_absolute(Path *absolute, const char *existing_path, ppn_error *error);
bool path_exists(const char *path);
bool path_is_file(const char *path); // a regular one, or a link to one
// Refuses an output that is one of the inputs, under whatever name.
ppn_status path_refuse_input(const char *output, Names inputs, ppn_error *error);

// Makes the parents too, and checks that the folder can be written to.
ppn_status folder_create(const char *path, ppn_error *error);
ppn_status folder_create_for(const char *path, ppn_error *error); // the one that a file is in
ppn_status folder_create_scratch(Path *path, const char *purpose, ppn_error *error); // a new one
// Adds the names of its entries, sorted, without "." and "..". A missing folder has none.
// They match a pattern of fnmatch with FNM_EXTMATCH.
ppn_status folder_list(Strings *names, const char *path, const char *pattern, ppn_error *error);
ppn_status folder_remove_matching(const char *folder, const char *pattern, ppn_error *error);
// Removes the empty folders above a file, down to that length of its path, which it cuts up.
void folders_prune(char *path, size_t kept_length);
// Removes a file, or a folder with all in it. Follows no link. A missing path is fine.
ppn_status path_remove(const char *path, ppn_error *error);
ppn_status path_rename(const char *from, const char *to, ppn_error *error);

// Write to `stream` without checking: atomic_commit reports any failure.
typedef struct AtomicFile {
    FILE *stream;
    Path path, temporary;
} AtomicFile;

ppn_status atomic_open(AtomicFile *file, const char *path, ppn_error *error);
// Closes the file and gives it its name. On failure what was at that path stays as it was.
ppn_status atomic_commit(AtomicFile *file, ppn_error *error);
void atomic_abandon(AtomicFile *file);
// Removes what a killed process had begun to write there, for the names that match.
ppn_status atomic_sweep(const char *folder, const char *pattern, ppn_error *error);

void stream_close(FILE **stream); // unless it is NULL, which it then becomes
// Waits until all that was written is on the disk.
ppn_status stream_sync(FILE *stream, const char *path, ppn_error *error);

ppn_status file_write(const char *path, const void *data, size_t size, ppn_error *error);
Text file_line(const char *path);     // the first, without its newline; empty if there is none
double file_number(const char *path); // NaN unless it holds just one
ppn_status file_copy(const char *from, const char *to, ppn_error *error);
ppn_status stream_copy(FILE *source, const char *from, const char *to, ppn_error *error);
ppn_status file_move(const char *from, const char *to, ppn_error *error); // across file systems too

// Writes text for an XML or HTML element or quoted attribute.
void markup_write_text(FILE *stream, const char *text);
void markup_write_base64(FILE *stream, const Bytes *parts, size_t count); // as one text

#endif
