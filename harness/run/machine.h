// The machine that this program runs on.
#ifndef PPN_RUN_MACHINE_H
#define PPN_RUN_MACHINE_H

#include <stdint.h>

const char *machine_cpu(void);
// The cores that this process may use, under its affinity mask, CPU quota and OMP_NUM_THREADS.
int32_t machine_cores(void);

#endif
