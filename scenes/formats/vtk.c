// Legacy VTK up to version 5.1: unstructured grids and polygonal data.
#include <inttypes.h>
#include <string.h>

#include "scenes/formats/intake.h"
#include "scenes/support/names.h"

enum { TYPE_STRIP = 6, TYPE_POLYGON = 7, TYPE_PIXEL = 8 };

typedef struct NumberType {
    const char *name;
    Storage storage;
} NumberType;

static const NumberType NUMBER_TYPES[] = {
    {"float", STORED_FLOAT},         {"vtktypefloat32", STORED_FLOAT},
    {"double", STORED_DOUBLE},       {"vtktypefloat64", STORED_DOUBLE},
    {"char", STORED_INT8},           {"vtktypeint8", STORED_INT8},
    {"short", STORED_INT16},         {"vtktypeint16", STORED_INT16},
    {"int", STORED_INT32},           {"vtktypeint32", STORED_INT32},
    {"unsigned_int", STORED_INT32},  {"vtktypeuint32", STORED_INT32},
    {"long", STORED_INT64},          {"vtktypeint64", STORED_INT64},
    {"unsigned_long", STORED_INT64}, {"vtktypeuint64", STORED_INT64},
    {"vtkidtype", STORED_INT32},
};

typedef struct CellType {
    int number;
    CellShape shape;
    int node_count; // 0: any
} CellType;

static const CellType CELL_TYPES[] = {
    {0, CELL_POINT_OR_LINE, 0},  {1, CELL_POINT_OR_LINE, 1},  {2, CELL_POINT_OR_LINE, 0},
    {3, CELL_POINT_OR_LINE, 0},  {4, CELL_POINT_OR_LINE, 0},  {21, CELL_POINT_OR_LINE, 0},
    {35, CELL_POINT_OR_LINE, 0}, {68, CELL_POINT_OR_LINE, 0}, {5, CELL_TRIANGLE, 3},
    {22, CELL_TRIANGLE, 0},      {34, CELL_TRIANGLE, 7},      {69, CELL_TRIANGLE, 0},
    {9, CELL_QUADRILATERAL, 4},  {23, CELL_QUADRILATERAL, 8}, {28, CELL_QUADRILATERAL, 9},
    {70, CELL_QUADRILATERAL, 0}, {10, CELL_TETRAHEDRON, 4},   {24, CELL_TETRAHEDRON, 0},
    {71, CELL_TETRAHEDRON, 0},   {11, CELL_HEXAHEDRON, 0},    {12, CELL_HEXAHEDRON, 0},
    {25, CELL_HEXAHEDRON, 0},    {29, CELL_HEXAHEDRON, 0},    {72, CELL_HEXAHEDRON, 0},
    {13, CELL_PRISM, 0},         {15, CELL_PRISM, 0},         {16, CELL_PRISM, 0},
    {26, CELL_PRISM, 0},         {32, CELL_PRISM, 0},         {73, CELL_PRISM, 0},
    {14, CELL_PYRAMID, 0},       {27, CELL_PYRAMID, 0},       {74, CELL_PYRAMID, 0},
    {42, CELL_POLYHEDRON, 0},
};

static const char *const KEYWORDS[] = {
    "POINTS",   "CELLS",           "CELL_TYPES", "CONNECTIVITY", "VERTICES",
    "POLYGONS", "TRIANGLE_STRIPS", "LINES",      "POINT_DATA",   "CELL_DATA",
};

// Bookmarks into a list of cells. Before version 5 each cell starts with its node count; from then
// on there are offsets.
typedef struct CellList {
    int64_t count;
    bool has_offsets;
    Reader offsets, nodes;
    Storage offset_storage, node_storage;
    int64_t used, size; // of the numbers under `nodes`
} CellList;

// Binary data starts on the line after its header.
static void start_data(Reader *reader) {
    if (reader->binary) reader_skip_line(reader);
}

static ppn_status read_number_type(Storage *storage, Reader *reader) {
    const Word word = reader_word(reader);
    const ptrdiff_t index =
        names_find(NAMES_IN(NUMBER_TYPES, COUNT_OF(NUMBER_TYPES), name), word.text);
    if (index < 0) return reader_unexpected(reader, "a type such as double or int", &word);
    *storage = NUMBER_TYPES[index].storage;
    start_data(reader);
    return PPN_OK;
}

