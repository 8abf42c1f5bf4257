# The time of each solver, with validation, over PPN's: a panel a scene, on one axis.
call ARG0[:strlen(ARG0) - strlen("beyond.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
eval open("table")
eval texts("Scene", "scene")
eval numbers("Validating", "seconds_validate")
eval numbers("Solving", "cg_iterations")
eval intervals("OverPn", "seconds_vs_pn")

# A line shows the runs of one label, or without one is a heading.
lines = 16
array Title[lines] = [ \
    "Block Jacobi, as in the paper", "PN", "PDN", "PPN", "PPN in double precision", \
    "Two-level preconditioner", "PN", "PDN", "PPN", \
    "All ingredients, and without each", "fast", "with block Jacobi", "with exact solves", \
    "without a predicted start", "without local iterations", "with the paper's α, not carried"]
array Wanted[lines] = ["", "PN", "PDN", "PPN", "PPN precision=double", \
    "", "PN preconditioner=two-level", "PDN preconditioner=two-level", \
    "PPN preconditioner=two-level", \
    "", "fast", "fast preconditioner=block-jacobi", "fast inexact=0", "fast predict=false", \
    "fast local=false", "PPN preconditioner=two-level inexact=0.05"]
# The last label goes on with the other ingredients.
is_wanted(text, k) = k == lines ? strstrt(text, Wanted[k]) == 1 : text eq Wanted[k]
run_at(scene, k) = int(sum [i=1:runs] (Scene[i] eq scene && is_wanted(Label[i], k) ? i : 0))
total(i) = i && converged(i) ? Seconds[i] + (known(Validating[i]) ? Validating[i] : 0) : NaN

# Of run i over PPN's. Where runs are paired, their ratios to PN's are surer than their times.
time_reach(i, ppn) = i == ppn ? 0 : lesser( \
    joint_reach(reach(SecondsLow[i], SecondsHigh[i]), reach(SecondsLow[ppn], SecondsHigh[ppn])), \
    joint_reach(reach(OverPnLow[i], OverPnHigh[i]), reach(OverPnLow[ppn], OverPnHigh[ppn])))

scenes = "press slingshot cloth"
scene_titles = "Press Slingshot Cloth"
longest = highest = 1
do for [scene in scenes] {
    ppn = run_at(scene, 4)
    do for [k=1:lines] {
        i = run_at(scene, k)
        ratio = total(i) / total(ppn)
        if (!known(ratio)) { continue }
        longest = greater(longest, ratio)
        highest = greater(highest, ratio * exp(time_reach(i, ppn)))
    }
}
end = axis_end(longest, highest)

subject = "PPN's lead with a better preconditioner, and what each ingredient of the solver " \
    ."“fast” brings"
notes = notes.interval_note("Whiskers and grey ranges").wrapped("The pale end of a bar is " \
    ."validation. Newton and CG: iterations a step, CG's shown without intervals. " \
    ."A time's interval joins those of its run and of PPN's.")
pitch = 5.6
top = 6
width = 16
eval titled_page(top + lines * pitch + 10)
line_y(k) = Y(top + (k - 0.5) * pitch)
left_of(s) = 41 + 46.5 * (s - 1)
array Head[3] = ["Time", "Newton", "CG"]
centre_of(column) = X(left + width + (column == 1 ? 6 : column == 2 ? 17 : 25.5))
cell(column) = sprintf("x = centre_of(%d); ", column) \
    ."set label value at screen x, line_y(k - (range eq '' ? 0 : 0.2)) center font small; " \
    ."set label range at screen x, line_y(k + 0.23) center font tiny textcolor rgb grey"

set label "Time with validation, over PPN's" at screen X(110), Y(top + lines * pitch + 7) center
do for [k=1:lines] {
    if (Wanted[k] eq "") {
        set label Title[k] at screen X(2), line_y(k) font small textcolor rgb grey
    } else {
        set label Title[k] at screen X(38.5), line_y(k) right font small
    }
}
eval annotate

do for [s=1:words(scenes)] {
    scene = word(scenes, s)
    left = left_of(s)
    ppn = run_at(scene, 4)
    unit = total(ppn)
    dofs = NaN
    set arrow from 1, graph 0 to 1, graph 1 nohead linestyle 100 back
    do for [k=1:lines] {
        if (Wanted[k] eq "") { continue }
        i = run_at(scene, k)
        if (!known(total(i))) {
            set label (i ? mishap(i) : "not run") at screen X(left + 1), line_y(k) font small \
                textcolor rgb (i ? mishap_colour(i) : grey) front
            continue
        }
        dofs = Dofs[i]
        set label mark(i) at screen X(left - 2), line_y(k) textcolor rgb alarm
        value = rounded(Iterations[i] / Steps[i])
        range = rounded_ends(IterationsLow[i] / Steps[i], IterationsHigh[i] / Steps[i])
        eval cell(2)
        value = rounded(Solving[i] / Steps[i]); range = ""
        eval cell(3)
        if (!(unit > 0)) { continue }
        colour = solver_colour(k == lines ? "fast" : Strategy[i])
        set object rectangle from 0, k - 0.3 to Seconds[i] / unit, k + 0.3 \
            fillcolor rgb colour fillstyle solid noborder
        set object rectangle from Seconds[i] / unit, k - 0.3 to total(i) / unit, k + 0.3 \
            fillcolor rgb colour fillstyle solid 0.35 noborder
        ratio = total(i) / unit
        factor = exp(time_reach(i, ppn))
        eval whisker(ratio / factor, ratio * factor, k, end)
        value = rounded(ratio); range = rounded_ends(ratio / factor, ratio * factor)
        eval cell(1)
    }
    set label word(scene_titles, s).(known(dofs) ? " (".grouped(dofs)." DOF)" : "") \
        at screen X(left), Y(top - 3) font bold
    do for [c=1:3] {
        set label Head[c] at screen centre_of(c), line_y(1) center font small textcolor rgb grey
    }
    eval panel(left, top, width, lines * pitch)
    unset ytics
    set xtics tic_step(end, 3)
    plot [0:end][lines + 0.5:0.5] -1 notitle
    eval clear_marks
}
eval footer
