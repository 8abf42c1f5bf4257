// SHA-256 as hexadecimal text, through Nettle.
#ifndef PPN_SUPPORT_SHA256_H
#define PPN_SUPPORT_SHA256_H

#include <nettle/sha2.h>

#include "ppn.h"

typedef struct Digest {
    char hex[2 * SHA256_DIGEST_SIZE + 1];
} Digest;

typedef struct Hasher {
    struct sha256_ctx context;
} Hasher;

Hasher hasher_start(void);
void hasher_add(Hasher *hasher, const void *data, size_t size);
// Adds the terminator too, so that "ab", "c" and "a", "bc" differ.
void hasher_add_text(Hasher *hasher, const char *text);
Digest hasher_finish(Hasher *hasher);

Digest digest_of(const void *data, size_t size);
ppn_status digest_of_file(Digest *digest, const char *path, ppn_error *error);

#endif
