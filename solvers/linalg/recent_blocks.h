// The blocks that were last looked up. Neighbouring elements share most of theirs, and a search
// along a row costs a mispredicted branch or two.
#ifndef PPN_LINALG_RECENT_BLOCKS_H
#define PPN_LINALG_RECENT_BLOCKS_H

#include <stdbool.h>
#include <stdint.h>

enum { RECENT_BITS = 9 };

// A block above the diagonal.
typedef struct Coupling {
    int32_t row, column;
} Coupling;

typedef struct RecentBlocks {
    uint64_t keys[1 << RECENT_BITS];
    int32_t values[1 << RECENT_BITS];
} RecentBlocks;

static inline Coupling coupling_of(int32_t a, int32_t b) {
    return (Coupling){a < b ? a : b, a < b ? b : a};
}

// Points *value at the caller's note on this block. False if that is yet to be written.
static inline bool recall_block(int32_t **value, RecentBlocks *recent, Coupling coupling) {
    const uint64_t key = (uint64_t)coupling.row << 32 | (uint32_t)coupling.column;
    const uint64_t place = key * 0x9e3779b97f4a7c15 >> (64 - RECENT_BITS); // Fibonacci hashing
    const bool known = recent->keys[place] == key;
    recent->keys[place] = key;
    *value = &recent->values[place];
    return known;
}

#endif
