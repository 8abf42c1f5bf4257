#include "scenes/formats/reader.h"

#include <assert.h>
#include <inttypes.h>
#include <string.h>

#include "scenes/support/names.h"
#include "scenes/support/number.h"

size_t storage_size(Storage storage) {
    static const size_t SIZES[] = {1, 2, 4, 8, 1, 2, 4, 8, 4, 8};
    return SIZES[storage];
}

Reader reader_start(const Bytes *bytes, const char *path, ppn_error *error) {
    const char *start = bytes->data;
    return (Reader){
        .path = path, .start = start, .at = start, .end = start + bytes->size, .error = error};
}

void reader_blame(const Reader *reader, const char *cause) {
    assert(reader->start <= reader->at && reader->at <= reader->end);
    const size_t offset = (size_t)(reader->at - reader->start);
    const size_t line =
        reader->lines_before + (reader->binary ? 1 : text_line_at(reader->start, offset));
    if (!reader->binary)
        error_format(reader->error, "%s:%zu: %s", reader->path, line, cause);
    else if (reader->array)
        error_format(reader->error, "%s:%zu: byte %zu of the %s: %s", reader->path, line, offset,
                     reader->array, cause);
    else
        error_format(reader->error, "%s: byte %zu: %s", reader->path, offset, cause);
}

ppn_status reader_unexpected(const Reader *reader, const char *what, const Word *found) {
    if (!found->text[0])
        return READER_FAIL(reader, "expected %s, but the %s", what,
                           reader_remaining(reader) ? "line ends" : "file ends: it is cut off");
    Word shown = *found;
    for (char *letter = shown.text; *letter; letter++)
        if (*letter < ' ' || *letter > '~') *letter = '?';
    return READER_FAIL(reader, "expected %s, but found '%.40s'", what, shown.text);
}

static bool is_newline(char letter) {
    return letter == '\n' || letter == '\r';
}

// DOS tools end a text with 0x1a.
static bool is_space(char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r') || letter == 0x1a;
}

// Looking one or two bytes ahead is safe: the buffer ends with a NUL.
static void skip_blanks(Reader *reader, bool across_lines) {
    while (reader->at < reader->end) {
        const char *at = reader->at;
        if (is_newline(*at) && !across_lines) return;
        if (is_space(*at))
            reader->at++;
        else if (at[0] == '\\' && is_newline(at[1]))
            reader_skip_line(reader); // OBJ joins lines so
        else if (*at == '#' || *at == '%' || (at[0] == '/' && at[1] == '/'))
            while (reader->at < reader->end && !is_newline(*reader->at)) reader->at++;
        else
            return;
    }
}

// Microsoft's C library spells what is not finite as 1.#INF, -1.#IND or 1.#QNAN, and rounds those
// to the likes of 1.#J and 1.#R. Taken for a comment, they would read as 1.
static bool ends_word(const char *at, size_t length) {
    if (*at != '#') return is_space(*at);
    return length < 2 || strncmp(at - 2, "1.", 2) != 0 || !at[1] || !strchr("IJQRS", at[1]);
}

Word reader_word(Reader *reader) {
    skip_blanks(reader, !reader->within_line);
    Word word;
    size_t length = 0;
    const char *at = reader->at;
    for (const char *const end = reader->end; at < end && !ends_word(at, length); at++) {
        if (length + 1 == sizeof word.text)
            word.text[length - 1] = '?'; // no longer a number
        else
            word.text[length++] = (char)(*at ? *at : '?');
    }
    reader->at = at;
    word.text[length] = '\0';
    return word;
}

Word reader_peek(const Reader *reader) {
    Reader ahead = *reader;
    return reader_word(&ahead);
}

bool reader_accept(Reader *reader, const char *keyword) {
    Reader ahead = *reader;
    const Word word = reader_word(&ahead);
    if (!names_equal(word.text, keyword)) return false;
    *reader = ahead;
    return true;
}

ppn_status reader_expect(Reader *reader, const char *keyword) {
    const Word word = reader_word(reader);
    return names_equal(word.text, keyword) ? PPN_OK : reader_unexpected(reader, keyword, &word);
}

bool reader_advance(Reader *reader) {
    skip_blanks(reader, true);
    return reader->at < reader->end;
}

void reader_skip_line(Reader *reader) {
    while (reader->at < reader->end && !is_newline(*reader->at)) reader->at++;
    if (reader->at < reader->end) reader->at += strncmp(reader->at, "\r\n", 2) == 0 ? 2 : 1;
}

bool reader_skip_past(Reader *reader, const char *bytes) {
    const char *found = memmem(reader->at, reader_remaining(reader), bytes, strlen(bytes));
    if (found) reader->at = found + strlen(bytes);
    return found != NULL;
}

