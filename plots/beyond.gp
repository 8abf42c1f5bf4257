# The time of each solver, with validation, over PPN's: a panel a scene, on one axis.
call ARG0[:strlen(ARG0) - strlen("beyond.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
eval open("table")
eval texts("Scene", "scene")
eval numbers("Validating", "seconds_validate")
eval numbers("Solving", "cg_iterations")

# A line shows the runs of one label, or without one is a heading.
lines = 16
array Title[lines] = ["Block Jacobi, as in the paper", "PN", "PDN", "PPN", "PPN in double precision", \
    "Two-level preconditioner", "PN", "PDN", "PPN", \
    "All ingredients, and without each", "fast", "with block Jacobi", "with exact solves", \
    "without a predicted start", "with Armijo's line search", "with the paper's α, not carried"]
array Wanted[lines] = ["", "PN", "PDN", "PPN", "PPN precision=double", \
    "", "PN preconditioner=two-level", "PDN preconditioner=two-level", "PPN preconditioner=two-level", \
    "", "fast", "fast preconditioner=block-jacobi", "fast inexact=0", "fast predict=false", \
    "fast line_search=armijo", \
    "PPN preconditioner=two-level inexact=0.05 predict=true line_search=parabola"]
run_at(scene, k) = int(sum [i=1:runs] (Scene[i] eq scene && Label[i] eq Wanted[k] ? i : 0))
total(i) = i && converged(i) ? Seconds[i] + (known(Validating[i]) ? Validating[i] : 0) : NaN

scenes = "press slingshot cloth"
scene_titles = "Press Slingshot Cloth"
longest = 1
do for [scene in scenes] {
    do for [k=1:lines] {
        longest = greater(longest, total(run_at(scene, k)) / total(run_at(scene, 4)))
    }
}

pitch = 4.2
top = 12
width = 27
eval page(180, top + lines * pitch + 12 + footer_height)
line_y(k) = Y(top + (k - 0.5) * pitch)
left_of(s) = 44 + 45.5 * (s - 1)

set label "Pale: validation    #N and #CG: Newton and CG iterations a step" \
    at screen X(left_of(1)), Y(3.5) font small textcolor rgb grey
set label "Time with validation, over PPN's" at screen X(110), Y(top + lines * pitch + 7) center
do for [k=1:lines] {
    if (Wanted[k] eq "") {
        set label Title[k] at screen X(42), line_y(k) right font small textcolor rgb grey
    } else {
        set label Title[k] at screen X(42), line_y(k) right
    }
}
if (Scale[1] eq "quick") {
    provenance = provenance." Not paired, so times are good to about 30%."
}
eval annotate

do for [s=1:words(scenes)] {
    scene = word(scenes, s)
    left = left_of(s)
    unit = total(run_at(scene, 4))
    dofs = NaN
    do for [k=1:lines] {
        if (Wanted[k] eq "") { continue }
        i = run_at(scene, k)
        if (!known(total(i))) {
            set label (i ? mishap(i) : "not run") at screen X(left + 1), line_y(k) font small \
                textcolor rgb alarm front
            continue
        }
        dofs = Dofs[i]
        set label mark(i) at screen X(left - 2), line_y(k) textcolor rgb alarm
        set label rounded(Iterations[i] / Steps[i]) at screen X(left + width + 7), line_y(k) \
            right font small
        set label rounded(Solving[i] / Steps[i]) at screen X(left + width + 16), line_y(k) \
            right font small
        if (!(unit > 0)) { continue }
        colour = solver_colour(k == lines ? "fast" : Strategy[i])
        set object rectangle from 0, k - 0.37 to Seconds[i] / unit, k + 0.37 \
            fillcolor rgb colour fillstyle solid noborder
        set object rectangle from Seconds[i] / unit, k - 0.37 to total(i) / unit, k + 0.37 \
            fillcolor rgb colour fillstyle solid 0.35 noborder
        set label sprintf("%.2f", total(i) / unit) at total(i) / unit, k offset 0.3, 0 \
            font small front
    }
    set label word(scene_titles, s).(known(dofs) ? " (".grouped(dofs)." DOF)" : "") \
        at screen X(left), Y(top - 3) font bold
    set label "#N" at screen X(left + width + 7), line_y(1) right font small textcolor rgb grey
    set label "#CG" at screen X(left + width + 16), line_y(1) right font small textcolor rgb grey
    eval panel(left, top, width, lines * pitch)
    unset ytics
    set xtics tic_step(longest, 4)
    set arrow from 1, graph 0 to 1, graph 1 nohead linestyle 100 back
    plot [0:1.3 * longest][lines + 0.5:0.5] -1 notitle
    eval clear_marks
}
eval footer
