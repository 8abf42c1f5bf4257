# Runtime and iterations: a row a mesh, a column a Poisson ratio; mirroring is hatched.
call ARG0[:strlen(ARG0) - strlen("quasistatic.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
call plots."part-pictures.gp"
eval open("table")
eval texts("Resolution", "resolution")
eval texts("Filter", "filter")
eval numbers("Poisson", "poisson")

array Ratio[3] = [0.4, 0.49, 0.499]
slot(i) = (Strategy[i] eq "pn" ? 1 : Strategy[i] eq "pdn" ? 3 : 5) + (Filter[i] eq "mirror")
caption(k) = Caption[k]
picture_top = 106
width = 32
subject = "Runtime and Newton iterations to stretch a box, by mesh (rows) and Poisson's ratio " \
    ."(columns)"
notes = notes.interval_note("Whiskers and grey ranges") \
    .wrapped("Each panel is another problem, and has its own time axis: compare the bars " \
    ."within it.")
eval titled_page(picture_top + pictures_height(176, 34))

# Hatching is drawn by hand, as white strokes, since each terminal's own patterns differ.
hatch(left, right, middle) = sprintf("do for [s_=0:%d] { x_ = %f + 1.1 * s_; y_ = %f; ", \
                                     floor((right - left - 0.6) / 1.1), left, middle) \
    ."set arrow from screen X(x_), Y(y_ + 1.4) to screen X(x_ + 1.6), Y(y_ - 1.4) " \
    ."nohead back linewidth 1.5 linecolor rgb 0xffffff }"

do for [k=1:2] {
    x = 38 * k - 18
    set object rectangle from screen X(x), Y(2.1) to screen X(x + 5), Y(4.9) \
        fillcolor rgb 0x999999 fillstyle solid noborder
    set label "Eigenvalues ".word("clamped mirrored", k) at screen X(x + 6), Y(3.5)
}
eval hatch(58, 63, 3.5)
set label "Beside each bar: its Newton iterations" at screen X(100), Y(3.5) \
    textcolor rgb grey
eval annotate

do for [row=1:3] { do for [column=1:3] {
    mesh = word("coarse middle fine", row)
    left = 18 + 54.5 * (column - 1)
    top = 12 + 30 * (row - 1)
    here(i) = Resolution[i] eq mesh && Poisson[i] == Ratio[column]
    longest = highest = dofs = NaN
    do for [i=1:runs] {
        if (Resolution[i] eq mesh) { dofs = greater(dofs, Dofs[i]) }
        if (here(i) && converged(i)) {
            longest = greater(longest, Seconds[i]); highest = greater(highest, SecondsHigh[i])
        }
    }
    end = axis_end(longest, highest)
    do for [i=1:runs] {
        if (!here(i)) { continue }
        y = slot(i)
        if (!converged(i)) {
            set label mishap(i) at 0, y offset 0.5,0 font small textcolor rgb mishap_colour(i) front
            continue
        }
        set object rectangle from 0, y - 0.38 to Seconds[i], y + 0.38 back \
            fillcolor rgb solver_colour(Strategy[i]) fillstyle solid noborder
        if (Filter[i] eq "mirror") {
            eval hatch(left, left + width * Seconds[i] / end, top + (y - 0.5) * 22 / 6)
        }
        eval whisker(SecondsLow[i], SecondsHigh[i], y, end)
        set label grouped(Iterations[i]).mark(i) at screen X(left + width + 6), first y right \
            font small
        set label grouped_ends(IterationsLow[i], IterationsHigh[i]) \
            at screen X(left + width + 7), first y font small textcolor rgb grey
    }
    unset ytics
    if (column == 1) {
        do for [k=1:3] {
            set label word("PN PDN PPN", k) at screen X(left - 1.5), first 2 * k - 0.5 right \
                font bold textcolor rgb solver_colour(word("pn pdn ppn", k))
        }
        set label mesh_in_words(mesh) at screen X(3.5), Y(top + 11) center rotate by 90 font bold
        set label (known(dofs) ? grouped(dofs)." DOF" : "not run") \
            at screen X(7), Y(top + 11) center rotate by 90
    }
    if (row == 1) {
        set label sprintf("ν = %g", Ratio[column]) \
            at screen X(left + width / 2), Y(top - 2.5) center \
            font bold
    }
    if (row == 3) { set label "Runtime [s]" at screen X(left + width / 2), Y(top + 29) center }
    eval panel(left, top, width, 22)
    if (known(longest)) { set xtics tic_step(end, 3) } else { unset xtics }
    plot [0:end][6.5:0.5] -1 notitle
    eval clear_marks
    eval axes
} }
eval pictures(2, picture_top, 176, 34)
eval footer
