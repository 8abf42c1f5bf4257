# Reads the table of runs, and sets up the title and the footer.
call plots."part-words.gp"

# ppn gives the experiment's title and its whole grid, with the points that were never run. Too many
# of those would crowd out the rest, so they are then only counted.
whole_grid = folder_of(table).stem.".grid.csv"
eval open("whole_grid")
planned = rows
eval texts("Title", "figure_title")
title = planned ? Title[1] : stem
if (planned > 0 && planned <= 150) { table = whole_grid }

eval open("table")
runs = rows
planned = planned ? planned : runs
call plots."part-warnings.gp"
call plots."part-intervals.gp"
if_any(name, heading, reader, blank) = find_column(heading).sprintf( \
    "; eval (found_ ? read('%s', \"%s\", '%s', '%s') : blanks('%s', \"%s\"))", \
    name, blank, reader, heading, name, blank)
texts_if_any(name, heading) = if_any(name, heading, "strcol", "''")
numbers_if_any(name, heading) = if_any(name, heading, "column", "NaN")
eval texts("Status", "status")
eval texts_if_any("Method", "method")
eval texts_if_any("Strategy", "strategy")
eval texts("Label", "label")
eval texts("Case", "case")
eval texts("Eigen", "eigen")
eval texts("Scale", "scale")
eval texts("StandIn", "stand_in")
eval texts_if_any("Cpu", "cpu")
eval texts_if_any("Build", "build")
eval if_any("Shortened", "shortened", "last_text", "''")
eval if_any("Path", "replayed_from", "last_text", "''")
eval numbers_if_any("Seeds", "seeds")
eval numbers_if_any("TimedSeeds", "timed_seeds")
eval numbers("Threads", "threads")
eval numbers("Jobs", "jobs")
eval numbers("Dofs", "dofs")
eval numbers("Steps", "steps")
eval intervals("Iterations", "newton_iterations")
eval intervals("Share", "projected_share")
eval intervals("Seconds", "seconds")

converged(i) = Status[i] eq "converged"
out_of_time(i) = Status[i] eq "time_limit"
was_run(i) = Status[i] ne "missing" && Status[i] ne "not-run"
mishap(i) = !was_run(i) ? "not run" : !out_of_time(i) ? "failed: ".Status[i] \
    : Steps[i] > 0 ? "time limit after step ".grouped(Steps[i]) : "time limit"
mishap_colour(i) = was_run(i) ? alarm : grey

scale = ""
fewest_dofs = most_dofs = fewest_seeds = most_seeds = fewest_timed = NaN
stand_in = machines_differ = failures = late = timed = paired = 0
some_lack_intervals = 0
unmade = planned - runs
do for [i=1:runs] {
    if (Strategy[i] eq "") { Strategy[i] = text_before(Method[i], ":") }
    if (scale eq "") { scale = Scale[i] }
    fewest_dofs = lesser(fewest_dofs, Dofs[i])
    most_dofs = greater(most_dofs, Dofs[i])
    if (Seeds[i] > 0) {
        fewest_seeds = lesser(fewest_seeds, Seeds[i])
        most_seeds = greater(most_seeds, Seeds[i])
        fewest_timed = lesser(fewest_timed, TimedSeeds[i])
    }
    if (converged(i) && !known(IterationsLow[i] + SecondsLow[i])) { some_lack_intervals = 1 }
    stand_in = stand_in || StandIn[i] eq "true"
    paired = paired || Path[i] ne ""
    unmade = unmade + !was_run(i)
    failures = failures + (was_run(i) && !converged(i))
    late = late + out_of_time(i)
    # A run that moved names both CPUs, or has no one number of threads, which then equals none.
    if (Cpu[i] ne "" && known(Seconds[i])) {
        if (timed == 0) { timed = i }
        machines_differ = machines_differ || Cpu[i] ne Cpu[timed] || Threads[i] != Threads[timed] \
            || Jobs[i] != Jobs[timed] || Build[i] ne Build[timed] || strstrt(Cpu[i], " + ") > 0
    }
}
call plots."part-frame.gp"

# What the paper says of a claim, or NaN.
statements = published("statements")
eval open("statements")
statement_count = rows
eval texts("Claim", "claim")
eval numbers("Stated", "value")
stated(claim) = (at_ = int(sum [k=1:statement_count] (Claim[k] eq claim ? k : 0)), \
                 at_ ? Stated[at_] : NaN)