// Passes over field data and metadata.
static void skip_to_keyword(Reader *reader) {
    do reader_skip_line(reader);
    while (reader_advance(reader) &&
           names_find(NAMES(KEYWORDS, COUNT_OF(KEYWORDS)), reader_peek(reader).text) < 0);
}

static ppn_status read_points(Intake *intake, Reader *reader) {
    int64_t count = 0;
    Storage storage = STORED_DOUBLE;
    TRY(reader_text_integer(&count, reader));
    TRY(read_number_type(&storage, reader));
    TRY(intake_expect_vertices(intake, reader, count));
    for (int64_t i = 0; i < count; i++) TRY(intake_read_vertex(intake, reader, i, 3, storage));
    return PPN_OK;
}

static ppn_status mark_cells(CellList *list, Reader *reader) {
    *list = (CellList){.node_storage = STORED_INT32};
    TRY(reader_text_integer(&list->count, reader));
    TRY(reader_text_integer(&list->size, reader));
    TRY(reader_check_count(reader, list->count, 1, "cells"));
    list->has_offsets = reader_accept(reader, "OFFSETS");
    if (list->has_offsets) {
        TRY(read_number_type(&list->offset_storage, reader));
        list->offsets = *reader;
        TRY(reader_skip_numbers(reader, list->count, list->offset_storage));
        if (list->count > 0) { // there is one more offset than cells, and the first is 0
            list->count--;
            TRY(reader_skip_numbers(&list->offsets, 1, list->offset_storage));
        }
        if (reader_accept(reader, "METADATA")) skip_to_keyword(reader);
        TRY(reader_expect(reader, "CONNECTIVITY"));
        TRY(read_number_type(&list->node_storage, reader));
    } else {
        start_data(reader);
    }
    list->nodes = *reader;
    return reader_skip_numbers(reader, list->size, list->node_storage);
}

static ppn_status next_node_count(int64_t *count, CellList *list) {
    Reader *reader = list->has_offsets ? &list->offsets : &list->nodes;
    int64_t value = 0;
    TRY(reader_integer(&value, reader, list->has_offsets ? list->offset_storage : STORED_INT32));
    const int64_t start = list->used + !list->has_offsets;
    const bool in_range = value >= 0 && value <= list->size;
    const int64_t end = list->has_offsets || !in_range ? value : start + value;
    if (end < start || end > list->size)
        return READER_FAIL(reader, "a cell reaches outside the list of %" PRId64 " numbers",
                           list->size);
    *count = end - start;
    list->used = end;
    return PPN_OK;
}

// A pixel's corners are in the order of a strip.
static ppn_status read_face(Intake *intake, CellList *list, int64_t count, bool is_strip) {
    int64_t last[3] = {0};
    for (int64_t i = 0; i < count; i++) {
        last[0] = last[1], last[1] = last[2];
        TRY(reader_integer(&last[2], &list->nodes, list->node_storage));
        if (!is_strip) TRY(intake_add_corner(intake, &list->nodes, last[2]));
        // A strip turns a corner by repeating a vertex.
        if (!is_strip || i < 2 || last[0] == last[1] || last[1] == last[2] || last[0] == last[2])
            continue;
        for (int j = 0; j < 3; j++)
            TRY(intake_add_corner(intake, &list->nodes, last[i % 2 ? 2 - j : j]));
        TRY(intake_end_polygon(intake, &list->nodes));
    }
    return is_strip ? PPN_OK : intake_end_polygon(intake, &list->nodes);
}

