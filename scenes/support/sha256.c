#include "scenes/support/sha256.h"

#include <errno.h>
#include <nettle/base16.h>
#include <string.h>

#include "solvers/base/error.h"

Hasher hasher_start(void) {
    Hasher hasher;
    sha256_init(&hasher.context);
    return hasher;
}

void hasher_add(Hasher *hasher, const void *data, size_t size) {
    if (size) sha256_update(&hasher->context, size, data);
}

void hasher_add_text(Hasher *hasher, const char *text) {
    hasher_add(hasher, text, strlen(text) + 1);
}

Digest hasher_finish(Hasher *hasher) {
    uint8_t bytes[SHA256_DIGEST_SIZE];
    sha256_digest(&hasher->context, sizeof bytes, bytes);
    Digest digest = {{0}};
    base16_encode_update(digest.hex, sizeof bytes, bytes);
    return digest;
}

Digest digest_of(const void *data, size_t size) {
    Hasher hasher = hasher_start();
    hasher_add(&hasher, data, size);
    return hasher_finish(&hasher);
}

ppn_status digest_of_file(Digest *digest, const char *path, ppn_error *error) {
    FILE *file = fopen(path, "rb");
    if (!file) return FAIL(error, PPN_INVALID, "%s: %s", path, strerror(errno));
    Hasher hasher = hasher_start();
    char block[1 << 15];
    for (size_t size; (size = fread(block, 1, sizeof block, file)) > 0;)
        hasher_add(&hasher, block, size);
    const int cause = ferror(file) ? errno : 0;
    fclose(file);
    *digest = hasher_finish(&hasher);
    return cause ? FAIL(error, PPN_INVALID, "%s: %s", path, strerror(cause)) : PPN_OK;
}
