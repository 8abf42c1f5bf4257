#include "harness/study/report/gauge.h"

#include "harness/statistics/estimate.h"

enum { WIDTH = 140, MARGIN = 10 };

// Ratios and shares read best on a log scale, which needs positive values.
static double position(Interval axis, double value) {
    if (isinf(value)) return value < 0 ? 0 : WIDTH;
    if (axis.low == axis.high) return WIDTH / 2.0;
    const double share = axis.low > 0
                             ? (log(value) - log(axis.low)) / (log(axis.high) - log(axis.low))
                             : (value - axis.low) / (axis.high - axis.low);
    return MARGIN + share * (WIDTH - 2 * MARGIN);
}

static Interval axis_of(const Table *claims, size_t row) {
    const char *const columns[] = {"measured", "low",       "high",          "paper",
                                   "band_low", "band_high", "direction_low", "direction_high"};
    Interval axis = {INFINITY, -INFINITY};
    for (size_t i = 0; i < COUNT_OF(columns); i++) {
        const double value = table_number(claims, row, columns[i]);
        if (isfinite(value)) axis = (Interval){fmin(axis.low, value), fmax(axis.high, value)};
    }
    return axis;
}

void gauge_write(FILE *page, const Table *claims, size_t row) {
    const double measured = table_number(claims, row, "measured");
    if (!isfinite(measured)) return;
    const Interval axis = axis_of(claims, row);
    // The cells beside it say the same in numbers.
    fprintf(page, "<svg class=gauge viewBox=\"0 0 %d 24\" aria-hidden=true>", WIDTH);

    const double left = position(axis, table_number(claims, row, "band_low")),
                 right = position(axis, table_number(claims, row, "band_high"));
    fprintf(page, "<path class=band d=\"M%.1f 7H%.1fV21H%.1fZ\"/>", left, right, left);
    const char *const edges[] = {"direction_low", "direction_high"};
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        const double edge = table_number(claims, row, edges[i]);
        if (isfinite(edge))
            fprintf(page, "<path class=edge d=\"M%.1f 4V24\"/>", position(axis, edge));
    }
    const double paper = table_number(claims, row, "paper");
    if (isfinite(paper))
        fprintf(page, "<path class=paper d=\"M%.1f 9l-4-8h8z\"/>", position(axis, paper));
    const double low = table_number(claims, row, "low"), high = table_number(claims, row, "high");
    if (low < high)
        fprintf(page, "<path class=interval d=\"M%.1f 14H%.1f\"/>", position(axis, low),
                position(axis, high));
    fprintf(page, "<circle cx=%.1f cy=14 r=3.5 /></svg>", position(axis, measured));
}

void gauge_write_legend(FILE *page) {
    fputs("<p class=\"note legend\">● our figure, on its interval. ▼ the published figure. Shaded: "
          "the band that counts as a match. Dashed: where the claimed side ends. Each picture has "
          "its own axis.\n",
          page);
}
