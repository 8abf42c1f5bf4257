#include "scenes/formats/vtu_binary.h"

#include <inttypes.h>
#include <nettle/base64.h>
#include <string.h>
#include <zlib.h>

// zlib can unpack to a thousand times the size, but even a regular grid gains only about ten.
enum { MAX_GROWTH = 100, FREE_BYTES = 1 << 20 };

// The stored bytes of one array, in their order.
typedef struct Source {
    const char *at, *end;
    bool is_base64;
    struct base64_decode_ctx decoder;
    const VtuOutline *outline;
    const char *name;
    Reader place;
    size_t budget;
    ARRAY(int64_t) packed_sizes;
    Unpacked block;
} Source;

size_t vtu_budget(const Reader *file) {
    return MAX_GROWTH * (size_t)(file->end - file->start) + FREE_BYTES;
}

static ppn_status charge(Source *source, uint64_t count, uint64_t size_each) {
    if (size_each > 0 && count > source->budget / size_each)
        return READER_FAIL(&source->place,
                           "with the %s, the arrays would unpack to more than the limit of %d "
                           "times the file's size; save it without compression",
                           source->name, MAX_GROWTH);
    source->budget -= count * size_each;
    return PPN_OK;
}

static ppn_status check_room(const Source *source, int64_t count, size_t size_each,
                             const char *what) {
    const size_t left = (size_t)(source->end - source->at);
    if ((uint64_t)count <= left / size_each) return PPN_OK;
    return READER_FAIL(&source->place,
                       "the header of the %s claims %" PRId64 " %s, which the remaining %zu bytes "
                       "cannot hold: the count is wrong or the file is cut off",
                       source->name, count, what, left);
}

static ppn_status take(char *bytes, Source *source, size_t count) {
    const char *start = source->at;
    size_t taken = 0;
    if (!source->is_base64 && count <= (size_t)(source->end - start)) {
        memcpy(bytes, start, count);
        source->at += taken = count;
    }
    for (; source->is_base64 && taken < count && source->at < source->end; source->at++) {
        const int made =
            base64_decode_single(&source->decoder, (uint8_t *)bytes + taken, *source->at);
        if (made < 0)
            return READER_FAIL(&source->place, "the base64 of the %s is damaged or cut off",
                               source->name);
        taken += (size_t)made;
        // A header may be encoded by itself, with padding of its own.
        if (*source->at == '=' && base64_decode_final(&source->decoder))
            base64_decode_init(&source->decoder);
    }
    if (taken < count)
        return READER_FAIL(&source->place, "the data of the %s ends early: it is cut off",
                           source->name);
    return charge(source, (uint64_t)(source->at - start), 1); // arrays might all share their bytes
}

static ppn_status take_size(int64_t *size, Source *source) {
    char bytes[sizeof(uint64_t)];
    const Storage storage = source->outline->header_storage;
    TRY(take(bytes, source, storage_size(storage)));
    Reader reader = reader_start(&(Bytes){bytes, sizeof bytes}, source->place.path, NULL);
    reader.binary = true;
    reader.big_endian = source->outline->big_endian;
    return reader_integer(size, &reader, storage);
}

static ppn_status take_array(Unpacked *bytes, Source *source, int64_t size) {
    TRY(check_room(source, size, 1, "bytes"));
    TRY(ARRAY_RESIZE(bytes, size));
    return take(bytes->items, source, bytes->count);
}

// The header holds the number of blocks, their size, the last one's size unless it is full, and
// the packed size of each.
static ppn_status inflate_blocks(Unpacked *bytes, Source *source, int64_t count) {
    int64_t full_size = 0, last_size = 0;
    TRY(take_size(&full_size, source));
    TRY(take_size(&last_size, source));
    if (last_size == 0) last_size = full_size;
    TRY(check_room(source, count, storage_size(source->outline->header_storage), "blocks"));
    if (count == 0) return ARRAY_RESIZE(bytes, 0);
    TRY(charge(source, (uint64_t)count - 1, (uint64_t)full_size));
    TRY(charge(source, 1, (uint64_t)last_size));
    TRY(ARRAY_RESIZE(&source->packed_sizes, count));
    for (int64_t i = 0; i < count; i++) TRY(take_size(&source->packed_sizes.items[i], source));
    TRY(ARRAY_RESIZE(bytes, (count - 1) * full_size + last_size));
    for (int64_t i = 0; i < count; i++) {
        TRY(take_array(&source->block, source, source->packed_sizes.items[i]));
        const uLongf expected = (uLongf)(i + 1 < count ? full_size : last_size);
        uLongf size = expected;
        const int code = uncompress((Bytef *)bytes->items + i * full_size, &size,
                                    (const Bytef *)source->block.items, source->block.count);
        if (code == Z_MEM_ERROR) return PPN_OUT_OF_MEMORY;
        if (code != Z_OK || size != expected)
            return READER_FAIL(&source->place,
                               "block %" PRId64 " of the %s is damaged: zlib does not unpack it "
                               "to the %lu bytes that its header claims",
                               i + 1, source->name, expected);
    }
    return PPN_OK;
}

static ppn_status unpack(Unpacked *bytes, Source *source) {
    const char *compressor = source->outline->compressor.text;
    if (*compressor && strcmp(compressor, "vtkZLibDataCompressor") != 0)
        return READER_FAIL(&source->place,
                           "ppn unpacks zlib, not %.40s; save the file from ParaView with the "
                           "compressor ZLib or None, or from meshio with compression=\"zlib\"",
                           compressor);
    base64_decode_init(&source->decoder);
    int64_t first = 0;
    TRY(take_size(&first, source));
    return *compressor ? inflate_blocks(bytes, source, first) : take_array(bytes, source, first);
}

ppn_status vtu_unpack(Unpacked *bytes, size_t *budget, const VtuArray *array,
                      const VtuOutline *outline, const Reader *file) {
    Source source = {.is_base64 = array->format == FORMAT_BASE64 || outline->appended_is_base64,
                     .outline = outline,
                     .name = array->name,
                     .place = vtu_place(file, array->line),
                     .budget = *budget};
    if (array->format == FORMAT_BASE64) {
        source.at = outline->text.items + array->begin;
        source.end = outline->text.items + array->end;
    } else if (outline->appended && array->begin <= (size_t)(file->end - outline->appended)) {
        source.at = outline->appended + array->begin;
        source.end = file->end;
    } else {
        return READER_FAIL(&source.place,
                           "the appended data does not reach the offset of the %s: the offset is "
                           "wrong or the file is cut off",
                           array->name);
    }
    const ppn_status status = unpack(bytes, &source);
    *budget = source.budget;
    free(source.packed_sizes.items);
    free(source.block.items);
    return status;
}
