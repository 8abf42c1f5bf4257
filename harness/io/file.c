#include "harness/io/file.h"

#include <dirent.h>
#include <fnmatch.h>
#include <ftw.h>
#include <nettle/base64.h>
#include <sys/stat.h>
#include <unistd.h>

#include "scenes/support/number.h"
#include "scenes/support/text.h"

ppn_status path_absolute(Path *absolute, const char *existing_path, ppn_error *error) {
    Path resolved;
    if (!realpath(existing_path, resolved.text)) return FAIL_ERRNO(error, "find", existing_path);
    *absolute = resolved;
    return PPN_OK;
}

bool path_exists(const char *path) {
    return access(path, F_OK) == 0;
}

bool path_is_file(const char *path) {
    struct stat about;
    return stat(path, &about) == 0 && S_ISREG(about.st_mode);
}

ppn_status path_refuse_input(const char *output, Names inputs, ppn_error *error) {
    struct stat written, read;
    if (stat(output, &written) != 0 || !S_ISREG(written.st_mode)) return PPN_OK;
    for (size_t i = 0; i < inputs.count; i++)
        if (stat(names_at(inputs, i), &read) == 0 && read.st_dev == written.st_dev &&
            read.st_ino == written.st_ino)
            return FAIL(error, PPN_INVALID,
                        "this call reads %s, and would overwrite it as %s; choose another output",
                        names_at(inputs, i), output);
    return PPN_OK;
}

ppn_status folder_create(const char *path, ppn_error *error) {
    if (!*path) return FAIL(error, PPN_INVALID, "a folder's name is empty");
    Path parent = path_of("%s/", path);
    for (char *slash = strchr(parent.text + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (!path_exists(parent.text) && mkdir(parent.text, 0777) != 0 && errno != EEXIST)
            return FAIL_ERRNO(error, "create the folder", parent.text);
        *slash = '/';
    }
    // The last slash makes this fail for a plain file.
    if (access(parent.text, W_OK | X_OK) != 0) return FAIL_ERRNO(error, "write into", path);
    return PPN_OK;
}

ppn_status folder_create_scratch(Path *path, const char *purpose, ppn_error *error) {
    const char *root = getenv("TMPDIR");
    *path = path_of("%s/ppn-%s-XXXXXX", root && *root ? root : "/tmp", purpose);
    return mkdtemp(path->text) ? PPN_OK : FAIL_ERRNO(error, "create", path->text);
}

ppn_status folder_create_for(const char *path, ppn_error *error) {
    return folder_create(path_of("%.*s.", (int)(path_file_name(path) - path), path).text, error);
}

ppn_status folder_list(Strings *names, const char *path, const char *pattern, ppn_error *error) {
    DIR *folder = opendir(path);
    if (!folder)
        return errno == ENOENT || errno == ENOTDIR ? PPN_OK
                                                   : FAIL_ERRNO(error, "read the folder", path);
    const size_t first = names->count;
    for (const struct dirent *entry; (entry = readdir(folder));)
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0 &&
            fnmatch(pattern, entry->d_name, FNM_EXTMATCH) == 0)
            strings_add(names, "%s", entry->d_name);
    closedir(folder);
    if (names->count > first)
        qsort(names->items + first, names->count - first, sizeof(char *), strings_order);
    return PPN_OK;
}

ppn_status folder_remove_matching(const char *folder, const char *pattern, ppn_error *error) {
    SCOPED(strings_free) Strings names = {0};
    TRY(folder_list(&names, folder, pattern, error));
    for (size_t i = 0; i < names.count; i++) unlink(path_of("%s/%s", folder, names.items[i]).text);
    return PPN_OK;
}

void folders_prune(char *path, size_t kept_length) {
    for (char *slash; (slash = strrchr(path, '/')) && (size_t)(slash - path) > kept_length;) {
        *slash = '\0';
        if (rmdir(path) != 0 && errno != ENOENT) return;
    }
}

ppn_status atomic_sweep(const char *folder, const char *pattern, ppn_error *error) {
    return folder_remove_matching(folder, path_of(".%s.+([0-9]).tmp", pattern).text, error);
}

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *place) {
    (void)about, (void)kind, (void)place;
    return remove(path);
}

ppn_status path_remove(const char *path, ppn_error *error) {
    enum { OPEN_FOLDERS = 16 };
    if (nftw(path, remove_entry, OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS) != 0 && errno != ENOENT)
        return FAIL_ERRNO(error, "remove", path);
    return PPN_OK;
}

ppn_status path_rename(const char *from, const char *to, ppn_error *error) {
    return rename(from, to) == 0 ? PPN_OK : FAIL_ERRNO(error, "write", to);
}

