// The one cursor that every mesh format reads through. It never leaves its buffer, and its errors
// name the line, or in a binary file the byte.
#ifndef PPN_FORMATS_READER_H
#define PPN_FORMATS_READER_H

#include "scenes/support/format.h"
#include "scenes/support/text.h"
#include "solvers/base/error.h"

// How a binary file stores a number. A text file just spells it.
typedef enum Storage {
    STORED_INT8,
    STORED_INT16,
    STORED_INT32,
    STORED_INT64,
    STORED_UINT8,
    STORED_UINT16,
    STORED_UINT32,
    STORED_UINT64,
    STORED_FLOAT,
    STORED_DOUBLE,
} Storage;

size_t storage_size(Storage storage);

// A format's name for a Storage.
typedef struct NumberType {
    const char *name;
    Storage storage;
} NumberType;

// A copy is a bookmark.
typedef struct Reader {
    const char *path;
    const char *start, *at, *end;
    bool binary;      // for the functions that take a Storage
    bool big_endian;  // likewise
    bool within_line; // a word may not come from the next line
    // Of a reader over one array that was taken out of its file: its name, and the lines above it.
    const char *array;
    size_t lines_before;
    ppn_error *error;
} Reader;

// A longer word is cut short. Empty at the end of the file, or under `within_line` of the line.
typedef struct Word {
    char text[128];
} Word;

Reader reader_start(const Bytes *bytes, const char *path, ppn_error *error);

static inline size_t reader_remaining(const Reader *reader) {
    return (size_t)(reader->end - reader->at);
}

#define READER_FAIL(reader, ...) (reader_blame((reader), text_of(__VA_ARGS__).text), PPN_INVALID)
void reader_blame(const Reader *reader, const char *cause);
// "expected WHAT, but found ..."
ppn_status reader_unexpected(const Reader *reader, const char *what, const Word *found);

// Words are set apart by white space and comments, which start with #, % or //.
Word reader_word(Reader *reader);
Word reader_peek(const Reader *reader);
bool reader_accept(Reader *reader, const char *keyword); // in any case; moves only on a match
ppn_status reader_expect(Reader *reader, const char *keyword);
// Moves to the next word, on any line, and says whether there is one.
bool reader_advance(Reader *reader);
void reader_skip_line(Reader *reader);
// Moves past the next occurrence of these bytes, if there is one.
bool reader_skip_past(Reader *reader, const char *bytes);

// Always from text.
ppn_status reader_number_type(Storage *storage, Reader *reader, const NumberType *types,
                              size_t count);
ppn_status reader_text_integer(int64_t *value, Reader *reader);
ppn_status reader_parse_integer(int64_t *value, const Reader *reader, const Word *word);

// A real number must be whole.
ppn_status reader_integer(int64_t *value, Reader *reader, Storage storage);
ppn_status reader_real(double *value, Reader *reader, Storage storage);
ppn_status reader_skip_numbers(Reader *reader, int64_t count, Storage storage);

// Refuses a count of items, of at least so many numbers each, that the rest of the file cannot
// hold.
ppn_status reader_check_count(const Reader *reader, int64_t count, int64_t numbers_each,
                              const char *what);

#endif
