#include "harness/io/progress.h"

#include <math.h>
#include <stdarg.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "harness/io/file.h"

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
    const double now = clock_seconds();
    return (Progress){.style = bar ? PROGRESS_BAR : PROGRESS_LINES, .started = now, .shown = now};
}

static void append_estimate(char *line, size_t size, double elapsed, double fraction) {
    if (elapsed < 1 || fraction < 1e-4) return;
    const double left = ceil(elapsed * (1 - fraction) / fraction);
    if (left < 100)
        string_append(line, size, ", %.0f s left", left);
    else if (left < 6000)
        string_append(line, size, ", %.0f min left", left / 60);
    else
        string_append(line, size, ", %.1f h left", left / 3600);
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

void progress_update(Progress *progress, double fraction, const char *format, ...) {
    const double now = clock_seconds();
    if (now - progress->shown < seconds_between[progress->style]) return;
    progress->shown = now;
    fraction = fmin(fmax(fraction, 0), 1);

    char text[512], line[600];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    if (progress->style == PROGRESS_FOR_POOL) {
        fprintf(stderr, PROGRESS_POOL_PREFIX "%.6f %s\n", fraction, text);
        return;
    }
    snprintf(line, sizeof line, "%3.0f%%", floor(100 * fraction));
    append_estimate(line, sizeof line, now - progress->started, fraction);
    string_append(line, sizeof line, ": %s", text);
    progress->on_screen = progress->style == PROGRESS_BAR;
    if (progress->on_screen)
        draw_bar(fraction, line);
    else
        fprintf(stderr, "%s\n", line);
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
