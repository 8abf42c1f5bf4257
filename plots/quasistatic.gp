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
eval page(180, picture_top + pictures_height(176, 34) + footer_height)

# Hatching is drawn by hand, as white strokes, since each terminal's own patterns differ.
hatch(left, right, middle) = sprintf("do for [s_=0:%d] { x_ = %f + 1.1 * s_; y_ = %f; ", \
                                     floor((right - left - 0.6) / 1.1), left, middle) \
    ."set arrow from screen X(x_), Y(y_ + 1.4) to screen X(x_ + 1.6), Y(y_ - 1.4) " \
    ."nohead front linewidth 1.5 linecolor rgb 0xffffff }"

do for [k=1:2] {
    x = 21 * k - 1
    set object rectangle from screen X(x), Y(2.1) to screen X(x + 5), Y(4.9) \
        fillcolor rgb grey fillstyle solid noborder
    set label word("Clamp Mirror", k) at screen X(x + 6), Y(3.5)
}
eval hatch(41, 46, 3.5)
set label "The number beside a bar counts its Newton iterations." at screen X(65), Y(3.5) \
    textcolor rgb grey
eval annotate

do for [row=1:3] { do for [column=1:3] {
    mesh = word("coarse middle fine", row)
    left = 20 + 54 * (column - 1)
    top = 12 + 30 * (row - 1)
    here(i) = Resolution[i] eq mesh && Poisson[i] == Ratio[column]
    longest = dofs = NaN
    do for [i=1:runs] {
        if (Resolution[i] eq mesh) { dofs = greater(dofs, Dofs[i]) }
        if (here(i) && converged(i)) { longest = greater(longest, Seconds[i]) }
    }
    if (!(longest > 0)) { longest = 1 }
    end = 1.2 * longest
    do for [i=1:runs] {
        if (!here(i)) { continue }
        y = slot(i)
        if (!converged(i)) {
            set label mishap(i) at 0, y offset 0.5,0 font small textcolor rgb alarm front
            continue
        }
        set object rectangle from 0, y - 0.38 to Seconds[i], y + 0.38 front \
            fillcolor rgb solver_colour(Strategy[i]) fillstyle solid noborder
        if (Filter[i] eq "mirror") {
            eval hatch(left, left + 49 * Seconds[i] / end, top + (y - 0.5) * 22 / 6)
        }
        set label grouped(Iterations[i]).mark(i) at Seconds[i], y offset 0.7,0 font small front
    }
    unset ytics
    if (column == 1) {
        do for [k=1:3] {
            set label word("PN PDN PPN", k) at screen X(left - 1.5), first 2 * k - 0.5 right \
                font bold textcolor rgb solver_colour(word("pn pdn ppn", k))
        }
        set label (known(dofs) ? grouped(dofs)." DOF" : mesh.": not run") \
            at screen X(5), Y(top + 11) center rotate by 90 font bold
    }
    if (row == 1) {
        set label sprintf("ν = %g", Ratio[column]) at screen X(left + 24.5), Y(top - 2.5) center \
            font bold
    }
    if (row == 3) { set label "Runtime [s]" at screen X(left + 24.5), Y(top + 29) center }
    eval panel(left, top, 49, 22)
    set xtics tic_step(end, 4)
    plot [0:end][6.5:0.5] -1 notitle
    eval clear_marks
} }
eval pictures(2, picture_top, 176, 34)
eval footer
