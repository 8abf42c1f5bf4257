// Collecting the rows, judging them, and showing them as CSV and on the terminal.
#include <stdarg.h>

#include "harness/bench/bench.h"
#include "harness/io/table.h"
#include "harness/machine/build_info.h"
#include "harness/machine/machine.h"

static const char *const bound_names[] = {"", "at least", "at most", "under"};

void bench_add(Bench *bench, BenchRow row, const char *format, ...) {
    BenchRecord record = {row, text_of("%s", row.name), ""};
    record.row.name = NULL;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(record.method, sizeof record.method, format, arguments);
    va_end(arguments);
    PUSH(&bench->rows, record);
}

Text bench_sized_name(const char *name, Size size) {
    return text_of("%s (%s)", name, size == SIZE_SMALL ? "small" : "large");
}

static double ratio_of(const BenchRow *row) {
    return row->speedup ? row->baseline / row->ours : row->ours / row->baseline;
}

static const char *verdict_of(const BenchRow *row) {
    const double ratio = ratio_of(row);
    if (isnan(ratio)) return "not measured";
    if (row->bound == BOUND_NONE) return "no target";
    const bool met = row->bound == BOUND_AT_LEAST  ? ratio >= row->target
                     : row->bound == BOUND_AT_MOST ? ratio <= row->target
                                                   : ratio < row->target;
    return met ? "met" : "missed";
}

typedef void SetNumber(Table *table, const char *column, double value);

// The columns with which both the file's rows and the terminal's begin.
static void begin_row(Table *table, const BenchRecord *record, SetNumber *set_number) {
    const BenchRow *const row = &record->row;
    table_add_row(table);
    table_set_text(table, "row", record->name.text);
    set_number(table, "ours", row->ours);
    set_number(table, "baseline", row->baseline);
    table_set_text(table, "unit", row->unit);
    set_number(table, "ratio", ratio_of(row));
}

static void add_record(Table *table, const Bench *bench, const BenchRecord *record) {
    const BenchRow *const row = &record->row;
    begin_row(table, record, table_set_number);
    table_set_text(table, "ratio_of", row->speedup ? "baseline/ours" : "ours/baseline");
    table_set_text(table, "bound", bound_names[row->bound]);
    table_set_number(table, "target", row->bound == BOUND_NONE ? NAN : row->target);
    table_set_text(table, "verdict", verdict_of(row));
    table_set_text(table, "sizes", bench->quick ? "quick" : "full");
    table_set_text(table, "simd", ppn_simd_name(PPN_SIMD_BEST));
    table_set_integer(table, "cache_mib", bench->cache_mib);
    table_set_text(table, "cache_source", bench->cache_source);
    table_set_text(table, "cpu", machine_cpu());
    table_set_text(table, "commit", build_info.commit);
    table_set_text(table, "method", record->method);
}

ppn_status bench_write(const Bench *bench, const char *path, ppn_error *error) {
    SCOPED(table_free) Table table = {0};
    for (size_t i = 0; i < bench->rows.count; i++) add_record(&table, bench, &bench->rows.items[i]);
    return table_write(&table, path, error);
}

static void set_figure(Table *view, const char *column, double value) {
    table_set_format(view, column, isnan(value) ? "-" : value < 999.5 ? "%.3g" : "%.0f", value);
}

void bench_print(const Bench *bench) {
    SCOPED(table_free) Table view = {0};
    for (size_t i = 0; i < bench->rows.count; i++) {
        const BenchRow *const row = &bench->rows.items[i].row;
        begin_row(&view, &bench->rows.items[i], set_figure);
        table_set_format(&view, "target", row->bound == BOUND_NONE ? "-" : "%s %g",
                         bound_names[row->bound], row->target);
        table_set_text(&view, "verdict", verdict_of(row));
    }
    table_print(stdout, &view);
    printf("\n%s, SIMD path %s, sizes for a cache of %d MiB (%s).\n", machine_cpu(),
           ppn_simd_name(PPN_SIMD_BEST), bench->cache_mib, bench->cache_source);
    if (bench->quick) puts("Quick sizes: these figures say nothing about the targets.");
}
