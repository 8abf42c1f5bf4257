// TetGen's .node and .ele, and their planar form from Triangle: a header line, then a row an item.
#include <inttypes.h>

#include "scenes/formats/intake.h"

// The count, then the dimension or the nodes of a cell, which may be left out.
static ppn_status read_header(int64_t *count, int64_t *width, Reader *reader) {
    reader->within_line = true;
    reader_advance(reader);
    TRY(reader_text_integer(count, reader));
    return reader_peek(reader).text[0] ? reader_text_integer(width, reader) : PPN_OK;
}

// Leaves the attributes and markers at the end of the row before.
static ppn_status start_row(int64_t *number, Reader *reader) {
    reader_skip_line(reader);
    reader_advance(reader);
    return reader_text_integer(number, reader);
}

static ppn_status expect_end(Reader *reader, int64_t count) {
    reader_skip_line(reader);
    if (!reader_advance(reader)) return PPN_OK;
    return READER_FAIL(reader, "more rows follow the %" PRId64 " that the header gives", count);
}

ppn_status tetgen_read(Intake *intake, Reader *nodes, Reader *elements) {
    intake->file->format = text_of("TetGen");
    int64_t count = 0, dimension = 3, number = 0;
    TRY(read_header(&count, &dimension, nodes));
    if (dimension != 2 && dimension != 3) return READER_FAIL(nodes, "the dimension must be 2 or 3");
    TRY(intake_expect_vertices(intake, nodes, count));
    for (int64_t i = 0; i < count; i++) {
        TRY(start_row(&number, nodes));
        TRY(intake_read_vertex(intake, nodes, number, dimension, STORED_DOUBLE));
    }
    TRY(expect_end(nodes, count));

    int64_t width = dimension + 1;
    TRY(read_header(&count, &width, elements));
    const bool planar = width == 3 || (width == 6 && dimension == 2);
    if (!planar && (width == 6 || width == 8))
        TRY(intake_check_shape(elements, width == 6 ? CELL_PRISM : CELL_HEXAHEDRON));
    if (!planar && width != 4 && width != 10)
        return READER_FAIL(elements, "a tetrahedron has 4 or 10 nodes, not %" PRId64, width);
    TRY(reader_check_count(elements, count, width + 1, "cells"));
    for (int64_t i = 0; i < count; i++) {
        TRY(start_row(&number, elements));
        TRY(intake_read_cell(intake, elements, planar ? CELL_TRIANGLE : CELL_TETRAHEDRON, width,
                             STORED_INT64));
    }
    return expect_end(elements, count);
}
