// MEDIT's .mesh and .meshb: keywords, each with a count and rows that end in a reference number.
#include "scenes/formats/intake.h"
#include "scenes/support/names.h"
#include "scenes/support/number.h"

enum { CODE_DIMENSION = 3, CODE_VERTICES = 4, CODE_END = 54 };

typedef struct Section {
    const char *keyword;
    int code; // in a binary file
    CellShape shape;
    int node_count;
} Section;

static const Section SECTIONS[] = {
    {"Triangles", 6, CELL_TRIANGLE, 3},
    {"TrianglesP2", 24, CELL_TRIANGLE, 6},
    {"TrianglesP3", 90, CELL_TRIANGLE, 10},
    {"TrianglesP4", 91, CELL_TRIANGLE, 15},
    {"Quadrilaterals", 7, CELL_QUADRILATERAL, 4},
    {"QuadrilateralsQ2", 27, CELL_QUADRILATERAL, 9},
    {"Tetrahedra", 8, CELL_TETRAHEDRON, 4},
    {"Tetrahedrons", 8, CELL_TETRAHEDRON, 4},
    {"TetrahedraP2", 30, CELL_TETRAHEDRON, 10},
    {"TetrahedraP3", 96, CELL_TETRAHEDRON, 20},
    {"TetrahedraP4", 97, CELL_TETRAHEDRON, 35},
    {"Prisms", 9, CELL_PRISM, 6},
    {"Pentahedra", 9, CELL_PRISM, 6},
    {"PrismsP2", 86, CELL_PRISM, 18},
    {"Hexahedra", 10, CELL_HEXAHEDRON, 8},
    {"Hexaedra", 10, CELL_HEXAHEDRON, 8},
    {"HexahedraQ2", 33, CELL_HEXAHEDRON, 27},
    {"Pyramids", 49, CELL_PYRAMID, 5},
    {"PyramidsP2", 87, CELL_PYRAMID, 14},
};

typedef struct Layout {
    int64_t dimension;
    Storage integer, real;
} Layout;

static ppn_status read_dimension(Layout *layout, Reader *reader) {
    TRY(reader_integer(&layout->dimension, reader, STORED_INT32));
    if (layout->dimension == 2 || layout->dimension == 3) return PPN_OK;
    return READER_FAIL(reader, "the dimension must be 2 or 3");
}

static ppn_status read_vertices(Intake *intake, Reader *reader, const Layout *layout) {
    int64_t count = 0;
    TRY(reader_integer(&count, reader, layout->integer));
    TRY(intake_expect_vertices(intake, reader, count));
    for (int64_t i = 1; i <= count; i++) {
        TRY(intake_read_vertex(intake, reader, i, layout->dimension, layout->real));
        TRY(reader_skip_numbers(reader, 1, layout->integer));
    }
    return PPN_OK;
}

// Gmsh writes cells of higher order under the plain keyword; only the length of a row tells.
static int64_t nodes_in_row(Reader row, const Section *section) {
    if (row.binary) return section->node_count;
    reader_advance(&row);
    row.within_line = true;
    int64_t nodes = -1;
    while (nodes < 64 && reader_word(&row).text[0]) nodes++;
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        if (SECTIONS[i].shape == section->shape && SECTIONS[i].node_count == nodes) return nodes;
    return section->shape == CELL_QUADRILATERAL && nodes == 8 ? nodes : section->node_count;
}

static ppn_status read_cells(Intake *intake, Reader *reader, const Layout *layout,
                             const Section *section) {
    int64_t count = 0;
    TRY(reader_integer(&count, reader, layout->integer));
    const int64_t nodes = nodes_in_row(*reader, section);
    TRY(reader_check_count(reader, count, nodes + 1, section->keyword));
    for (int64_t i = 0; i < count; i++) {
        TRY(intake_read_cell(intake, reader, section->shape, nodes, layout->integer));
        TRY(reader_skip_numbers(reader, 1, layout->integer));
    }
    return PPN_OK;
}

static bool is_number(Word word) {
    double ignored = 0;
    // Most words are indices, which need no converting.
    return (word.text[0] && !word.text[strspn(word.text, "0123456789")]) ||
           number_parse(&ignored, word.text);
}

static void skip_section(Reader *reader) {
    while (is_number(reader_peek(reader))) reader_word(reader);
}

// Sections come in any order, so one pass reads the vertices and another the cells.
static ppn_status read_text_pass(Intake *intake, Reader reader, bool cells) {
    Layout layout = {.dimension = 3};
    for (Word word = reader_word(&reader); !names_equal(word.text, "End");
         word = reader_word(&reader)) {
        // Some writers leave out the End, which is harmless once the tetrahedra are whole.
        if (!word.text[0] && (!cells || intake->file->mesh.tetrahedra.count)) return PPN_OK;
        if (!word.text[0] || is_number(word))
            return reader_unexpected(&reader, "a keyword or End", &word);
        const ptrdiff_t known =
            names_find(NAMES_IN(SECTIONS, COUNT_OF(SECTIONS), keyword), word.text);
        if (names_equal(word.text, "Dimension"))
            TRY(read_dimension(&layout, &reader));
        else if (!cells && names_equal(word.text, "Vertices"))
            TRY(read_vertices(intake, &reader, &layout));
        else if (cells && known >= 0)
            TRY(read_cells(intake, &reader, &layout, &SECTIONS[known]));
        else
            skip_section(&reader);
    }
    return PPN_OK;
}

ppn_status medit_read_text(Intake *intake, Reader *reader) {
    intake->file->format = text_of("MEDIT text");
    TRY(read_text_pass(intake, *reader, false));
    return read_text_pass(intake, *reader, true);
}

static ppn_status read_binary_section(Intake *intake, Reader *reader, Layout *layout, int64_t code,
                                      int64_t next) {
    if (code == CODE_DIMENSION) return read_dimension(layout, reader);
    if (code == CODE_VERTICES) return read_vertices(intake, reader, layout);
    for (size_t i = 0; i < COUNT_OF(SECTIONS); i++)
        if (SECTIONS[i].code == code) return read_cells(intake, reader, layout, &SECTIONS[i]);
    if (next < reader->at - reader->start || next > reader->end - reader->start)
        return READER_FAIL(reader, "a section ends outside the file: it is damaged or cut off");
    reader->at = reader->start + next;
    return PPN_OK;
}

ppn_status medit_read_binary(Intake *intake, Reader *reader) {
    intake->file->format = text_of("MEDIT binary");
    reader->binary = true;
    reader->big_endian = *reader->at == 0;
    int64_t version = 0, code = 0, next = 0;
    TRY(reader_skip_numbers(reader, 1, STORED_INT32));
    TRY(reader_integer(&version, reader, STORED_INT32));
    if (version < 1 || version > 4) return READER_FAIL(reader, "ppn reads MEDIT versions 1 to 4");
    Layout layout = {3, version == 4 ? STORED_INT64 : STORED_INT32,
                     version == 1 ? STORED_FLOAT : STORED_DOUBLE};
    for (;;) {
        TRY(reader_integer(&code, reader, STORED_INT32));
        if (code == CODE_END) return PPN_OK;
        TRY(reader_integer(&next, reader, version >= 3 ? STORED_INT64 : STORED_INT32));
        TRY(read_binary_section(intake, reader, &layout, code, next));
    }
}
