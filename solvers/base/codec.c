#include "solvers/base/codec.h"

#include <string.h>

#include "solvers/base/error.h"

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "saved states are little-endian");

void codec_bytes(Codec *codec, void *value, size_t size) {
    const bool fits = size <= codec_room(codec);
    codec->broken |= codec->reading && !fits;
    if (codec->broken || size == 0) return;
    if (codec->reading)
        memcpy(value, codec->source + codec->at, size);
    else if (fits)
        memcpy(codec->target + codec->at, value, size);
    codec->at += size;
}

void codec_flag(Codec *codec, bool *flag) {
    uint8_t byte = *flag;
    CODEC(codec, byte);
    *flag = byte != 0;
}

void codec_index(Codec *codec, int32_t *value, int32_t least, int64_t end) {
    int32_t coded = *value;
    CODEC(codec, coded);
    codec->broken |= codec->reading && (coded < least || coded >= end);
    if (!codec->broken) *value = coded;
}

ppn_status codec_indices(Codec *codec, IndexArray *indices, int64_t end) {
    uint64_t count = indices->count;
    CODEC(codec, count);
    codec->broken |= codec->reading && count > codec_room(codec) / sizeof(int32_t);
    if (codec->broken) return PPN_OK;
    if (codec->reading) TRY(ARRAY_RESIZE(indices, count));
    for (size_t i = 0; i < indices->count; i++) codec_index(codec, &indices->items[i], 0, end);
    return PPN_OK;
}

Codec codec_open_block(Codec *outer) {
    uint64_t length = 0;
    CODEC(outer, length);
    const size_t room = codec_room(outer);
    if (!outer->reading) return codec_writer(room ? outer->target + outer->at : NULL, room);
    outer->broken |= length > room;
    Codec block = codec_reader(outer->source + outer->at, outer->broken ? 0 : length);
    block.broken = outer->broken;
    return block;
}

void codec_close_block(Codec *outer, const Codec *block) {
    const uint64_t length = outer->reading ? block->size : block->at;
    if (!outer->reading && outer->at <= outer->size)
        memcpy(outer->target + outer->at - sizeof length, &length, sizeof length);
    outer->at += length;
    outer->broken |= block->broken;
}

// Each round is one-to-one, both in the sum and in the word.
uint64_t codec_checksum(const void *data, size_t size) {
    uint64_t sum = size;
    for (size_t at = 0; at < size; at += sizeof sum) {
        uint64_t word = 0;
        if (size - at >= sizeof word)
            memcpy(&word, (const char *)data + at, sizeof word);
        else
            memcpy(&word, (const char *)data + at, size - at);
        sum = (sum ^ word) * 0x9e3779b97f4a7c15U;
        sum ^= sum >> 32;
    }
    return sum;
}