ppn_status atomic_open(AtomicFile *file, const char *path, ppn_error *error) {
    file->stream = NULL;
    file->temporary.text[0] = '\0';
    struct stat about;
    // A device or a pipe is written in place, and a link is followed instead of replaced.
    const bool exists = stat(path, &about) == 0, in_place = exists && !S_ISREG(about.st_mode);
    file->path = path_of("%s", path);
    if (exists && !in_place) TRY(path_absolute(&file->path, path, error));
    if (!in_place) {
        const char *whole = file->path.text, *name = path_file_name(whole);
        file->temporary =
            path_of("%.*s.%.200s.%ld.tmp", (int)(name - whole), whole, name, (long)getpid());
    }
    file->stream = fopen(in_place ? path : file->temporary.text, "we");
    return file->stream ? PPN_OK : FAIL_ERRNO(error, "write", path);
}

void stream_close(FILE **stream) {
    if (*stream) fclose(*stream);
    *stream = NULL;
}

ppn_status stream_sync(FILE *stream, const char *path, ppn_error *error) {
    // A device or a pipe cannot be synchronised.
    if (fflush(stream) == 0 && !ferror(stream) && (fsync(fileno(stream)) == 0 || errno == EINVAL))
        return PPN_OK;
    return FAIL_ERRNO(error, "write", path);
}

ppn_status atomic_commit(AtomicFile *file, ppn_error *error) {
    ppn_status status = stream_sync(file->stream, file->path.text, error);
    if (fclose(file->stream) != 0 && status == PPN_OK)
        status = FAIL_ERRNO(error, "write", file->path.text);
    file->stream = NULL;
    if (!file->temporary.text[0]) return status;
    if (status == PPN_OK) status = path_rename(file->temporary.text, file->path.text, error);
    if (status != PPN_OK) unlink(file->temporary.text);
    return status;
}

void atomic_abandon(AtomicFile *file) {
    if (file->stream && file->temporary.text[0]) unlink(file->temporary.text);
    stream_close(&file->stream);
}

ppn_status file_write(const char *path, const void *data, size_t size, ppn_error *error) {
    AtomicFile file;
    TRY(atomic_open(&file, path, error));
    if (size > 0) fwrite(data, 1, size, file.stream);
    return atomic_commit(&file, error);
}

ppn_status stream_copy(FILE *source, const char *from, const char *to, ppn_error *error) {
    SCOPED(atomic_abandon) AtomicFile file = {0};
    TRY(atomic_open(&file, to, error));
    char buffer[1 << 16];
    while (!feof(source) && !ferror(source) && !ferror(file.stream))
        fwrite(buffer, 1, fread(buffer, 1, sizeof buffer, source), file.stream);
    return ferror(source) ? FAIL_ERRNO(error, "read", from) : atomic_commit(&file, error);
}

Text file_line(const char *path) {
    SCOPED(stream_close) FILE *file = fopen(path, "re");
    Text line;
    return text_before(file && fgets(line.text, sizeof line.text, file) ? line.text : "", "\n");
}

double file_number(const char *path) {
    double number;
    return number_parse(&number, file_line(path).text) ? number : NAN;
}

ppn_status file_copy(const char *from, const char *to, ppn_error *error) {
    SCOPED(stream_close) FILE *source = fopen(from, "re");
    return source ? stream_copy(source, from, to, error) : FAIL_ERRNO(error, "read", from);
}

ppn_status file_move(const char *from, const char *to, ppn_error *error) {
    if (rename(from, to) == 0) return PPN_OK;
    if (errno != EXDEV) return FAIL_ERRNO(error, "write", to);
    TRY(file_copy(from, to, error));
    return path_remove(from, error);
}

void markup_write_text(FILE *stream, const char *text) {
    for (; *text; text++) {
        const bool control = (unsigned char)*text < ' ' && *text != '\n' && *text != '\t';
        switch (*text) {
        case '<': fputs("&lt;", stream); break;
        case '>': fputs("&gt;", stream); break;
        case '&': fputs("&amp;", stream); break;
        case '"': fputs("&quot;", stream); break;
        case '\'': fputs("&#39;", stream); break;
        default: fputc(control ? ' ' : *text, stream);
        }
    }
}

void markup_write_base64(FILE *stream, const Bytes *parts, size_t count) {
    enum { CHUNK = 3072 };
    char text[BASE64_ENCODE_LENGTH(CHUNK)];
    struct base64_encode_ctx encoder;
    base64_encode_init(&encoder);
    for (const Bytes *part = parts; part < parts + count; part++)
        for (size_t done = 0; done < part->size; done += CHUNK) {
            const size_t size = part->size - done < CHUNK ? part->size - done : CHUNK;
            const uint8_t *bytes = (const uint8_t *)part->data + done;
            fwrite(text, 1, base64_encode_update(&encoder, text, size, bytes), stream);
        }
    fwrite(text, 1, base64_encode_final(&encoder, text), stream);
}
