#include "harness/store/lease.h"

#include <fcntl.h>
#include <limits.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

#include "harness/io/process.h"

// The lapse allows for a minute of NFS's attribute cache, and for clocks that disagree a little.
enum { RENEWAL_SECONDS = 10, LAPSE_SECONDS = 120 };

static void read_machine(LeaseHolder *holder) {
    FILE *file = fopen("/proc/sys/kernel/random/boot_id", "re");
    if (!file || fscanf(file, "%39s", holder->machine) != 1) strcpy(holder->machine, "-");
    if (file) fclose(file);
}

// Leaves both texts empty for a file that its holder is still writing.
static LeaseHolder read_holder(int descriptor) {
    LeaseHolder holder = {0};
    char line[sizeof holder + 1] = "";
    if (pread(descriptor, line, sizeof line - 1, 0) <= 0 || !strchr(line, '\n') ||
        sscanf(line, "%39s %159[^\n]", holder.machine, holder.name) != 2)
        return (LeaseHolder){0};
    return holder;
}

static bool is_locked(const char *path) {
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return false;
    const bool refused = flock(descriptor, LOCK_SH | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    close(descriptor);
    return refused;
}

// With this machine's time, since a file server's may be far off.
static void touch(const Lease *lease) {
    const struct timespec now = {.tv_sec = time(NULL)};
    if (futimens(lease->descriptor, (const struct timespec[]){now, now}) != 0)
        futimens(lease->descriptor, NULL);
}

static ppn_status create(Lease *lease, ppn_error *error) {
    const char *path = lease->path.text;
    lease->descriptor = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (lease->descriptor < 0) return errno == EEXIST ? PPN_OK : FAIL_ERRNO(error, "write", path);
    LeaseHolder *self = &lease->holder;
    *self = (LeaseHolder){.machine = "-"};
    if (flock(lease->descriptor, LOCK_EX | LOCK_NB) == 0 && is_locked(path)) read_machine(self);
    char host[HOST_NAME_MAX + 1] = "";
    gethostname(host, sizeof host - 1);
    snprintf(self->name, sizeof self->name, "process %ld on '%s'", (long)getpid(), host);
    lease->held = dprintf(lease->descriptor, "%s %s\n", self->machine, self->name) > 0 &&
                  fsync(lease->descriptor) == 0;
    if (lease->held) {
        touch(lease);
        return PPN_OK;
    }
    const ppn_status status = FAIL_ERRNO(error, "write", path);
    unlink(path);
    close(lease->descriptor);
    return status;
}

typedef enum Tenure { TENURE_NONE, TENURE_LIVE, TENURE_LAPSED } Tenure;

// In doubt, the holder is alive.
static ppn_status examine(Tenure *tenure, Lease *lease, ppn_error *error) {
    *tenure = TENURE_NONE;
    const int descriptor = open(lease->path.text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno == ENOENT ? PPN_OK : FAIL_ERRNO(error, "read", lease->path.text);
    LeaseHolder self;
    read_machine(&self);
    lease->holder = read_holder(descriptor);
    struct stat about;
    const bool lapsed =
        strcmp(self.machine, "-") != 0 && strcmp(self.machine, lease->holder.machine) == 0
            ? flock(descriptor, LOCK_SH | LOCK_NB) == 0
            : fstat(descriptor, &about) == 0 && time(NULL) - about.st_mtime > LAPSE_SECONDS;
    close(descriptor);
    if (!*lease->holder.name) strcpy(lease->holder.name, "another process");
    *tenure = lapsed ? TENURE_LAPSED : TENURE_LIVE;
    return PPN_OK;
}

// A file that cannot be read just now does not count as lost.
static bool is_lost(const Lease *lease) {
    const int descriptor = open(lease->path.text, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) return errno == ENOENT;
    const LeaseHolder holder = read_holder(descriptor);
    close(descriptor);
    return *holder.name && (strcmp(holder.name, lease->holder.name) != 0 ||
                            strcmp(holder.machine, lease->holder.machine) != 0);
}

static void give_up(Lease *lease) {
    if (!is_lost(lease)) unlink(lease->path.text);
    close(lease->descriptor);
    lease->held = false;
}

// Removing a lapsed lease takes a lease too, or the slower of two heirs would remove the other's.
static ppn_status take(Lease *lease, ppn_error *error) {
    TRY(create(lease, error));
    if (lease->held) return PPN_OK;
    Tenure tenure;
    TRY(examine(&tenure, lease, error));
    if (tenure == TENURE_LIVE) return PPN_OK;
    Lease heir = {.path = path_of("%s+", lease->path.text)};
    TRY(take(&heir, error));
    if (!heir.held) return PPN_OK;
    ppn_status status = examine(&tenure, lease, error);
    if (status == PPN_OK && tenure == TENURE_LAPSED) status = path_remove(lease->path.text, error);
    if (status == PPN_OK) status = create(lease, error);
    give_up(&heir);
    return status;
}

ppn_status lease_confirm(const Lease *lease, ppn_error *error) {
    if (!is_lost(lease)) return PPN_OK;
    return FAIL(error, PPN_FAILED, "%s was removed, or another process has taken over",
                lease->path.text);
}

// It allocates nothing, so a child that is forked beside it finds no allocator locked.
static void *renew(void *context) {
    Lease *lease = context;
    sem_post(&lease->started);
    for (;;) {
        struct timespec deadline;
        clock_gettime(CLOCK_REALTIME, &deadline);
        deadline.tv_sec += RENEWAL_SECONDS;
        if (sem_timedwait(&lease->released, &deadline) == 0) return NULL;
        ppn_error error;
        const ppn_status status = lease_confirm(lease, &error);
        if (status != PPN_OK) _exit(process_exit_status(status, false, &error));
        touch(lease);
    }
}

// Waits for the thread, whose start does allocate under AddressSanitizer. Gives an errno.
static int start_renewer(Lease *lease) {
    sem_init(&lease->started, 0, 0);
    const int failure = pthread_create(&lease->renewer, NULL, renew, lease);
    while (failure == 0 && sem_wait(&lease->started) != 0 && errno == EINTR) continue;
    sem_destroy(&lease->started);
    return failure;
}

ppn_status lease_try(Lease *lease, const char *path, ppn_error *error) {
    *lease = (Lease){.holder.name = "another process", .path = path_of("%s", path)};
    TRY(take(lease, error));
    if (!lease->held) return PPN_OK;
    sem_init(&lease->released, 0, 0);
    const int failure = start_renewer(lease);
    if (failure == 0) return PPN_OK;
    sem_destroy(&lease->released);
    give_up(lease);
    return FAIL(error, PPN_FAILED, "cannot start a thread: %s", strerror(failure));
}

void lease_release(Lease *lease) {
    if (!lease->held) return;
    sem_post(&lease->released);
    pthread_join(lease->renewer, NULL);
    sem_destroy(&lease->released);
    give_up(lease);
}
