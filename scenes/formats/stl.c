// STL, text and binary. Each facet has corners of its own, which the intake joins.
#include <inttypes.h>
#include <string.h>

#include "scenes/formats/intake.h"
#include "scenes/support/names.h"

// A binary facet is a normal, three corners and two spare bytes.
enum { TITLE_BYTES = 80, HEADER_BYTES = 84, NORMAL_BYTES = 12, SPARE_BYTES = 2, FACET_BYTES = 50 };

static ppn_status read_corner(Intake *intake, Reader *reader) {
    return intake_read_vertex(intake, reader, (int64_t)intake->file->mesh.vertices.count + 1, 3,
                              STORED_FLOAT);
}

static ppn_status end_facet(Intake *intake, const Reader *reader) {
    for (size_t i = 0; i < intake->tags.count; i++)
        TRY(intake_add_corner(intake, reader, intake->tags.items[i].tag));
    return intake_end_polygon(intake, reader);
}

static ppn_status read_header(int64_t *count, Reader *reader) {
    reader->at += TITLE_BYTES;
    TRY(reader_integer(count, reader, STORED_UINT32));
    return reader_check_count(reader, *count, FACET_BYTES, "facets");
}

// Whether the headers' counts add up to the file's size. Gmsh may write several solids in a row,
// and some writers pad their one.
static bool sizes_fit(Reader reader, bool big_endian) {
    reader.binary = true;
    reader.big_endian = big_endian;
    reader.error = NULL;
    for (size_t padding = FACET_BYTES - 1; reader_remaining(&reader) >= HEADER_BYTES; padding = 0) {
        int64_t count = 0;
        if (read_header(&count, &reader) != PPN_OK) return false;
        reader.at += count * FACET_BYTES;
        if (reader_remaining(&reader) <= padding) return true;
    }
    return false;
}

// Four letters of text would count more facets than a file of the largest size holds.
bool stl_has_binary_size(const Bytes *bytes) {
    const Reader reader = reader_start(bytes, "", NULL);
    return sizes_fit(reader, false) || sizes_fit(reader, true);
}

static ppn_status read_binary(Intake *intake, Reader *reader) {
    intake->file->format = text_of("STL binary");
    reader->binary = true;
    reader->big_endian = !sizes_fit(*reader, false);
    while (reader_remaining(reader) >= HEADER_BYTES) {
        int64_t count = 0;
        TRY(read_header(&count, reader));
        TRY(intake_expect_vertices(intake, reader, 3 * count));
        for (; count > 0; count--, reader->at += SPARE_BYTES) {
            reader->at += NORMAL_BYTES;
            intake_start_piece(intake);
            for (int k = 0; k < 3; k++) TRY(read_corner(intake, reader));
            TRY(end_facet(intake, reader));
        }
    }
    return PPN_OK;
}

static ppn_status refuse_binary(Reader *reader) {
    int64_t count = 0;
    reader->binary = true;
    TRY(read_header(&count, reader));
    return READER_FAIL(reader, "the header counts %" PRId64 " facets, but the file holds %zu",
                       count, reader_remaining(reader) / FACET_BYTES);
}

static ppn_status read_text_facet(Intake *intake, Reader *reader) {
    // The normal is not read: for a facet without area, writers spell NaN in many ways.
    for (int words = 0; words < 4 && !names_equal(reader_peek(reader).text, "outer"); words++)
        reader_word(reader);
    TRY(reader_expect(reader, "outer"));
    TRY(reader_expect(reader, "loop"));
    intake_start_piece(intake);
    while (reader_accept(reader, "vertex")) TRY(read_corner(intake, reader));
    TRY(reader_expect(reader, "endloop"));
    TRY(end_facet(intake, reader));
    return reader_expect(reader, "endfacet");
}

static ppn_status read_text(Intake *intake, Reader *reader) {
    intake->file->format = text_of("STL text");
    do {
        TRY(reader_expect(reader, "solid"));
        reader_skip_line(reader); // its name
        while (reader_accept(reader, "facet")) TRY(read_text_facet(intake, reader));
        const Word word = reader_word(reader);
        if (!names_equal(word.text, "endsolid"))
            return reader_unexpected(reader, "facet or endsolid", &word);
        reader_skip_line(reader);
    } while (reader_advance(reader));
    return PPN_OK;
}

// A binary title may begin with "solid" too. But a count below 2²⁴ has a zero byte, as no text has.
ppn_status stl_read(Intake *intake, Reader *reader) {
    if (sizes_fit(*reader, false) || sizes_fit(*reader, true)) return read_binary(intake, reader);
    const bool binary = reader_remaining(reader) >= HEADER_BYTES &&
                        memchr(reader->start + TITLE_BYTES, '\0', HEADER_BYTES - TITLE_BYTES);
    return binary ? refuse_binary(reader) : read_text(intake, reader);
}
