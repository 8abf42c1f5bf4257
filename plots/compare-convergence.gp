# `ppn compare`: iterations summed over time, and the residual in each scene's hardest time step.
# Takes compare.csv.
call ARG0[:strlen(ARG0) - strlen("compare-convergence.gp")]."style.gp" ARG1 ARG2
call plots."part-compare.gp"
eval intervals("Newton", "newton_iterations")
steps = beside("steps")
residuals = beside("convergence")

eval page(180, legend_height + 52 * scenes + 4 + footnote_height)
set label "The curves are the first seed's. The whiskers beside them are 95% intervals of the totals." \
    at screen X(2), Y(page_height - 2.5 - footnote_height) font small textcolor rgb grey
eval legend
do for [scene=1:scenes] {
    top = legend_height + 6 + 52 * (scene - 1)
    set label scene_title(scene) at screen X(18), Y(top - 3) font bold textcolor rgb ink
    eval extent("steps", "newton_iterations")
    if (!known(high)) {
        set label "No run finished a time step with an iteration in it." \
            at screen X(18), Y(top + 4) textcolor rgb alarm
        eval annotate
        continue
    }
    most = high
    eval extent("steps", "time")
    highest = NaN
    do for [s=1:solvers] { highest = greater(highest, NewtonHigh[row_of(scene, s)]) }
    most = axis_end(most, highest)
    do for [s=1:solvers] {
        r = row_of(scene, s)
        eval upright_whisker(high * (1 + 0.1 * s / (solvers + 1)), NewtonLow[r], NewtonHigh[r], most, Colour[s])
    }
    eval panel(18, top, 68, 35)
    set grid ytics linestyle 100
    set ytics tic_step(greater(most, 5), 5)
    set xtics tic_step(high, 6)
    set xlabel "Simulated time [s]" offset 0,0.7 textcolor rgb ink
    set ylabel "Newton iterations so far" offset 0.3,0 textcolor rgb ink
    plot [0:1.1 * high][0:most] for [s=1:solvers] steps \
        using (column("time")):(own(s, column("newton_iterations"))) with lines linestyle s
    eval clear_marks
    eval axes

    eval extent("residuals", "step")
    set label sprintf("Step %d, which took the most iterations", int(high)) \
        at screen X(107), Y(top - 3) textcolor rgb grey
    eval extent("residuals", "iteration")
    last = greater(high, 2)
    eval extent("residuals", "residual")
    eval panel(107, top, 68, 35)
    set logscale y
    unset mytics
    set format y "1e%T"
    set grid ytics linestyle 100
    set xtics greater(1, tic_step(last, 8))
    set xlabel "Newton iteration" offset 0,0.7 textcolor rgb ink
    set ylabel "Residual |g|∞ [N]" offset 0.3,0 textcolor rgb ink
    plot [1:last][decade(low):10 * decade(high)] for [s=1:solvers] residuals \
        using (column("iteration")):(own(s, column("residual"))) with linespoints linestyle s \
        pointinterval int(last / 50) + 1
    unset logscale
    eval clear_marks
    eval axes
}
unset multiplot
