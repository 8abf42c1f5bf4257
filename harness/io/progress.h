// Progress on stderr: a bar with an estimate on a terminal, a plain line now and then elsewhere.
#ifndef PPN_IO_PROGRESS_H
#define PPN_IO_PROGRESS_H

#include <stdbool.h>

typedef enum ProgressStyle {
    PROGRESS_BAR,
    PROGRESS_LINES,
    PROGRESS_FOR_POOL, // lines of PROGRESS_POOL_PREFIX, the fraction and the text
} ProgressStyle;

#define PROGRESS_POOL_PREFIX "progress "

typedef struct Progress {
    ProgressStyle style;
    double started, shown; // on clock_seconds
    bool on_screen;
} Progress;

double clock_seconds(void); // monotonic

Progress progress_start(void);
// Cheap to call often. `fraction` runs from 0 to 1.
__attribute__((format(printf, 3, 4))) void progress_update(Progress *progress, double fraction,
                                                           const char *format, ...);
// A line that stays.
__attribute__((format(printf, 2, 3))) void progress_note(Progress *progress, const char *format,
                                                         ...);
void progress_clear(Progress *progress);

#endif