ppn_status reader_number_type(Storage *storage, Reader *reader, const NumberType *types,
                              size_t count) {
    const Word word = reader_word(reader);
    const ptrdiff_t index = names_find(NAMES_IN(types, count, name), word.text);
    if (index < 0) return reader_unexpected(reader, "a type such as double or int", &word);
    *storage = types[index].storage;
    return PPN_OK;
}

static bool is_whole(double real) {
    return real == floor(real) && fabs(real) <= 0x1p53;
}

ppn_status reader_parse_integer(int64_t *value, const Reader *reader, const Word *word) {
    const char *first = word->text + (word->text[0] == '-' || word->text[0] == '+'), *digit = first;
    int64_t magnitude = 0;
    for (; *digit >= '0' && *digit <= '9' && magnitude < INT64_MAX / 10; digit++)
        magnitude = 10 * magnitude + (*digit - '0');
    *value = word->text[0] == '-' ? -magnitude : magnitude;
    if (digit > first && !*digit) return PPN_OK;
    // Scripts that keep indices in an array of floats write them as 1.0 or 1e+00.
    double real = 0;
    if (!number_parse(&real, word->text) || !is_whole(real))
        return reader_unexpected(reader, "a whole number", word);
    *value = (int64_t)real;
    return PPN_OK;
}

ppn_status reader_text_integer(int64_t *value, Reader *reader) {
    const Word word = reader_word(reader);
    return reader_parse_integer(value, reader, &word);
}

static ppn_status read_bits(uint64_t *bits, Reader *reader, Storage storage) {
    const size_t size = storage_size(storage);
    *bits = 0;
    if (reader_remaining(reader) < size)
        return READER_FAIL(reader, "expected a number, but the file ends: it is cut off");
    for (size_t i = 0; i < size; i++)
        *bits = *bits << 8 | (uint8_t)reader->at[reader->big_endian ? i : size - 1 - i];
    reader->at += size;
    return PPN_OK;
}

static int64_t integer_of(uint64_t bits, Storage storage) {
    if (storage >= STORED_UINT8) return bits > INT64_MAX ? INT64_MAX : (int64_t)bits;
    const uint64_t sign = UINT64_C(1) << (8 * storage_size(storage) - 1);
    return (int64_t)((bits ^ sign) - sign);
}

ppn_status reader_integer(int64_t *value, Reader *reader, Storage storage) {
    if (!reader->binary) return reader_text_integer(value, reader);
    if (storage >= STORED_FLOAT) {
        double real = 0;
        TRY(reader_real(&real, reader, storage));
        if (!is_whole(real))
            return READER_FAIL(reader, "expected a whole number, but found %g", real);
        *value = (int64_t)real;
        return PPN_OK;
    }
    uint64_t bits = 0;
    TRY(read_bits(&bits, reader, storage));
    *value = integer_of(bits, storage);
    return PPN_OK;
}

static ppn_status read_text_real(double *value, Reader *reader) {
    const Word word = reader_word(reader);
    if (number_parse(value, word.text)) return PPN_OK;
    if (strchr(word.text, '#') || strcasestr(word.text, "nan")) { // as other C libraries spell them
        *value = strstr(word.text, "#INF") ? INFINITY : NAN;
        return PPN_OK;
    }
    Word respelled = word;
    char *exponent = strpbrk(respelled.text, "dD"); // Fortran's 1.5D+00
    if (exponent) *exponent = 'e';
    if (number_parse(value, respelled.text)) return PPN_OK;
    return reader_unexpected(
        reader, strchr(word.text, ',') ? "a number with a decimal point" : "a number", &word);
}

ppn_status reader_real(double *value, Reader *reader, Storage storage) {
    if (!reader->binary) return read_text_real(value, reader);
    uint64_t bits = 0;
    TRY(read_bits(&bits, reader, storage));
    const union {
        uint64_t bits;
        double real;
    } wide = {bits};
    const union {
        uint32_t bits;
        float real;
    } narrow = {(uint32_t)bits};
    *value = storage == STORED_DOUBLE  ? wide.real
             : storage == STORED_FLOAT ? narrow.real
                                       : (double)integer_of(bits, storage);
    return PPN_OK;
}

ppn_status reader_skip_numbers(Reader *reader, int64_t count, Storage storage) {
    TRY(reader_check_count(reader, count, 1, "numbers"));
    double ignored = 0;
    for (int64_t i = 0; i < count; i++) TRY(reader_real(&ignored, reader, storage));
    return PPN_OK;
}

ppn_status reader_check_count(const Reader *reader, int64_t count, int64_t numbers_each,
                              const char *what) {
    assert(numbers_each > 0);
    // A spelled number takes a digit and a space at the least.
    const int64_t room =
        (int64_t)reader_remaining(reader) / (reader->binary ? 1 : 2) / numbers_each;
    if (count >= 0 && count <= room) return PPN_OK;
    return READER_FAIL(reader,
                       "the header claims %" PRId64 " %s, which the remaining %zu bytes cannot "
                       "hold: the count is wrong or the file is cut off",
                       count, what, reader_remaining(reader));
}
