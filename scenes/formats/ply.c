// Stanford PLY, text and binary: the vertices' x, y and z, and faces or strips. Other elements and
// properties are passed over.
#include "scenes/formats/intake.h"
#include "scenes/support/names.h"

static const NumberType NUMBER_TYPES[] = {
    {"char", STORED_INT8},     {"int8", STORED_INT8},     {"uchar", STORED_UINT8},
    {"uint8", STORED_UINT8},   {"short", STORED_INT16},   {"int16", STORED_INT16},
    {"ushort", STORED_UINT16}, {"uint16", STORED_UINT16}, {"int", STORED_INT32},
    {"int32", STORED_INT32},   {"uint", STORED_UINT32},   {"uint32", STORED_UINT32},
    {"int64", STORED_INT64},   {"uint64", STORED_UINT64}, {"float", STORED_FLOAT},
    {"float32", STORED_FLOAT}, {"double", STORED_DOUBLE}, {"float64", STORED_DOUBLE},
};

typedef enum ElementKind {
    ELEMENT_OTHER = -1,
    ELEMENT_VERTEX,
    ELEMENT_FACE,
    ELEMENT_STRIPS
} ElementKind;
typedef enum Role { ROLE_NONE = -1, ROLE_X, ROLE_Y, ROLE_Z, ROLE_CORNERS } Role;

typedef struct Property {
    Role role;
    bool is_list;
    Storage length_storage, storage;
} Property;

typedef struct Element {
    ElementKind kind;
    int64_t count;
    size_t first_property, property_count;
    unsigned roles; // as bits
} Element;

typedef struct Ply {
    Intake *intake;
    ARRAY(Element) elements;
    ARRAY(Property) properties;
} Ply;

static ppn_status read_type(Storage *storage, Reader *reader) {
    return reader_number_type(storage, reader, NUMBER_TYPES, COUNT_OF(NUMBER_TYPES));
}

static ppn_status read_element_line(Ply *ply, Reader *reader) {
    Element element = {.kind = (ElementKind)names_find(NAMES_OF("vertex", "face", "tristrips"),
                                                       reader_word(reader).text),
                       .first_property = ply->properties.count};
    TRY(reader_text_integer(&element.count, reader));
    return ARRAY_PUSH(&ply->elements, element);
}

static ppn_status read_property_line(Ply *ply, Reader *reader) {
    if (ply->elements.count == 0) return READER_FAIL(reader, "a property comes before any element");
    Element *element = &ply->elements.items[ply->elements.count - 1];
    Property property = {.role = ROLE_NONE, .is_list = reader_accept(reader, "list")};
    if (property.is_list) TRY(read_type(&property.length_storage, reader));
    TRY(read_type(&property.storage, reader));
    const Word name = reader_word(reader);
    if (element->kind == ELEMENT_VERTEX && !property.is_list)
        property.role = (Role)names_find(NAMES_OF("x", "y", "z"), name.text);
    if (element->kind >= ELEMENT_FACE && property.is_list &&
        names_find(NAMES_OF("vertex_indices", "vertex_index"), name.text) >= 0)
        property.role = ROLE_CORNERS;
    if (property.role != ROLE_NONE) {
        if (element->roles & 1U << property.role)
            return READER_FAIL(reader, "the property %s is given twice", name.text);
        element->roles |= 1U << property.role;
    }
    element->property_count++;
    return ARRAY_PUSH(&ply->properties, property);
}

// Old Blender signs a file with a bare "Created by" line. Among the elements, an unknown line may
// be a misspelt property, without which every row would be misread.
static bool is_comment(const Ply *ply, const Word *keyword) {
    return names_find(NAMES_OF("comment", "obj_info"), keyword->text) >= 0 ||
           (ply->elements.count == 0 && keyword->text[0]);
}

static ppn_status read_header(Ply *ply, Reader *reader) {
    TRY(reader_expect(reader, "ply"));
    ptrdiff_t format = -1;
    reader->within_line = true;
    for (bool ended = false; !ended; reader_skip_line(reader)) {
        reader_advance(reader);
        const Word keyword = reader_word(reader);
        if (names_equal(keyword.text, "format")) {
            const Word word = reader_word(reader);
            format = names_find(NAMES_OF("ascii", "binary_little_endian", "binary_big_endian"),
                                word.text);
            if (format < 0)
                return reader_unexpected(reader, "ascii, binary_little_endian or binary_big_endian",
                                         &word);
        } else if (names_equal(keyword.text, "element")) {
            TRY(read_element_line(ply, reader));
        } else if (names_equal(keyword.text, "property")) {
            TRY(read_property_line(ply, reader));
        } else if (names_equal(keyword.text, "end_header")) {
            if (format < 0) return READER_FAIL(reader, "the header has no format line");
            ended = true;
        } else if (!is_comment(ply, &keyword)) {
            return reader_unexpected(reader, "element, property, comment or end_header", &keyword);
        }
    }
    reader->within_line = false;
    reader->binary = format > 0;
    reader->big_endian = format == 2;
    ply->intake->file->format = text_of("PLY %s", reader->binary ? "binary" : "text");
    return PPN_OK;
}

