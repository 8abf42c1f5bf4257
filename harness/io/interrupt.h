// Ctrl-C and its kin as a flag, so that a command can keep what it has finished.
#ifndef PPN_IO_INTERRUPT_H
#define PPN_IO_INTERRUPT_H

#include <stdbool.h>

// Catches the next SIGINT, SIGTERM or SIGHUP. A second one ends the process at once, unless
// `every` is caught: a worker is told by the terminal, its parent and Slurm.
void interrupt_catch(bool every);
bool interrupt_pending(void);
// Stops catching, and dies of the signal that was caught, so that a calling script stops too.
void interrupt_release(void);

#endif
