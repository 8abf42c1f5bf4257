// The machine that this program runs on. Nothing here starts a thread, so a fork may follow.
#ifndef PPN_MACHINE_MACHINE_H
#define PPN_MACHINE_MACHINE_H

#include <stdbool.h>
#include <stdint.h>

const char *machine_cpu(void);
int32_t machine_cache_mib(void); // of the last level that one core can use; 0 if not known
// The cores that this process may use, under its affinity mask, CPU quota and OMP_NUM_THREADS.
int32_t machine_cores(void);
// The threads that OpenMP gives to a parallel region that asks for so many.
int32_t machine_threads(int32_t wanted);
// How long this thread has so far been ready to run without a core; NaN if Linux does not say.
double machine_waited_seconds(void);

// Undoes OMP_PROC_BIND, OMP_PLACES and their like: this thread and its children get back the cores
// that the process started with. OpenMP has read its settings by now, so if this returns true, the
// threads that it starts are still bound, until the program starts again.
bool machine_unbind(void);

#endif
