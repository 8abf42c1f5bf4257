#include "harness/io/archive.h"

#include "harness/io/file.h"
#include "scenes/support/sha256.h"

#define TITLE "ppn checkpoint, format_version "

enum { DIGEST_LINE = sizeof(Digest) }; // its newline is as long as the terminator

void archive_add(Archive *archive, const char *name, const void *data, size_t size) {
    Section section = {.name = allocated(strdup(name))};
    must(bytes_copy(&section.content, size ? data : "", size, NULL));
    PUSH(archive, section);
}

void archive_add_table(Archive *archive, const char *name, const Table *table) {
    SCOPED(pointer_free) Bytes text = {0};
    FILE *stream = allocated(open_memstream(&text.data, &text.size));
    table_write_stream(stream, table, true);
    if (ferror(stream) || fclose(stream) != 0) out_of_memory();
    archive_add(archive, name, text.data, text.size);
}

void archive_free(Archive *archive) {
    for (size_t i = 0; i < archive->count; i++) {
        free(archive->items[i].name);
        free(archive->items[i].content.data);
    }
    free(archive->items);
    *archive = (Archive){0};
}

const Bytes *archive_find(const Archive *archive, const char *name) {
    for (size_t i = 0; i < archive->count; i++)
        if (strcmp(archive->items[i].name, name) == 0) return &archive->items[i].content;
    return NULL;
}

static ppn_status unusable(const char *name, ppn_error *error) {
    return FAIL(error, PPN_INVALID, "the checkpoint has no usable section '%s'", name);
}

ppn_status archive_get(void *data, size_t size, const Archive *archive, const char *name,
                       ppn_error *error) {
    const Bytes *content = archive_find(archive, name);
    if (!content || content->size != size) return unusable(name, error);
    if (size > 0) memcpy(data, content->data, size);
    return PPN_OK;
}

ppn_status archive_get_table(Table *table, const Archive *archive, const char *name,
                             ppn_error *error) {
    const Bytes *content = archive_find(archive, name);
    if (!content) return unusable(name, error);
    table_free(table);
    return content->size ? table_parse(table, name, content->data, content->size, error) : PPN_OK;
}

static void put(FILE *stream, Hasher *hasher, const char *data, size_t size) {
    hasher_add(hasher, data, size);
    fwrite(data, 1, size, stream);
}

static void put_text(FILE *stream, Hasher *hasher, const char *text) {
    put(stream, hasher, text, strlen(text));
}

ppn_status archive_write(const Archive *archive, const char *path, ppn_error *error) {
    AtomicFile file;
    TRY(atomic_open(&file, path, error));
    Hasher hasher = hasher_start();
    Text text = text_of(TITLE "%d\n", CHECKPOINT_FORMAT_VERSION);
    put_text(file.stream, &hasher, text.text);
    for (size_t i = 0; i < archive->count; i++) {
        const Section *section = &archive->items[i];
        text = text_of("%zu %s\n", section->content.size, section->name);
        put_text(file.stream, &hasher, text.text);

        put(file.stream, &hasher, section->content.data, section->content.size);
        put_text(file.stream, &hasher, "\n");
    }
    fprintf(file.stream, "%s\n", hasher_finish(&hasher).hex);
    return atomic_commit(&file, error);
}

static bool is_whole(const Bytes *file) {
    if (file->size < sizeof TITLE + DIGEST_LINE) return false;
    const size_t size = file->size - DIGEST_LINE;
    return strncmp(file->data, TITLE, strlen(TITLE)) == 0 &&
           memcmp(file->data + size, digest_of(file->data, size).hex, DIGEST_LINE - 1) == 0;
}

static ppn_status read_sections(Archive *archive, const Bytes *file, const char *path,
                                ppn_error *error) {
    char *at, *const end = file->data + file->size - DIGEST_LINE;
    const long version = strtol(file->data + strlen(TITLE), &at, 10);
    if (version > CHECKPOINT_FORMAT_VERSION)
        return FAIL(error, PPN_INVALID, "%s: its format_version is %ld, which needs a newer ppn",
                    path, version);
    for (at++; at < end;) {
        char *name;
        const size_t size = strtoull(at, &name, 10);
        char *line_end = name < end ? memchr(name, '\n', (size_t)(end - name)) : NULL;
        if (!line_end || *name != ' ' || size >= (size_t)(end - line_end - 1))
            return FAIL(error, PPN_INVALID, "%s: ppn did not write this file", path);
        *line_end = '\0';
        archive_add(archive, name + 1, line_end + 1, size);
        at = line_end + size + 2;
    }
    return PPN_OK;
}

ppn_status archive_read(Archive *archive, const char *path, ppn_error *error) {
    *archive = (Archive){0};
    SCOPED(pointer_free) Bytes file = {0};
    TRY(bytes_read(&file, path, SIZE_MAX / 2, error));
    const ppn_status status = is_whole(&file) ? read_sections(archive, &file, path, error) : PPN_OK;

    if (status != PPN_OK) archive_free(archive);
    return status;
}
