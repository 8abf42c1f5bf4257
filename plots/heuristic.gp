# The most negative global eigenvalue as elements are projected, by residual and at random.
call ARG0[:strlen(ARG0) - strlen("heuristic.gp")]."style.gp" ARG1 ARG2
shows_no_times = 1
call plots."part-runs.gp"
ordering = beside("ordering")
eval open("ordering")
points = rows
eval numbers("Shuffle", "shuffle")
eval numbers("Needed", "share_needed")
eval numbers("Lowest", "most_negative")
eval numbers("AtStep", "step")
eval numbers("AtIteration", "iteration")

subject = "The most negative eigenvalue of the global Hessian, as its elements are projected " \
    ."one by one"
notes = notes.wrapped("A dot marks where the matrix becomes definite. " \
    ."The curves are of one iteration of one run, and so have no intervals.")
eval titled_page(68)
if (points == 0) {
    set label (converged(1) ? "No iteration of this run was indefinite." : mishap(1)) \
        at screen 0.5, 0.5 center textcolor rgb alarm
} else {
    random_colour = lavender
    shuffles = int(Shuffle[points])
    depth = Lowest[1] < 0 ? Lowest[1] : -1
    do for [i=1:points] {
        if (i > 1 && Shuffle[i] == Shuffle[i - 1]) { continue }
        set label "" at 100 * Needed[i], 0 front point pointtype 7 \
            linecolor rgb (Shuffle[i] > 0 ? random_colour : violet)
    }
    set label "definite at ".percent(Needed[1]) \
        at lesser(greater(100 * Needed[1], 15), 87), 0 center offset 0,1 front \
        textcolor rgb violet
    set label sprintf("Time step %d, iteration %d", AtStep[1], AtIteration[1]).mark(1) \
        at screen X(20), Y(3.5) font bold
    eval panel(20, 7, 155, 52)
    set xlabel "Elements projected [%]" offset 0,0.6
    unit = depth < -5e5 ? 1e6 : depth < -500 ? 1e3 : 1
    set ylabel sprintf("Most negative eigenvalue [%sN/m]", \
        unit == 1e6 ? "M" : unit == 1e3 ? "k" : "") offset 0.8,0
    set grid ytics linestyle 100
    set key at screen X(175), Y(3.5) right center horizontal maxcols 2 Left reverse samplen 1.5
    curve(order) = column("shuffle") == order ? 100 * column("share") : NaN
    scaled(name) = column(name) / unit
    plot [0:100][1.05 * depth / unit:-0.12 * depth / unit] \
        for [k=1:shuffles] ordering using (curve(k)):(scaled("most_negative")) \
            with lines linewidth 1.5 linecolor rgb random_colour \
            title (k == 1 ? "Random orders" : ""), \
        ordering using (curve(0)):(scaled("most_negative")) with lines linewidth 3 \
            linecolor rgb violet title "Largest residual first"
    eval clear_marks
}
eval footer