static ppn_status read_cell(Intake *intake, CellList *list, const Reader *reader, int64_t number) {
    int64_t count = 0;
    TRY(next_node_count(&count, list));
    if (number >= TYPE_STRIP && number <= TYPE_PIXEL)
        return read_face(intake, list, count, number != TYPE_POLYGON);
    for (const CellType *type = CELL_TYPES; type < CELL_TYPES + COUNT_OF(CELL_TYPES); type++) {
        if (type->number != number) continue;
        // Gmsh gives cells of third order and above the linear type.
        const bool is_curved = type->shape != CELL_POINT_OR_LINE && count >= 2 * type->node_count;
        if (type->node_count && count != type->node_count && !is_curved)
            return READER_FAIL(reader, "a cell of type %d has %" PRId64 " nodes instead of %d",
                               type->number, count, type->node_count);
        return intake_read_cell(intake, &list->nodes, type->shape, count, list->node_storage);
    }
    return READER_FAIL(reader, "ppn cannot simulate VTK's cell type %" PRId64, number);
}

static ppn_status read_typed_cells(Intake *intake, CellList *list, Reader *reader) {
    int64_t count = 0;
    TRY(reader_text_integer(&count, reader));
    if (count != list->count)
        return READER_FAIL(reader, "there are %" PRId64 " cell types for %" PRId64 " cells", count,
                           list->count);
    start_data(reader);
    for (int64_t number = 0; list->count > 0; list->count--) {
        TRY(reader_integer(&number, reader, STORED_INT32));
        TRY(read_cell(intake, list, reader, number));
    }
    return PPN_OK;
}

static ppn_status read_faces(Intake *intake, Reader *reader, int64_t type) {
    CellList list;
    TRY(mark_cells(&list, reader));
    for (int64_t i = 0; i < list.count; i++) TRY(read_cell(intake, &list, reader, type));
    return PPN_OK;
}

// The title may be anything or nothing, so look for the two words that follow it.
static ppn_status read_header(Intake *intake, Reader *reader) {
    Reader ahead = *reader;
    Word version = reader_skip_past(&ahead, "Version") ? reader_word(&ahead) : (Word){""};
    version.text[strspn(version.text, "0123456789.")] = '\0';
    for (ahead = *reader; reader_advance(&ahead); reader_skip_line(&ahead)) {
        Reader words = ahead;
        const bool binary = reader_accept(&words, "BINARY");
        if (!(binary || reader_accept(&words, "ASCII")) || !reader_accept(&words, "DATASET"))
            continue;
        *reader = words;
        const Word kind = reader_word(reader);
        if (names_find(NAMES_OF("UNSTRUCTURED_GRID", "POLYDATA"), kind.text) < 0)
            return reader_unexpected(
                reader, "UNSTRUCTURED_GRID or POLYDATA (a regular grid is made of hexahedra)",
                &kind);
        reader->binary = binary;
        reader->big_endian = true;
        snprintf(intake->file->format, sizeof intake->file->format, "VTK %.8s %s",
                 *version.text ? version.text : "legacy", binary ? "binary" : "text");
        return PPN_OK;
    }
    return READER_FAIL(reader, "no legacy VTK header: expected ASCII or BINARY, then DATASET");
}

ppn_status vtk_read(Intake *intake, Reader *reader) {
    TRY(read_header(intake, reader));
    CellList cells = {0}, ignored;
    for (;;) {
        if (reader_accept(reader, "POINTS"))
            TRY(read_points(intake, reader));
        else if (cells.count == 0 && reader_accept(reader, "CELLS"))
            TRY(mark_cells(&cells, reader));
        else if (reader_accept(reader, "CELL_TYPES"))
            TRY(read_typed_cells(intake, &cells, reader));
        else if (reader_accept(reader, "POLYGONS"))
            TRY(read_faces(intake, reader, TYPE_POLYGON));
        else if (reader_accept(reader, "TRIANGLE_STRIPS"))
            TRY(read_faces(intake, reader, TYPE_STRIP));
        else if (reader_accept(reader, "VERTICES") || reader_accept(reader, "LINES"))
            TRY(mark_cells(&ignored, reader));
        else if (reader_accept(reader, "METADATA") || reader_accept(reader, "FIELD"))
            skip_to_keyword(reader);
        else
            break;
    }
    const Word word = reader_word(reader);
    if (cells.count > 0) return reader_unexpected(reader, "CELL_TYPES", &word);
    if (names_find(NAMES_OF("", "POINT_DATA", "CELL_DATA"), word.text) >= 0) return PPN_OK;
    return reader_unexpected(reader, "a keyword", &word);
}
