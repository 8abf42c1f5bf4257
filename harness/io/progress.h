// Progress on stderr: a bar with an estimate on a terminal, a plain line now and then elsewhere.
#ifndef PPN_IO_PROGRESS_H
#define PPN_IO_PROGRESS_H

#include <stdbool.h>

#include "scenes/support/format.h"

typedef enum ProgressStyle {
    PROGRESS_BAR,
    PROGRESS_LINES,
    PROGRESS_FOR_POOL, // lines of PROGRESS_POOL_PREFIX, the fraction and the text
} ProgressStyle;

#define PROGRESS_POOL_PREFIX "progress "

typedef struct Progress {
    ProgressStyle style;
    double shown; // on clock_seconds
    bool on_screen, updated;
    bool timed; // the next two are set
    double first_time, first_fraction;
} Progress;

double clock_seconds(void); // monotonic

// As in "40 s", "12 min", "3.5 h" or "20 days".
Text duration_text(double seconds);

Progress progress_start(void);
// At the rate since the first call, for work may go on from where it once stopped. NaN at first.
double progress_seconds_left(Progress *progress, double fraction, double now);
// Cheap to call often. `fraction` runs from 0 to 1.
__attribute__((format(printf, 3, 4))) void progress_update(Progress *progress, double fraction,
                                                           const char *format, ...);
// The same for a caller that knows the time left better than the fraction tells it; NaN if unknown.
__attribute__((format(printf, 4, 5))) void progress_update_left(Progress *progress, double fraction,
                                                                double seconds_left,
                                                                const char *format, ...);
// A line that stays.
__attribute__((format(printf, 2, 3))) void progress_note(Progress *progress, const char *format,
                                                         ...);
void progress_clear(Progress *progress);

#endif
