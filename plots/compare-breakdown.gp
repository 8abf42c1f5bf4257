# `ppn compare`: each solver's runtime by phase, with its totals and ratios, one block a scene.
# Takes compare.csv.
call ARG0[:strlen(ARG0) - strlen("compare-breakdown.gp")]."style.gp" ARG1 ARG2
call plots."part-compare.gp"

eval texts("Status", "status")
eval intervals("Seconds", "seconds")
eval intervals("Newton", "newton_iterations")
eval intervals("Share", "projected_share")
eval intervals("SecondsRatio", "seconds_ratio")
eval intervals("NewtonRatio", "newton_iterations_ratio")
eval texts("SecondsVerdict", "seconds_verdict")
eval texts("NewtonVerdict", "newton_iterations_verdict")
array Phase[7 * rows]
do for [p=1:6] {
    eval numbers("Column", "seconds_".word(phases, p))
    do for [r=1:rows] { Phase[7 * (r - 1) + p] = Column[r] }
}
until(r, p) = p == 7 ? greater(Seconds[r], until(r, 6)) : sum [q=1:p] Phase[7 * (r - 1) + q]

# A cell of the columns beside the bars: a value, and below it its interval.
array column_title[4] = ["Runtime / first", "Iterations", "Iterations / first", "Projected"]
array column_right[4] = [70, 50, 22, 3]
array Cell[4]
array Interval[4]
no_interval = "no interval"
judged(ratio, verdict) = (known(ratio) ? "×".rounded(ratio)." " : "").verdict

pitch = 7.5
left = greater(label_width, 8) + 5
width = greater(180, left + 158)
block = pitch * solvers + 16
eval page(width, 12 + block * scenes + footnote_height)
set label (Runs[1] > 1 ? "Whiskers and small numbers are 95% intervals of the geometric mean over the seeds." \
                       : "Whiskers and small numbers are 95% intervals, estimated for a single seed.") \
    ." Those too narrow to show are left out." \
    at screen X(2), Y(page_height - 2.5 - footnote_height) font small textcolor rgb grey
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
    longest = highest = NaN
    set label scene_title(scene) at screen X(2), Y(top - 2.5) font bold textcolor rgb ink
    do for [c=1:4] {
        set label column_title[c] at screen X(width - column_right[c]), Y(top - 2.5) right textcolor rgb grey
    }
    do for [s=1:solvers] {
        r = row_of(scene, s)
        y = top + pitch * (s - 0.5)
        set label Label[s].mark(r) at screen X(left - 2), Y(y) right textcolor rgb ink
        if (Status[r] ne "converged") {
            set label "failed: ".Status[r] at screen X(left + 2), Y(y) textcolor rgb alarm
            continue
        }
        longest = greater(longest, until(r, 7))
        highest = greater(highest, SecondsHigh[r])
        do for [p=1:7] {
            set object rectangle from until(r, p - 1), s - 0.28 to until(r, p), s + 0.28 back \
                fillcolor rgb phase_colour[p] fillstyle solid noborder
        }
        Cell[1] = s == 1 ? "" : judged(SecondsRatio[r], SecondsVerdict[r])
        Cell[2] = grouped(Newton[r])
        Cell[3] = s == 1 ? "" : judged(NewtonRatio[r], NewtonVerdict[r])
        Cell[4] = percent(Share[r])
        Interval[1] = s == 1 ? "" : rounded_ends(SecondsRatioLow[r], SecondsRatioHigh[r])
        Interval[2] = grouped_ends(NewtonLow[r], NewtonHigh[r])
        Interval[3] = s == 1 ? "" : rounded_ends(NewtonRatioLow[r], NewtonRatioHigh[r])
        Interval[4] = percent_ends(ShareLow[r], ShareHigh[r])
        do for [c=1:4] {
            x = width - column_right[c]
            set label Cell[c] at screen X(x), Y(y - 1.2) right textcolor rgb ink
            set label Interval[c] at screen X(x), Y(y + 1.8) right font small textcolor rgb grey
        }
    }
    edge = axis_end(longest, highest)
    do for [s=1:solvers] {
        r = row_of(scene, s)
        if (Status[r] eq "converged") { eval whisker(SecondsLow[r], SecondsHigh[r], s, edge) }
    }
    eval panel(left, top, width - left - 99, pitch * solvers)
    unset ytics
    set xtics tic_step(edge, 5)
    set xlabel (Runs[1] > 1 ? sprintf("Runtime [s], median of %d seeds", Runs[1]) : "Runtime [s]") \
        offset 0,0.7 textcolor rgb ink
    plot [0:edge][solvers + 0.5:0.5] -1 notitle
    eval clear_marks
}
unset multiplot