static ppn_status read_corners(Intake *intake, Reader *reader, ElementKind kind, int64_t length,
                               Storage storage) {
    // meshio lists a mesh's points and lines among the faces.
    if (length < 3) return reader_skip_numbers(reader, length, storage);
    TRY(reader_check_count(reader, length - 1, 1, "corners"));
    Strip strip = {0};
    for (int64_t i = 0, tag = 0; i < length; i++) {
        TRY(reader_integer(&tag, reader, storage));
        if (kind == ELEMENT_FACE)
            TRY(intake_add_corner(intake, reader, tag));
        else if (tag == -1)
            strip = (Strip){0};
        else
            TRY(intake_extend_strip(intake, reader, &strip, tag));
    }
    return kind == ELEMENT_FACE ? intake_end_polygon(intake, reader) : PPN_OK;
}

static ppn_status read_row(const Ply *ply, Reader *reader, const Element *element, int64_t row,
                           bool wanted) {
    double position[3] = {0}, ignored = 0;
    for (size_t i = 0; i < element->property_count; i++) {
        const Property property = ply->properties.items[element->first_property + i];
        int64_t length = 0;
        if (property.is_list) TRY(reader_integer(&length, reader, property.length_storage));
        if (!property.is_list)
            TRY(reader_real(property.role == ROLE_NONE ? &ignored : &position[property.role],
                            reader, property.storage));
        else if (wanted && property.role == ROLE_CORNERS)
            TRY(read_corners(ply->intake, reader, element->kind, length, property.storage));
        else
            TRY(reader_skip_numbers(reader, length, property.storage));
    }
    if (!wanted || element->kind != ELEMENT_VERTEX) return PPN_OK;
    return intake_add_vertex(ply->intake, reader, row, position);
}

static ppn_status check_element(const Ply *ply, const Reader *reader, const Element *element) {
    const unsigned needed =
        element->kind == ELEMENT_VERTEX ? 1U << ROLE_X | 1U << ROLE_Y : 1U << ROLE_CORNERS;
    if (element->count == 0) return PPN_OK;
    if (element->kind != ELEMENT_OTHER && (element->roles & needed) != needed)
        return READER_FAIL(reader, "the header gives the %s",
                           element->kind == ELEMENT_VERTEX ? "vertices no x and y"
                                                           : "faces no list vertex_indices");
    if (element->property_count == 0) return READER_FAIL(reader, "an element has no properties");
    if (element->kind == ELEMENT_VERTEX)
        TRY(intake_expect_vertices(ply->intake, reader, element->count));
    return reader_check_count(reader, element->count, 1,
                              element->kind == ELEMENT_FACE ? "faces" : "elements");
}

static ppn_status read_pass(const Ply *ply, Reader reader, bool faces) {
    for (size_t i = 0; i < ply->elements.count; i++) {
        const Element *element = &ply->elements.items[i];
        if (!faces) TRY(check_element(ply, &reader, element));
        for (int64_t row = 0; row < element->count; row++)
            TRY(read_row(ply, &reader, element, row, faces == (element->kind >= ELEMENT_FACE)));
    }
    // Some writers end a binary file with a newline.
    const bool goes_on = reader.binary ? reader_remaining(&reader) > 2 : reader_advance(&reader);
    if (goes_on) return READER_FAIL(&reader, "there are more rows than the header counts");
    return PPN_OK;
}

// Faces may come before the vertices, so each kind gets a pass of its own.
ppn_status ply_read(Intake *intake, Reader *reader) {
    Ply ply = {.intake = intake};
    ppn_status status = read_header(&ply, reader);
    if (status == PPN_OK) status = read_pass(&ply, *reader, false);
    if (status == PPN_OK) status = read_pass(&ply, *reader, true);
    free(ply.elements.items);
    free(ply.properties.items);
    return status;
}
