# Reads the table of runs, and defines `eval footer`, which says what was run and on what.
eval open("table")
runs = rows
call plots."part-warnings.gp"
texts_if_any(name, heading) = find_column(heading) \
    .sprintf("; eval (found_ ? texts('%s', '%s') : blanks('%s', \"''\"))", name, heading, name)
eval texts("Status", "status")
eval texts("Strategy", "strategy")
eval texts("Label", "label")
eval texts("Case", "case")
eval texts("Eigen", "eigen")
eval texts("Scale", "scale")
eval texts("StandIn", "stand_in")
eval texts_if_any("Cpu", "cpu")
eval texts_if_any("Build", "build")
eval numbers("Threads", "threads")
eval numbers("Jobs", "jobs")
eval numbers("Dofs", "dofs")
eval numbers("Steps", "steps")
eval numbers("Iterations", "newton_iterations")
eval numbers("Share", "projected_share")
eval numbers("Seconds", "seconds")

converged(i) = Status[i] eq "converged"
out_of_time(i) = Status[i] eq "time_limit"
mishap(i) = Status[i] eq "missing" || Status[i] eq "not-run" ? "not run" : "failed: ".Status[i]

fewest_dofs = most_dofs = NaN
stand_in = machines_differ = failures = late = timed = 0
do for [i=1:runs] {
    fewest_dofs = lesser(fewest_dofs, Dofs[i])
    most_dofs = greater(most_dofs, Dofs[i])
    stand_in = stand_in || StandIn[i] eq "true"
    failures = failures + !converged(i)
    late = late + out_of_time(i)
    # A run that moved names both CPUs, or has no one number of threads, which then equals none.
    if (Cpu[i] ne "" && known(Seconds[i])) {
        if (timed == 0) { timed = i }
        machines_differ = machines_differ || Cpu[i] ne Cpu[timed] || Threads[i] != Threads[timed] \
            || Jobs[i] != Jobs[timed] || Build[i] ne Build[timed] || strstrt(Cpu[i], " + ") > 0
    }
}

span(low, high) = low == high ? grouped(low) : grouped(low)." to ".grouped(high)
provenance = "Scale: ".Scale[1].(known(most_dofs) ? ", ".span(fewest_dofs, most_dofs)." DOF." : ".")
if (stand_in) { provenance = provenance." A stand-in figure takes the armadillo's place." }
if (failures) { provenance = provenance.sprintf(" %d of %d runs gave no result.", failures, runs) }
if (late) { provenance = provenance.sprintf(" %d met the time limit.", late) }
if (machines_differ) {
    provenance = provenance \
        ."\nTimes come from different CPUs, builds, threads or jobs: do not compare them."
}
footer = "set label provenance at screen X(2), Y(page_height - (machines_differ ? 5 : 2.5)) " \
    ."font small textcolor rgb grey; eval footnote_at(page_height - footer_height + footnote_height); " \
    ."eval annotate; unset multiplot"
footer_height = (machines_differ ? 8 : 5.5) + footnote_height

# What the paper says of a claim, or NaN.
statements = published("statements")
eval open("statements")
statement_count = rows
eval texts("Claim", "claim")
eval numbers("Stated", "value")
stated(claim) = (at_ = int(sum [k=1:statement_count] (Claim[k] eq claim ? k : 0)), \
                 at_ ? Stated[at_] : NaN)
