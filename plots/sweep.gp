# Projections and iterations over PN's: a column a mesh, a marker a time step, a colour a solver.
call ARG0[:strlen(ARG0) - strlen("sweep.gp")]."style.gp" ARG1 ARG2
shows_no_times = 1
call plots."part-runs.gp"
eval open("table")
eval texts("Resolution", "resolution")
eval numbers("Dt", "dt")
eval numbers("Tolerance", "tolerance")
eval intervals("Projections", "projections_vs_pn")
eval intervals("Relative", "iterations_vs_pn")

paper = published("sweep")
eval open("paper")
paper_count = rows
eval texts("PaperMethod", "method")
eval texts("PaperQuantity", "quantity")
eval numbers("PaperMean", "mean")
eval numbers("PaperMin", "min")
eval numbers("PaperMax", "max")

meshes = "coarse middle fine"
array Step[3] = [0.1, 0.01, 0.001]
array Marker[3] = [5, 7, 9]
quantity(row, i) = row == 1 ? Projections[i] : Relative[i]
quantity_low(row, i) = row == 1 ? ProjectionsLow[i] : RelativeLow[i]
quantity_high(row, i) = row == 1 ? ProjectionsHigh[i] : RelativeHigh[i]
belongs(i, mesh, name, d) = Resolution[i] eq mesh && Strategy[i] eq name && Dt[i] == Step[d]
place(i, d) = -log10(Tolerance[i]) + 0.28 * (d - 2) + (Strategy[i] eq "pdn" ? -0.06 : 0.06)

subject = "Projected Hessians and Newton iterations of PDN and PPN on Press, relative to PN's"
notes = notes.interval_note("Whiskers")
if (failures + unmade) {
    notes = notes.wrapped("At the top of a panel, in the solver's colour: ∅ not run, × failed, " \
                          ."T met the time limit. Without PN's run there is no ratio.")
}
eval titled_page(106)
do for [k=1:3] {
    name = word("pn pdn ppn", k)
    set arrow from screen X(17 * k), Y(3.5) to screen X(17 * k + 5), Y(3.5) nohead linewidth 2.5 \
        linecolor rgb solver_colour(name)
    set label word("PN PDN PPN", k) at screen X(17 * k + 6), Y(3.5)
    if (!(sum [i=1:runs] (Dt[i] == Step[k]))) { continue }
    set label "" at screen X(56 + 24 * k), Y(3.5) point pointtype Marker[k] linecolor rgb ink
    set label sprintf("Δt = %g ms", 1000 * Step[k]) at screen X(58 + 24 * k), Y(3.5)
}
eval annotate

do for [row=1:2] {
    top = row == 1 ? 12 : 57
    low = row == 1 ? 0 : 0.45
    largest = highest = row == 1 ? 1 : 1.35
    do for [i=1:runs] {
        low = lesser(low, lesser(quantity(row, i), quantity_low(row, i)))
        largest = greater(largest, quantity(row, i))
        highest = greater(highest, quantity_high(row, i))
    }
    high = axis_end(largest, highest)
    # The marks of runs without a result need room of their own.
    set yrange [low - 0.03:high + (failures + unmade ? 0.25 * (high - low) : 0.05)]
    set grid ytics linestyle 100
    set ytics tic_step(high - low, 6)

    do for [column=1:3] {
        mesh = word(meshes, column)
        left = 17 + 47 * (column - 1)
        eval panel(left, top, 43, 40)
        set xrange [1.5:4.5]
        set xtics ("10⁻²" 2, "10⁻³" 3, "10⁻⁴" 4)
        set format x "%g"
        set format y (column == 1 ? "%g" : "")
        set object rectangle from 2.5, graph 0 to 3.5, graph 1 behind \
            fillcolor rgb 0xf6f6f6 fillstyle solid noborder
        dofs = NaN
        made = sum [i=1:runs] (Resolution[i] eq mesh && was_run(i))
        if (!made) { set label "not run" at graph 0.5, 0.25 center textcolor rgb grey }
        do for [i=1:(made ? runs : 0)] {
            if (Resolution[i] ne mesh) { continue }
            x = place(i, 0 - log10(Dt[i]))
            dofs = greater(dofs, Dofs[i])
            # PN is the line at 1, so its mark stands there.
            if (converged(i) && warned(i) && known(quantity(row, i))) {
                set label "†" at x, quantity(row, i) center offset 0,0.6 \
                    font bold front textcolor rgb solver_colour(Strategy[i])
            }
            eval upright_whisker(x, quantity_low(row, i), quantity_high(row, i), high, \
                                 solver_colour(Strategy[i]))
            if (!converged(i)) {
                set label (!was_run(i) ? "∅" : out_of_time(i) ? "T" : "×") \
                    at x, graph (Strategy[i] eq "pn" ? 0.97 : Strategy[i] eq "pdn" ? 0.91 : 0.85) \
                    center front textcolor rgb solver_colour(Strategy[i])
            }
        }
        if (row == 1) {
            set label mesh_in_words(mesh).(known(dofs) ? " (".grouped(dofs)." DOF)" : "") \
                at screen X(left + 21.5), Y(top - 2.5) center font bold
        } else {
            set label "Tolerance [m/s]" at screen X(left + 21.5), Y(top + 47) center
        }
        if (column == 1) {
            set label (row == 1 ? "Projections" : "Iterations")." relative to PN" \
                at screen X(4), Y(top + 20) center rotate by 90
        }
        plot 1 linewidth 2 linecolor rgb solver_colour("pn"), \
            for [name in "pdn ppn"] for [d=1:3] Status \
            using (i = int($1), belongs(i, mesh, name, d) ? place(i, d) : NaN):(quantity(row, i)) \
            with points pointtype Marker[d] linecolor rgb solver_colour(name)
        eval clear_marks
    }

    eval panel(158, top, 19, 40)
    set xrange [0.4:2.6]
    set xtics ("PDN" 1, "PPN" 2)
    do for [k=1:paper_count] {
        if (PaperQuantity[k] ne word("projections iterations", row)."_vs_pn") { continue }
        x = PaperMethod[k] eq "pdn" ? 1 : 2
        set arrow from x, PaperMin[k] to x, PaperMax[k] nohead linewidth 3 \
            linecolor rgb solver_colour(PaperMethod[k])
        eval paper_mark("x, PaperMean[k]")
    }
    if (row == 1) { set label "Paper" at screen X(167.5), Y(top - 2.5) center font bold }
    else { set label "Mean, range" at screen X(167.5), Y(top + 47) center }
    plot 1 linewidth 2 linecolor rgb solver_colour("pn")
    eval clear_marks
}
eval footer
