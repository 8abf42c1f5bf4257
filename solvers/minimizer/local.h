// The key `local`: Newton iterations on the part of the mesh that has not converged.
//
// Late in a time step a few contacts or folds cut the whole mesh's step, and most nodes hardly
// move. So after a troubled step the others are held, and the same solver goes on with that part
// alone. It can only lower the energy, and only an iteration of the whole ends a minimisation.
#ifndef PPN_MINIMIZER_LOCAL_H
#define PPN_MINIMIZER_LOCAL_H

#include "solvers/minimizer/minimizer.h"

// The loop, which calls this file in its turn.
typedef ppn_status Minimize(ppn_result *result, Vec3 *x, Minimizer *minimizer,
                            const ppn_observer *observer);

// Call after the step of the record has been applied, and is still in minimizer->step. Adds the
// work to the record and the counts.
ppn_status local_iterate(ppn_result *result, ppn_iteration_record *record, Vec3 *x,
                         Minimizer *minimizer, Minimize *minimize);

#endif
