// Values to bytes and back. One function lists a thing's members, and serves both directions.
#ifndef PPN_BASE_CODEC_H
#define PPN_BASE_CODEC_H

#include "solvers/base/array.h"
#include "solvers/base/vec3.h"

typedef struct Codec {
    bool reading;
    const char *source;
    char *target;
    size_t size; // of whichever is used
    size_t at;   // a writer counts on past its size, to tell how much room it needs
    bool broken; // a reader met the end, or a value that cannot be
} Codec;

static inline Codec codec_reader(const void *source, size_t size) {
    return (Codec){.reading = true, .source = source, .size = size};
}

static inline Codec codec_writer(void *target, size_t size) {
    return (Codec){.target = target, .size = size};
}

static inline size_t codec_room(const Codec *codec) {
    return codec->at < codec->size ? codec->size - codec->at : 0;
}

// A broken reader leaves the value alone.
void codec_bytes(Codec *codec, void *value, size_t size);
// For numbers, vectors and matrices, which have no padding.
#define CODEC(codec, value) codec_bytes((codec), &(value), sizeof(value))
void codec_flag(Codec *codec, bool *flag);
// A reader breaks unless least ≤ value < end.
void codec_index(Codec *codec, int32_t *value, int32_t least, int64_t end);
// The count, then the items. A reader resizes the array, and breaks unless 0 ≤ item < end.
ppn_status codec_indices(Codec *codec, IndexArray *indices, int64_t end);

// A block carries its length, so that a reader can leave it out. Write or read its content through
// the codec that the first call gives.
Codec codec_open_block(Codec *outer);
void codec_close_block(Codec *outer, const Codec *block);

// Changes with any one word of the data. It finds accidents, and does not stop a forger.
uint64_t codec_checksum(const void *data, size_t size);

#endif
