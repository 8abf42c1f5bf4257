// A Matrix with both triangles, in compressed rows of blocks, as other codes expect it.
#ifndef PPN_LINALG_BLOCK_ROWS_H
#define PPN_LINALG_BLOCK_ROWS_H

#include "solvers/linalg/matrix.h"

typedef struct BlockRows {
    ARRAY(int64_t) starts; // of each row, and the end of the last
    IndexArray columns;    // ascending in a row
    ARRAY(Mat3) blocks;
} BlockRows;

ppn_status block_rows_copy(BlockRows *rows, const Matrix *matrix);
void block_rows_free(BlockRows *rows);

#endif
