# For each scene, its last state, and the contacts and the time of each step that was finished.
call "style.gp" ARG1 ARG2
call plots."part-runs.gp"
call plots."part-pictures.gp"
eval open("table")
eval texts("Start", "start")
eval texts("Run", "run")
steps = beside("steps")
eval open("steps")
step_count = rows

subject = "Parts of runs, which judge no claim: what a time step costs as contact sets in"
notes = notes.wrapped("Times include validation. Each curve is one run, and ends where its time " \
    ."limit stopped it.")

array Scene[4] = ["uturn", "jelly", "drop", "cloth"]
array Heading[4] = ["U-turn", "Jelly", "Drop", "256² cloth"]
top = 17 + pictures_height(176, 48)
eval titled_page(top + 68)
eval pictures(2, 2, 176, 48)

amount(row) = row == 1 ? column("contacts") : column("seconds") + column("seconds_validate")
do for [place=1:(step_count ? 4 : 0)] {
    left = 16 + 42.5 * (place - 1)
    curves = ""
    last_step = 2
    do for [i=1:runs] {
        if (Start[i] ne Scene[place] || !(Steps[i] > 0)) { continue }
        curves = curves.sprintf(" %d", i)
        last_step = greater(last_step, Steps[i])
        set label Label[i].mark(i).", to step ".grouped(Steps[i]) font small \
            at screen X(left), Y(top - 10 + 3 * words(curves)) \
            textcolor rgb solver_colour(Method[i])
    }
    set label Heading[place] at screen X(left), Y(top - 10.5) font bold
    do for [row=1:(curves eq "" ? 0 : 2)] {
        eval panel(left, top + 31 * (row - 1), 32, 27)
        set xtics ceil(tic_step(last_step, 3))
        set format x (row == 1 ? "" : "%g")
        set grid ytics linestyle 100
        if (row == 2) { set xlabel "Time step" offset 0,0.6 }
        if (place == 1) {
            set label (row == 1 ? "Pairs in contact" : "Time of a step [s]") \
                at screen X(3), Y(top + 31 * row - 17.5) center rotate by 90
        }
        plot [0:1.03 * last_step][0:1 < *] for [k=1:words(curves)] i = int(word(curves, k)), steps \
            using (strcol("run") eq Run[i] ? column("step") : NaN):(amount(row)) \
            with linespoints linewidth 1.5 pointtype 7 pointsize (last_step > 30 ? 0.15 : 0.5) \
            linecolor rgb solver_colour(Method[i])
        eval clear_marks
    }
}
eval footer
