// Wavefront OBJ: the `v` and `f` lines. Textures, normals, groups and materials are passed over.
#include <string.h>

#include "scenes/formats/intake.h"
#include "scenes/support/names.h"

// A corner is v, v/vt, v/vt/vn or v//vn. A negative v counts back from the latest vertex.
static ppn_status read_face(Intake *intake, Reader *reader, int64_t vertices_so_far) {
    for (Word word = reader_word(reader); word.text[0]; word = reader_word(reader)) {
        word.text[1 + strcspn(word.text + 1, "/")] = '\0';
        int64_t tag = 0;
        TRY(reader_parse_integer(&tag, reader, &word));
        const bool counts_back = tag < 0 && tag >= -vertices_so_far;
        TRY(intake_add_corner(intake, reader, counts_back ? vertices_so_far + 1 + tag : tag));
    }
    return intake_end_polygon(intake, reader);
}

static ppn_status read_pass(Intake *intake, Reader reader, bool faces) {
    reader.within_line = true;
    for (int64_t vertices = 0; reader_advance(&reader); reader_skip_line(&reader)) {
        const Word keyword = reader_word(&reader);
        if (names_equal(keyword.text, "v")) {
            vertices++;
            if (!faces) TRY(intake_read_vertex(intake, &reader, vertices, 3, STORED_DOUBLE));
        } else if (names_equal(keyword.text, "f")) {
            if (faces) TRY(read_face(intake, &reader, vertices));
        } else if (names_equal(keyword.text, "surf")) {
            return READER_FAIL(&reader, "the file has free-form surfaces; export it as polygons");
        }
    }
    return PPN_OK;
}

// Vertices and faces may alternate, so each kind gets a pass of its own.
ppn_status obj_read(Intake *intake, Reader *reader) {
    intake->file->format = text_of("OBJ");
    const char *zero = memchr(reader->at, '\0', (size_t)(reader->end - reader->at));
    if (zero) {
        reader->at = zero;
        return READER_FAIL(reader, "the file holds a NUL byte: it is damaged, or not OBJ text");
    }
    TRY(read_pass(intake, *reader, false));
    return read_pass(intake, *reader, true);
}
