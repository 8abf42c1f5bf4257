# `ppn compare`: each solver's runtime by phase, one block a scene. Takes compare.csv.
call ARG0[:strlen(ARG0) - strlen("compare-breakdown.gp")]."style.gp" ARG1 ARG2
call plots."part-compare.gp"

eval texts("Status", "status")
eval numbers("Seconds", "seconds")
eval numbers("Newton", "newton_iterations")
eval numbers("Share", "projected_share")
array Phase[7 * rows]
do for [p=1:6] {
    eval numbers("Column", "seconds_".word(phases, p))
    do for [r=1:rows] { Phase[7 * (r - 1) + p] = Column[r] }
}
until(r, p) = p == 7 ? greater(Seconds[r], until(r, 6)) : sum [q=1:p] Phase[7 * (r - 1) + q]

left = greater(label_width, 8) + 5
width = greater(180, left + 120)
block = 5 * solvers + 16
eval page(width, 8 + block * scenes + footnote_height)
do for [p=1:7] {
    x = 6 + 24 * (p - 1)
    set object rectangle from screen X(x), Y(5.2) to screen X(x + 3), Y(2.8) \
        fillcolor rgb phase_colour[p] fillstyle solid noborder
    set label phase_title[p] at screen X(x + 4), Y(4) textcolor rgb ink
}
eval footnote_at(page_height - 2.5)
eval annotate

do for [scene=1:scenes] {
    top = 14 + block * (scene - 1)
    longest = NaN
    set label scene_title(scene) at screen X(left), Y(top - 2.5) font bold textcolor rgb ink
    set label "Iterations" at screen X(width - 21), Y(top - 2.5) right textcolor rgb grey
    set label "Projected" at screen X(width - 4), Y(top - 2.5) right textcolor rgb grey
    do for [s=1:solvers] {
        r = row_of(scene, s)
        y = top + 5 * s - 2.5
        set label Label[s].mark(r) at screen X(left - 2), Y(y) right textcolor rgb ink
        if (Status[r] ne "converged") {
            set label "failed: ".Status[r] at screen X(left + 2), Y(y) textcolor rgb alarm
            continue
        }
        longest = greater(longest, until(r, 7))
        do for [p=1:7] {
            set object rectangle from until(r, p - 1), s - 0.35 to until(r, p), s + 0.35 front \
                fillcolor rgb phase_colour[p] fillstyle solid noborder
        }
        set label grouped(Newton[r]) at screen X(width - 21), Y(y) right textcolor rgb ink
        set label percent(Share[r]) at screen X(width - 4), Y(y) right textcolor rgb ink
    }
    if (!(longest > 0)) { longest = 1 }
    eval panel(left, top, width - left - 38, 5 * solvers)
    unset ytics
    set xtics tic_step(longest, 7)
    set grid xtics linestyle 100
    set xlabel (Runs[1] > 1 ? sprintf("Runtime [s], median of %d seeds", Runs[1]) : "Runtime [s]") \
        offset 0,0.7 textcolor rgb ink
    plot [0:1.02 * longest][solvers + 0.5:0.5] -1 notitle
    eval clear_marks
}
unset multiplot
