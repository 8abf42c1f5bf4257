# Where the ball ends at each tolerance, and how it got there.
call ARG0[:strlen(ARG0) - strlen("sphere.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
call plots."part-pictures.gp"
eval open("table")
eval numbers("Tolerance", "tolerance")
steps = beside("steps")
eval open("steps")
step_count = rows

subject = "How far a soft ball rolls under PPN at each Newton tolerance"
notes = notes.wrapped("Each ball has the colour of its curve.") \
    .first_seed_note("Curves and picture")

# A wide picture of the balls lies above the curves, and a narrow one beside them.
above = picture_count && Aspect[1] > 1.4
picture_width = above || !picture_count ? 0 : greater(53 * Aspect[1], 34)
top = 3 + (above ? pictures_height(176, 45) + 2 : 0)
eval titled_page(top + 59)
if (above) { eval pictures(2, 2, 176, 45) }
if (!above) { eval pictures(2, 32 - pictures_height(picture_width, 58) / 2., picture_width, 58) }

eval panel(picture_width + 19, top, 128 - picture_width, 50)
set xlabel "Time [s]" offset 0,0.6
set ylabel "Distance rolled [m]" offset 1,0
set grid ytics linestyle 100
set label "Tolerance [m/s]" at screen X(151), Y(top + 2)
do for [i=1:runs] {
    set style line i linewidth 2.5 dashtype 1 + 2 * (i / 4) \
        linecolor rgb body_colour[(i - 1) % 4 + 1]
    y = Y(top + 2 + 4.2 * i)
    set arrow from screen X(151), y to screen X(156), y nohead linestyle i
    set label sprintf("%g", Tolerance[i]).mark(i).(converged(i) ? "" : !was_run(i) ? " (not run)" \
        : out_of_time(i) ? " (time limit)" : " (failed)") at screen X(157), y
}
if (step_count) {
    plot [0:*][0:*] for [i=1:runs] steps \
        using (column("tolerance") == Tolerance[i] ? column("time") : NaN):"centroid_x" \
        with lines linestyle i
    eval clear_marks
}
eval footer
