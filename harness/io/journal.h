// A file that grows with a run, beside its checkpoints. A checkpoint holds only how much of it
// there was, and the SHA-256 of that, so neither memory nor checkpoints grow with the steps.
#ifndef PPN_IO_JOURNAL_H
#define PPN_IO_JOURNAL_H

#include "harness/io/archive.h"
#include "harness/io/file.h"
#include "scenes/support/sha256.h"

// A zeroed one is closed.
typedef struct Journal {
    FILE *stream;
    Path path;
    Hasher hasher;
    off_t hashed;
} Journal;

// Opens FOLDER/NAME.journal at its start, and keeps what it holds for journal_restore.
ppn_status journal_open(Journal *journal, const char *folder, const char *name, ppn_error *error);

ppn_status journal_check(const Journal *journal, ppn_error *error); // right after a write
ppn_status journal_copy(const Journal *journal, const char *folder, const char *name,
                        ppn_error *error);

// Notes its first `size` bytes, which are no fewer than at the last call.
ppn_status journal_save(Archive *archive, Journal *journal, off_t size, ppn_error *error);
// Cuts it back to what was noted. An archive of format 1 has the bytes themselves, in `section`.
ppn_status journal_restore(Journal *journal, const Archive *archive, const char *section,
                           ppn_error *error);
// Whether the journals in the folder start as the archive has noted.
ppn_status journals_verify(bool *whole, const Archive *archive, const char *folder,
                           ppn_error *error);

// A journal of CSV. It keeps the columns of its header, whichever build goes on with it.
typedef struct RowJournal {
    Journal journal;
    Table pending;
    size_t width; // 0 until there is a header
} RowJournal;

// Writes the pending rows, and forgets them.
ppn_status rows_flush(RowJournal *rows, ppn_error *error);
ppn_status rows_restore(RowJournal *rows, const Archive *archive, const char *section,
                        ppn_error *error);
void rows_close(RowJournal *rows);

#endif
