#include "harness/io/journal.h"

#include <assert.h>
#include <fcntl.h>
#include <unistd.h>

#define SUFFIX ".journal"

static ppn_status open_file(Journal *journal, int flags, ppn_error *error) {
    journal->hasher = hasher_start();
    const int descriptor = open(journal->path.text, O_RDWR | O_CLOEXEC | O_NOFOLLOW | flags, 0666);
    if (descriptor < 0) return FAIL_ERRNO(error, "write", journal->path.text);
    journal->stream = allocated(fdopen(descriptor, "r+"));
    return PPN_OK;
}

ppn_status journal_open(Journal *journal, const char *folder, const char *name, ppn_error *error) {
    *journal = (Journal){0};
    TRY(folder_create(folder, error));
    journal->path = path_of("%s/%s" SUFFIX, folder, name);
    // A worker that has lost its lease may still have the file open, so this one takes a copy.
    if (path_exists(journal->path.text))
        TRY(file_copy(journal->path.text, journal->path.text, error));
    return open_file(journal, O_CREAT, error);
}

ppn_status journal_check(const Journal *journal, ppn_error *error) {
    return ferror(journal->stream) ? FAIL_ERRNO(error, "write", journal->path.text) : PPN_OK;
}

ppn_status journal_copy(const Journal *journal, const char *folder, const char *name,
                        ppn_error *error) {
    if (ferror(journal->stream) || fseeko(journal->stream, 0, SEEK_SET) != 0)
        return FAIL_ERRNO(error, "write", journal->path.text);
    const Path path = path_of("%s/%s", folder, name);
    const ppn_status status = stream_copy(journal->stream, journal->path.text, path.text, error);
    fseeko(journal->stream, 0, SEEK_END);
    return status;
}

// ---- Checkpoints --------------------------------------------------------------------------------

// "SIZE SHA-256" of the file's start. The size is less than was asked for if the file ends before.
static ppn_status measure(Text *extent, Journal *journal, off_t size, ppn_error *error) {
    char block[1 << 15];
    for (ssize_t count = 1; count > 0 && journal->hashed < size; journal->hashed += count) {
        const size_t left = (size_t)(size - journal->hashed);
        count = pread(fileno(journal->stream), block, left < sizeof block ? left : sizeof block,
                      journal->hashed);
        if (count < 0) return FAIL_ERRNO(error, "read", journal->path.text);
        hasher_add(&journal->hasher, block, (size_t)count);
    }
    Hasher copy = journal->hasher;
    *extent = text_of("%lld %s", (long long)journal->hashed, hasher_finish(&copy).hex);
    return PPN_OK;
}

static ppn_status compare(bool *same, Journal *journal, const Bytes *noted, ppn_error *error) {
    Text extent;
    TRY(measure(&extent, journal, strtoll(noted->data, NULL, 10), error));
    *same = strcmp(extent.text, noted->data) == 0;
    return PPN_OK;
}

ppn_status journal_save(Archive *archive, Journal *journal, off_t size, ppn_error *error) {
    assert(size >= journal->hashed);
    TRY(stream_sync(journal->stream, journal->path.text, error));
    Text extent;
    TRY(measure(&extent, journal, size, error));
    archive_add(archive, path_file_name(journal->path.text), extent.text, strlen(extent.text));
    return PPN_OK;
}

ppn_status journal_restore(Journal *journal, const Archive *archive, const char *section,
                           ppn_error *error) {
    const Bytes *noted = archive_find(archive, path_file_name(journal->path.text));
    const Bytes *content = archive_find(archive, section);
    bool whole = content != NULL;
    if (noted) TRY(compare(&whole, journal, noted, error));
    if (!whole) return FAIL(error, PPN_INVALID, "%s is cut off or damaged", journal->path.text);
    if (ftruncate(fileno(journal->stream), journal->hashed) != 0 ||
        fseeko(journal->stream, journal->hashed, SEEK_SET) != 0)
        return FAIL_ERRNO(error, "write", journal->path.text);
    if (content) fwrite(content->data, 1, content->size, journal->stream);
    return journal_check(journal, error);
}

ppn_status journals_verify(bool *whole, const Archive *archive, const char *folder,
                           ppn_error *error) {
    *whole = true;
    for (size_t i = 0; i < archive->count && *whole; i++) {
        const Section *section = &archive->items[i];
        if (strcmp(path_extension(section->name), SUFFIX) != 0) continue;
        Journal journal = {.path = path_of("%s/%s", folder, section->name)};
        *whole = path_exists(journal.path.text);
        if (!*whole) break;
        TRY(open_file(&journal, 0, error));
        SCOPED(stream_close) FILE *opened = journal.stream;
        TRY(compare(whole, &journal, &section->content, error));
    }
    return PPN_OK;
}

// ---- Rows ---------------------------------------------------------------------------------------

ppn_status rows_flush(RowJournal *rows, ppn_error *error) {
    const bool with_header = rows->width == 0;
    if (with_header) rows->width = rows->pending.columns.count;
    Table known = rows->pending;
    known.columns.count = rows->width;
    table_write_stream(rows->journal.stream, &known, with_header);
    const ppn_status status = journal_check(&rows->journal, error);
    table_drop_rows(&rows->pending);
    return status;
}

ppn_status rows_restore(RowJournal *rows, const Archive *archive, const char *section,
                        ppn_error *error) {
    Journal *journal = &rows->journal;
    TRY(journal_restore(journal, archive, section, error));
    char header[4096];
    if (fseeko(journal->stream, 0, SEEK_SET) != 0 ||
        !fgets(header, sizeof header, journal->stream) || fseeko(journal->stream, 0, SEEK_END) != 0)
        return FAIL_ERRNO(error, "read", journal->path.text);
    TRY(table_parse(&rows->pending, journal->path.text, header, strlen(header), error));
    rows->width = rows->pending.columns.count;
    return PPN_OK;
}

void rows_close(RowJournal *rows) {
    stream_close(&rows->journal.stream);
    table_free(&rows->pending);
}
