#include "scenes/formats/vtu_outline.h"

#include <expat.h>
#include <string.h>

#include "scenes/support/names.h"

enum { CHUNK_BYTES = 1 << 24, MAX_DEPTH = 32 };

// The elements that lead to a mesh's array lie at these depths.
enum { DEPTH_FILE = 1, DEPTH_GRID, DEPTH_PIECE, DEPTH_SECTION, DEPTH_ARRAY };

static const NumberType NUMBER_TYPES[] = {
    {"Int8", STORED_INT8},      {"UInt8", STORED_UINT8},   {"Int16", STORED_INT16},
    {"UInt16", STORED_UINT16},  {"Int32", STORED_INT32},   {"UInt32", STORED_UINT32},
    {"Int64", STORED_INT64},    {"UInt64", STORED_UINT64}, {"Float32", STORED_FLOAT},
    {"Float64", STORED_DOUBLE},
};

const char *const VTU_ARRAY_NAMES[ARRAY_ROLES] = {"points", "connectivity", "offsets", "types",
                                                  "vtkGhostType"};

typedef enum Section {
    SECTION_OTHER = -1,
    SECTION_POINTS,
    SECTION_CELLS,
    SECTION_CELL_DATA
} Section;

typedef struct Scan {
    VtuOutline *outline;
    const Reader *file;
    XML_Parser parser;
    const char *start;   // of the XML, past blank lines
    size_t lines_before; // it
    int depth;
    int followed; // how many of the open elements lead to a mesh's array
    Section section;
    VtuArray *array; // the open one
    ppn_status status;
    bool stopped;
} Scan;

Reader vtu_place(const Reader *file, size_t line) {
    Reader place = *file;
    place.at = place.end = place.start;
    place.lines_before = line - 1;
    return place;
}

static size_t current_line(const Scan *scan) {
    return scan->lines_before + XML_GetCurrentLineNumber(scan->parser);
}

// Expat may still report an event or two afterwards.
static void stop(Scan *scan, ppn_status status) {
    scan->status = status;
    scan->stopped = true;
    XML_StopParser(scan->parser, XML_FALSE);
}

// A start tag, and a reader that names its line.
typedef struct Tag {
    const char *name, **attributes;
    Reader place;
} Tag;

static const char *attribute(const Tag *tag, const char *name, const char *otherwise) {
    for (const char **pair = tag->attributes; *pair; pair += 2)
        if (strcmp(pair[0], name) == 0) return pair[1];
    return otherwise;
}

// A reader over an attribute's value. Without `otherwise`, it must be there.
static ppn_status open_attribute(Reader *value, const Tag *tag, const char *name,
                                 const char *otherwise) {
    const char *text = attribute(tag, name, otherwise);
    if (!text || !*text) return READER_FAIL(&tag->place, "<%s> has no %s", tag->name, name);
    *value = tag->place;
    value->start = value->at = text;
    value->end = text + strlen(text);
    return PPN_OK;
}

static ppn_status read_count(int64_t *count, const Tag *tag, const char *name,
                             const char *otherwise) {
    Reader value;
    TRY(open_attribute(&value, tag, name, otherwise));
    TRY(reader_text_integer(count, &value));
    if (*count >= 0 && !reader_advance(&value)) return PPN_OK;
    return READER_FAIL(&tag->place, "%s must be a whole number from 0", name);
}

static ppn_status read_choice(size_t *choice, const Tag *tag, const char *name,
                              const char *otherwise, Names choices) {
    Reader value;
    ppn_error cause;
    TRY(open_attribute(&value, tag, name, otherwise));
    if (names_lookup(choice, choices, name, reader_word(&value).text, &cause) == PPN_OK)
        return PPN_OK;
    return READER_FAIL(&tag->place, "%s", cause.message);
}

static ppn_status open_file(VtuOutline *outline, const Tag *tag) {
    if (strcmp(tag->name, "VTKFile") != 0)
        return READER_FAIL(&tag->place, "expected <VTKFile>, but found <%.40s>", tag->name);
    const char *type = attribute(tag, "type", "none");
    if (strcmp(type, "UnstructuredGrid") != 0)
        return READER_FAIL(&tag->place,
                           "ppn reads VTK's UnstructuredGrid, not %.40s; in ParaView, apply Clean "
                           "to Grid and save as .vtu",
                           type);
    size_t order = 0, header = 0;
    TRY(read_choice(&order, tag, "byte_order", "LittleEndian",
                    NAMES_OF("LittleEndian", "BigEndian")));
    TRY(read_choice(&header, tag, "header_type", "UInt32", NAMES_OF("UInt32", "UInt64")));
    outline->big_endian = order == 1;
    outline->header_storage = header == 1 ? STORED_UINT64 : STORED_UINT32;
    snprintf(outline->compressor.text, sizeof outline->compressor.text, "%s",
             attribute(tag, "compressor", ""));
    return PPN_OK;
}

