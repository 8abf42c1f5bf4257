// The built-in line searches. Each uses nothing but ppn.h, as a plugin would.
#ifndef PPN_LINE_SEARCHES_LINE_SEARCHES_H
#define PPN_LINE_SEARCHES_LINE_SEARCHES_H

#include "ppn.h"

extern const ppn_line_search line_search_armijo, line_search_parabola;

#endif
