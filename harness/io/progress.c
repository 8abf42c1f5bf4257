#include "harness/io/progress.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { BAR_WIDTH = 16 };

static const double seconds_between[] = {
    [PROGRESS_BAR] = 0.1, [PROGRESS_LINES] = 5, [PROGRESS_FOR_POOL] = 0.2};

double clock_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_start(void) {
    const char *terminal = getenv("TERM");
    const bool bar = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    return (Progress){.style = bar ? PROGRESS_BAR : PROGRESS_LINES, .shown = clock_seconds()};
}

Text duration_text(double seconds) {
    const double hours = seconds / 3600;
    if (seconds <= 99) return text_of("%.0f s", ceil(seconds));
    if (seconds < 6000) return text_of("%.*f min", seconds < 297, seconds / 60);
    return hours < 120 ? text_of("%.*f h", hours < 9.95, hours) : text_of("%.0f days", hours / 24);
}

static void draw_bar(double fraction, const char *line) {
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    // A line that wraps cannot be drawn over.
    const int columns = window.ws_col ? window.ws_col : 80, width = columns < 100 ? 8 : BAR_WIDTH;
    const int room = columns - width - 4, filled = (int)(fraction * width);
    fprintf(stderr, "\r[%.*s%*s] %.*s\033[K", filled, "################", width - filled, "",
            room > 0 ? room : 0, line);
}

__attribute__((format(printf, 4, 0))) static void show(Progress *progress, double fraction,
                                                       double seconds_left, const char *format,
                                                       va_list arguments) {
    const double now = clock_seconds();
    // The pool needs the first fraction, to know where a run began.
    const bool awaited = progress->style == PROGRESS_FOR_POOL && !progress->updated;
    progress->updated = true;
    if (!awaited && now - progress->shown < seconds_between[progress->style]) return;
    progress->shown = now;
    fraction = fmin(fmax(fraction, 0), 1);

    char text[512];
    vsnprintf(text, sizeof text, format, arguments);
    if (progress->style == PROGRESS_FOR_POOL) {
        fprintf(stderr, PROGRESS_POOL_PREFIX "%.6f %s\n", fraction, text);
        return;
    }
    Text line = text_of("%3.0f%%", floor(100 * fraction));
    if (isfinite(seconds_left)) text_append(&line, ", %s left", duration_text(seconds_left).text);
    text_append(&line, ": %s", text);
    progress->on_screen = progress->style == PROGRESS_BAR;
    if (progress->on_screen)
        draw_bar(fraction, line.text);
    else
        fprintf(stderr, "%s\n", line.text);
}

double progress_seconds_left(Progress *progress, double fraction, double now) {
    if (!progress->timed) {
        progress->timed = true;
        progress->first_time = now;
        progress->first_fraction = fraction;
    }
    const double elapsed = now - progress->first_time, gained = fraction - progress->first_fraction;
    return elapsed < 1 || gained < 1e-4 ? NAN : elapsed * fmax(1 - fraction, 0) / gained;
}

void progress_update(Progress *progress, double fraction, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    show(progress, fraction, progress_seconds_left(progress, fraction, clock_seconds()), format,
         arguments);
    va_end(arguments);
}

void progress_update_left(Progress *progress, double fraction, double seconds_left,
                          const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    show(progress, fraction, seconds_left, format, arguments);
    va_end(arguments);
}

void progress_clear(Progress *progress) {
    if (progress->on_screen) fputs("\r\033[K", stderr);
    progress->on_screen = false;
}

void progress_note(Progress *progress, const char *format, ...) {
    progress_clear(progress);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(stderr, format, arguments);
    va_end(arguments);
    fputc('\n', stderr);
    if (progress->style == PROGRESS_LINES) progress->shown = clock_seconds();
}