static ppn_status open_piece(Scan *scan, const Tag *tag) {
    VtuPiece piece = {.line = current_line(scan)};
    TRY(read_count(&piece.point_count, tag, "NumberOfPoints", NULL));
    TRY(read_count(&piece.cell_count, tag, "NumberOfCells", NULL));
    return ARRAY_PUSH(&scan->outline->pieces, piece);
}

// ARRAY_ROLES for an array that is no part of the mesh.
static ArrayRole role_of(const Tag *tag, Section section) {
    if (section == SECTION_POINTS) return ARRAY_POINTS;
    const ptrdiff_t role =
        names_find(NAMES(VTU_ARRAY_NAMES, ARRAY_ROLES), attribute(tag, "Name", ""));
    const bool in_place = (role == ARRAY_GHOSTS) == (section == SECTION_CELL_DATA);
    return role > ARRAY_POINTS && in_place ? (ArrayRole)role : ARRAY_ROLES;
}

static ppn_status open_array(Scan *scan, const Tag *tag, ArrayRole role) {
    VtuOutline *outline = scan->outline;
    VtuArray *array = &outline->pieces.items[outline->pieces.count - 1].arrays[role];
    Reader steps;
    int64_t step = 0;
    TRY(open_attribute(&steps, tag, "TimeStep", "0"));
    TRY(reader_text_integer(&step, &steps));
    if (array->name) { // of several time steps, the first is the mesh
        if (step == array->step)
            return READER_FAIL(&tag->place, "the piece has its %s twice", array->name);
        outline->later_arrays++;
        if (step > array->step) return PPN_OK;
    }
    size_t format = 0, type = 0;
    int64_t offset = (int64_t)outline->text.count;
    TRY(read_choice(&format, tag, "format", "ascii", NAMES_OF("ascii", "binary", "appended")));
    TRY(read_choice(&type, tag, "type", NULL,
                    NAMES_IN(NUMBER_TYPES, COUNT_OF(NUMBER_TYPES), name)));
    if (format == FORMAT_APPENDED) TRY(read_count(&offset, tag, "offset", NULL));
    *array = (VtuArray){VTU_ARRAY_NAMES[role],      current_line(scan), (ArrayFormat)format,
                        NUMBER_TYPES[type].storage, .step = step,       .begin = (size_t)offset};
    scan->array = array;
    return read_count(&array->components, tag, "NumberOfComponents", "1");
}

// Raw data is not XML, so the scan ends here.
static ppn_status open_appended(Scan *scan, const Tag *tag) {
    size_t encoding = 0;
    TRY(read_choice(&encoding, tag, "encoding", NULL, NAMES_OF("raw", "base64")));
    const char *data =
        scan->start + XML_GetCurrentByteIndex(scan->parser) + XML_GetCurrentByteCount(scan->parser);
    data += strspn(data, " \t\r\n");
    scan->outline->appended = *data == '_' ? data + 1 : NULL;
    scan->outline->appended_is_base64 = encoding == 1;
    stop(scan, PPN_OK);
    return PPN_OK;
}

static ppn_status open_element(Scan *scan, const Tag *tag) {
    if (++scan->depth > MAX_DEPTH)
        return READER_FAIL(&tag->place, "the XML passes the limit of %d levels", MAX_DEPTH);
    if (scan->depth != scan->followed + 1) return PPN_OK;
    const char *name = tag->name;
    if (scan->depth == DEPTH_FILE) {
        TRY(open_file(scan->outline, tag));
    } else if (scan->depth == DEPTH_GRID && strcmp(name, "AppendedData") == 0) {
        return open_appended(scan, tag);
    } else if (scan->depth == DEPTH_PIECE && strcmp(name, "Piece") == 0) {
        TRY(open_piece(scan, tag));
    } else if (scan->depth == DEPTH_SECTION) {
        scan->section = (Section)names_find(NAMES_OF("Points", "Cells", "CellData"), name);
        if (scan->section == SECTION_OTHER) return PPN_OK;
    } else if (scan->depth == DEPTH_ARRAY && strcmp(name, "DataArray") == 0) {
        const ArrayRole role = role_of(tag, scan->section);
        if (role == ARRAY_ROLES) return PPN_OK;
        TRY(open_array(scan, tag, role));
    } else if (scan->depth != DEPTH_GRID) {
        return PPN_OK;
    }
    scan->followed++;
    return PPN_OK;
}

