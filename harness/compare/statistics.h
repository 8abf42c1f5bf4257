#include "harness/statistics/descriptive.h"
