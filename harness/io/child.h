// A copy of this process that does one job, so that its crash or its hanging ends nothing else.
// OpenMP's threads do not survive a fork, so this process must not have started any.
#ifndef PPN_IO_CHILD_H
#define PPN_IO_CHILD_H

#include "harness/io/process.h"

// The child gets its end of the channel, and dies with this process.
ppn_status child_start(Process *child, void (*work)(int channel, void *context), void *context,
                       ppn_error *error);
// Whether it has sent something or has ended, after waiting a moment for that.
bool child_has_news(const Process *child);
// Kills it unless it has ended. Gives the signal that it died of, or 0.
int child_stop(Process *child);

// False if the other side is gone.
bool channel_send(int channel, const void *data, size_t size);
bool channel_receive(int channel, void *data, size_t size);

#endif