static void on_start(void *context, const char *name, const char **attributes) {
    Scan *scan = context;
    if (scan->stopped) return;
    const Tag tag = {name, attributes, vtu_place(scan->file, current_line(scan))};
    const ppn_status status = open_element(scan, &tag);
    if (status != PPN_OK) stop(scan, status);
}

static void keep_text(Scan *scan, const char *text, size_t length) {
    const size_t kept = scan->outline->text.count;
    if (ARRAY_RESIZE(&scan->outline->text, kept + length) == PPN_OK)
        memcpy(scan->outline->text.items + kept, text, length);
    else
        stop(scan, PPN_OUT_OF_MEMORY);
}

// ParaView puts elements with text of their own inside an array.
static void on_text(void *context, const char *text, int length) {
    Scan *scan = context;
    if (!scan->stopped && scan->array && scan->depth == DEPTH_ARRAY)
        keep_text(scan, text, (size_t)length);
}

static void on_end(void *context, const char *name) {
    (void)name;
    Scan *scan = context;
    if (scan->stopped) return;
    if (scan->array && scan->depth == DEPTH_ARRAY) {
        scan->array->end = scan->outline->text.count + 1;
        scan->array = NULL;
        keep_text(scan, "\n", 2);
    }
    if (scan->followed == scan->depth--) scan->followed--;
}

static void on_doctype(void *context, const char *name, const char *system, const char *public_id,
                       int has_subset) {
    (void)name, (void)system, (void)public_id, (void)has_subset;
    Scan *scan = context;
    const Reader place = vtu_place(scan->file, current_line(scan));
    stop(scan, READER_FAIL(&place, "a .vtu file may have no DOCTYPE"));
}

static ppn_status explain(const Scan *scan) {
    const enum XML_Error code = XML_GetErrorCode(scan->parser);
    const Reader place = vtu_place(scan->file, current_line(scan));
    if (code == XML_ERROR_NO_MEMORY) return PPN_OUT_OF_MEMORY;
    if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)
        return READER_FAIL(&place, "the file ends inside its XML: it is cut off");
    return READER_FAIL(&place, "this is not valid XML: %s", XML_ErrorString(code));
}

static ppn_status parse(Scan *scan) {
    XML_SetUserData(scan->parser, scan);
    XML_SetElementHandler(scan->parser, on_start, on_end);
    XML_SetCharacterDataHandler(scan->parser, on_text);
    XML_SetStartDoctypeDeclHandler(scan->parser, on_doctype);
    for (const char *at = scan->start;; at += CHUNK_BYTES) {
        const ptrdiff_t left = scan->file->end - at;
        const bool last = left <= CHUNK_BYTES;
        if (XML_Parse(scan->parser, at, last ? (int)left : CHUNK_BYTES, last) != XML_STATUS_OK)
            return scan->stopped ? scan->status : explain(scan);
        if (last) return PPN_OK;
    }
}

ppn_status vtu_outline_read(VtuOutline *outline, const Reader *file) {
    Reader ahead = *file;
    reader_advance(&ahead);
    // Every byte is a letter of Latin-1, so names in any encoding pass, whatever the file declares.
    Scan scan = {.outline = outline,
                 .file = file,
                 .parser = XML_ParserCreate("ISO-8859-1"),
                 .start = ahead.at,
                 .lines_before = text_line_at(file->start, (size_t)(ahead.at - file->start)) - 1};
    if (!scan.parser) return PPN_OUT_OF_MEMORY;
    const ppn_status status = parse(&scan);
    XML_ParserFree(scan.parser);
    return status;
}

void vtu_outline_free(VtuOutline *outline) {
    free(outline->pieces.items);
    free(outline->text.items);
    *outline = (VtuOutline){0};
}
