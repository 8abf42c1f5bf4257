#include "ppn.h"

int32_t ppn_version(void) {
    return PPN_VERSION;
}
