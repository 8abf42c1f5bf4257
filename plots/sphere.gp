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
plot_top = 3 + pictures_height(176, 50)
eval page(180, plot_top + 60 + footer_height)
eval pictures(2, 2, 176, 50)

eval panel(16, plot_top + 2, 122, 47)
set xlabel "Time [s]" offset 0,0.6
set ylabel "Distance rolled [m]" offset 1,0
set grid ytics linestyle 100
set key at screen X(141), Y(plot_top + 4) left top Left reverse samplen 2 spacing 1.3 title "Tolerance [m/s]" left
if (step_count) {
    plot [0:*][0:*] for [i=1:runs] steps using (column("tolerance") == Tolerance[i] ? column("time") : NaN):"centroid_x" \
        with lines linewidth 2.5 dashtype (i % 2 ? 1 : 2) linecolor rgb Ball[(i - 1) % 5 + 1] \
        title sprintf("%g", Tolerance[i]).(converged(i) ? "" : " (".word(mishap(i)[:6], 1).")")
}
eval footer
