# Where the ball ends at each tolerance, and how it got there.
call ARG0[:strlen(ARG0) - strlen("sphere.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
call plots."part-pictures.gp"
eval open("table")
eval numbers("Tolerance", "tolerance")
steps = beside("steps")
eval open("steps")
step_count = rows

array Ball[5] = [0xE69F00, 0x56B4E9, 0x009E73, 0xD55E00, 0xCC79A7] # as in the snapshot

# The further apart the balls end, the wider their picture.
picture_width = picture_count ? greater(lesser(53 * Aspect[1], 85), 34) : 0
eval page(180, 62 + footer_height)
eval pictures(2, 32 - pictures_height(picture_width, 58) / 2., picture_width, 58)

eval panel(picture_width + 19, 3, 158 - picture_width, 50)
set xlabel "Time [s]" offset 0,0.6
set ylabel "Distance rolled [m]" offset 1,0
set grid ytics linestyle 100
set key right bottom Left reverse samplen 3 spacing 1.2 title "Tolerance [m/s]" left opaque
if (step_count) {
    plot [0:*][0:*] for [i=1:runs] steps \
        using (column("tolerance") == Tolerance[i] ? column("time") : NaN):"centroid_x" \
        with lines linewidth 2.5 dashtype 1 + 2 * (i / 4) linecolor rgb Ball[(i - 1) % 5 + 1] \
        title sprintf("%g", Tolerance[i]).mark(i) \
            .(converged(i) ? "" : out_of_time(i) ? " (time limit)" : " (no result)")
}
eval footer
