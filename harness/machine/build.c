#include "harness/machine/build.h"

#include <pthread.h>
#include <string.h>
#include <strings.h>

#include "harness/machine/build_info.h"

// Declared here because their headers differ in name and place between distributions.
char *openblas_get_config(void) __attribute__((weak));
char *openblas_get_corename(void) __attribute__((weak));
int cholmod_version(int version[3]);
void LAPACKE_ilaver(int *major, int *minor, int *patch);

static Build running;

const char *build_openblas_configuration(void) {
    return openblas_get_config ? openblas_get_config() : NULL;
}

// The kernel differs between a cluster's login node and the others, which must agree on keys.
static void describe_openblas(Text *text) {
    const char *kernel = openblas_get_corename ? openblas_get_corename() : "";
    for (const char *word = build_openblas_configuration(); word && *word;) {
        const size_t length = strcspn(word, " ");
        if (length != strlen(kernel) || strncasecmp(word, kernel, length) != 0)
            text_append(text, "%s%.*s", *text->text ? " " : "", (int)length, word);
        word += length + strspn(word + length, " ");
    }
}

static void identify(void) {
    int cholmod[3], lapack[3];
    cholmod_version(cholmod);
    LAPACKE_ilaver(&lapack[0], &lapack[1], &lapack[2]);
    running.cholmod = text_of("%d.%d.%d", cholmod[0], cholmod[1], cholmod[2]);
    running.lapack = text_of("%d.%d.%d", lapack[0], lapack[1], lapack[2]);
    describe_openblas(&running.openblas);

    Hasher hasher = hasher_start();
    hasher_add_text(&hasher, build_info.solver_digest);
    hasher_add_text(&hasher, running.cholmod.text);
    hasher_add_text(&hasher, running.lapack.text);
    hasher_add_text(&hasher, running.openblas.text);
    running.digest = hasher_finish(&hasher);
    memcpy(running.name, running.digest.hex, BUILD_NAME_LENGTH);
}

const Build *build_running(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, identify);
    return &running;
}
