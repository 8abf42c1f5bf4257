// Drives a fuzz target without libFuzzer: `fuzz_x ROUNDS FILE...` feeds it each file, and then so
// many seeded mutations of it.
#include <string.h>

#include "solvers/base/array.h"
#include "solvers/base/random.h"
#include "tests/fuzz/target.h"

enum { CAPACITY = 1 << 16 };

typedef struct Input {
    uint8_t data[CAPACITY];
    size_t size;
} Input;

static void splice(Input *input, size_t at, size_t removed, const void *added, size_t added_size) {
    if (removed > input->size - at) removed = input->size - at;
    if (input->size - removed + added_size > CAPACITY) return;
    memmove(input->data + at + added_size, input->data + at + removed, input->size - at - removed);
    memcpy(input->data + at, added, added_size);
    input->size += added_size - removed;
}

static void mutate(Input *input, const Input *original, uint64_t *random) {
    static const char *const WORDS[] = {
        "0", "-1", "nan", "1e999", "2147483648", "99999999999999999999", "1/0", ",", " ", "\n",
        "[", "{",  "*a",  "&a ",   "#",          "\xff\xff\xff\x7f",     ": ",  "=", "3", "0.5"};
    const size_t at = random_next(random) % (input->size + 1), length = random_next(random) % 24;
    const size_t source = random_next(random) % (original->size + 1);
    const char *word = WORDS[random_next(random) % COUNT_OF(WORDS)];
    const uint8_t byte = (uint8_t)random_next(random);
    switch (random_next(random) % 8) {
    case 0: input->size = at; break;
    case 1: splice(input, at, length, "", 0); break;
    case 2:
        splice(input, at, 0, original->data + source,
               length < original->size - source ? length : original->size - source);
        break;
    case 3:
    case 4: splice(input, at, 1, &byte, 1); break;
    default: splice(input, at, length % 3, word, strlen(word));
    }
}

// A copy of the exact size lets the address sanitizer see a read past its end.
static void feed(const Input *input) {
    uint8_t *copy = malloc(input->size ? input->size : 1);
    REQUIRE(copy);
    memcpy(copy, input->data, input->size);
    LLVMFuzzerTestOneInput(copy, input->size);
    free(copy);
}

int main(int argc, char **argv) {
    static Input original, input;
    REQUIRE(argc > 2);
    const long rounds = strtol(argv[1], NULL, 10);
    uint64_t random = 1;
    for (int i = 2; i < argc; i++) {
        FILE *file = fopen(argv[i], "rb");
        REQUIRE(file);
        original.size = fread(original.data, 1, CAPACITY, file);
        fclose(file);
        feed(&original);
        for (long round = 0; round < rounds; round++) {
            input = original;
            for (long change = 0; change <= round % 3; change++) mutate(&input, &original, &random);
            feed(&input);
        }
    }
    printf("%ld accepted, %ld refused\n", accepted_count, refused_count);
    return 0;
}
