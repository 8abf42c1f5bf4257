#include "harness/paired/extrapolate.h"

#include "harness/run/record.h"

enum { STRETCHES = 100 };

static double weighted(const Table *steps, size_t row, const char *column) {
    return table_number(steps, row, WEIGHT_COLUMN) * table_number(steps, row, column);
}

// The relative variance of a whole run's total, if what differs from one stretch of it to the next
// is noise. One collision may last for many short steps, so those are taken together.
static double chaos_of(const Table *path, const char *column) {
    const size_t count = path->rows.count, length = count > STRETCHES ? count / STRETCHES : 1;
    double sum = 0, squares = 0, before = 0;
    for (size_t first = 0; first + length <= count; first += length) {
        double stretch = 0;
        for (size_t row = first; row < first + length; row++)
            stretch += table_number(path, row, column);
        if (first > 0) squares += (stretch - before) * (stretch - before) / 2;
        sum += stretch;
        before = stretch;
    }
    return sum > 0 ? squares / (sum * sum) : 0;
}

// A drawn step's piece of the estimate's relative error.
typedef struct Piece {
    double weight, value;
    size_t row;
} Piece;

static int as_drawn(const void *left, const void *right) {
    const Piece *a = left, *b = right;
    if (a->weight != b->weight) return a->weight > b->weight ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

// From the differences between neighbours in the order of drawing (Wolter 2007, section 8.6). A
// step that was certain adds nothing.
static double sampling_variance(size_t *uncertain, Piece *pieces, size_t count) {
    qsort(pieces, count, sizeof *pieces, as_drawn);
    while (count > 0 && pieces[count - 1].weight <= 1) count--;
    *uncertain = count;
    if (count == 1) return pieces->value * pieces->value * (1 - 1 / pieces->weight);
    double squares = 0;
    for (size_t i = 1; i < count; i++) {
        const double difference = pieces[i].value - pieces[i - 1].value;
        const double chance = (1 / pieces[i].weight + 1 / pieces[i - 1].weight) / 2;
        squares += (1 - chance) * difference * difference;
    }
    return count ? squares * (double)count / (2 * ((double)count - 1)) : 0;
}

// The interval is symmetric in the logarithm.
Estimate extrapolate(const Table *steps, const Table *others, const Table *path,
                     const char *column) {
    const double total = record_total(steps, column),
                 base = others ? record_total(others, column) : 1;
    const double value = total / base;
    if (!(total > 0 && base > 0)) return (Estimate){value, NAN, NAN};
    const size_t count = steps->rows.count;
    SCOPED(pointer_free) Piece *pieces = allocated(scoped_zeros(count, sizeof *pieces));
    for (size_t row = 0; row < count; row++)
        pieces[row] = (Piece){table_number(steps, row, WEIGHT_COLUMN),
                              weighted(steps, row, column) / total -
                                  (others ? weighted(others, row, column) / base : 0),
                              row};
    size_t uncertain;
    const double sampling = sampling_variance(&uncertain, pieces, count);

    const double t = student_t(uncertain > 1 ? uncertain - 1 : 1, CONFIDENCE), z = NORMAL_95;
    // Two whole runs are in schedule either way: those of the ratio, or the path and the solver's
    // own.
    const double reach = exp(sqrt(t * t * sampling + z * z * 2 * chaos_of(path, column)));
    return (Estimate){value, value / reach, value * reach};
}

ppn_status member_ratios(Estimate *ratios, Names columns, const char *folder, const char *other,
                         ppn_error *error) {
    SCOPED(table_free) Table steps = {0}, others = {0}, path = {0};
    TRY(table_read(&steps, path_of("%s/steps.csv", folder).text, error));
    TRY(table_read(&others, path_of("%s/steps.csv", other).text, error));
    TRY(table_read(&path, path_of("%s/../steps.csv", folder).text, error));
    for (size_t i = 0; i < columns.count; i++)
        ratios[i] = extrapolate(&steps, &others, &path, names_at(columns, i));
    return PPN_OK;
}
