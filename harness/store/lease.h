// The sole right to something on a file system that several machines share. Such a file system may
// have no flock, or one that holds only within a machine, so a lease is a file that its holder
// creates and keeps touching.
#ifndef PPN_STORE_LEASE_H
#define PPN_STORE_LEASE_H

#include <pthread.h>
#include <semaphore.h>

#include "harness/io/file.h"

typedef struct LeaseHolder {
    char machine[40]; // differs after a reboot; "-" where flock cannot tell that the holder is dead
    char name[160];   // for messages
} LeaseHolder;

// It must not move while it is held.
typedef struct Lease {
    bool held;
    LeaseHolder holder; // this process, or the one that was in the way
    Path path;
    int descriptor;
    pthread_t renewer;
    sem_t started, released;
} Lease;

// Takes the lease unless its holder may be alive: see `held`. If a process stands still for so long
// that another takes over, it ends with an error as soon as it wakes.
ppn_status lease_try(Lease *lease, const char *path, ppn_error *error);
// Fails if another process has taken over.
ppn_status lease_confirm(const Lease *lease, ppn_error *error);
void lease_release(Lease *lease); // one that is not held is fine

#endif
