# For each scene, the contacts and the time of each step that was finished.
call "style.gp" ARG1 ARG2
call plots."part-runs.gp"
eval open("table")
eval texts("Start", "start")
eval texts("Run", "run")
steps = beside("steps")
eval open("steps")
step_count = rows

subject = "What a time step costs as contact sets in. These runs judge no claim."
notes = notes.wrapped("Each curve is one run on one thread, and times include validation. Most of " \
    ."the drop's pairs lie within one armadillo, whose surfaces are closer at rest than the " \
    ."contact distance.")

array Scene[6] = ["uturn", "hard-soft", "hard-hard", "jelly", "drop", "cloth"]
array Heading[6] = ["U-turn, two soft rods", "U-turn, a hard and a soft rod", \
                    "U-turn, two hard rods", "Jelly", "Drop", "256² cloth"]
first_top = 15
eval titled_page(first_top + 121)

amount(row) = row == 1 ? column("contacts") : column("seconds") + column("seconds_validate")
do for [place=1:(step_count ? 6 : 0)] {
    left = 18 + 57 * ((place - 1) % 3)
    top = first_top + 68 * ((place - 1) / 3)
    curves = ""
    last_step = 2
    do for [i=1:runs] {
        if (Start[i] ne Scene[place] || !was_run(i)) { continue }
        curves = curves.sprintf(" %d", i)
        last_step = greater(last_step, Steps[i])
        set label Label[i].mark(i).": ".(converged(i) ? "whole run" : mishap(i)) font small \
            at screen X(left), Y(top - 9.5 + 3 * words(curves)) \
            textcolor rgb solver_colour(Method[i])
    }
    set label Heading[place] at screen X(left), Y(top - 10) font bold
    do for [row=1:(curves eq "" ? 0 : 2)] {
        eval panel(left, top + 24 * (row - 1), 44, 20)
        set xtics ceil(tic_step(last_step, 4))
        set format x (row == 1 ? "" : "%g")
        set grid ytics linestyle 100
        if (row == 2) { set xlabel "Time step" offset 0,0.6; set logscale y; unset mytics }
        if (left == 18) {
            set label (row == 1 ? "Contact pairs" : "A step's time [s]") \
                at screen X(4), Y(top + 24 * row - 14) center rotate by 90
        }
        plot [0:1.03 * last_step] for [k=1:words(curves)] i = int(word(curves, k)), steps \
            using (strcol("run") eq Run[i] ? column("step") : NaN):(amount(row)) \
            with linespoints linewidth 1.5 pointtype 7 pointsize (Steps[i] > 30 ? 0 : 0.4) \
            linecolor rgb solver_colour(Method[i])
        unset logscale; unset xlabel
        eval clear_marks
    }
}
eval footer
