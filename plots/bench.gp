# Each ratio of `ppn bench` as a multiple of its target, turned so that further right is better.
call ARG0[:strlen(ARG0) - strlen("bench.gp")]."style.gp" ARG1 ARG2

eval open("table")
do for [name in "row bound verdict sizes simd cpu"] { eval texts("Text_".name, name) }
eval numbers("Ratio", "ratio")
eval numbers("Target", "target")

top = 9
pitch = 4.6
bottom = top + pitch * rows
widest = 8. # longer bars are cut off
judged(i) = Text_verdict[i] eq "met" || Text_verdict[i] eq "missed"
# The survey's rows are costs, whose names end with their size. Those without a target stand against 1.
surveyed(i) = strstrt(Text_row[i], "(") > 0 && known(Ratio[i])
aim(i) = judged(i) ? Target[i] : 1
margin(i) = Text_bound[i] eq "at least" ? Ratio[i] / aim(i) : aim(i) / greater(Ratio[i], 1e-9)
shown(i) = lesser(greater(margin(i), 1 / widest), widest)
colour(i) = Text_verdict[i] eq "met" ? series[2] : Text_verdict[i] eq "missed" ? series[1] : grey

eval page(170, bottom + 18)
set label "Ratio" at screen X(60), Y(top - 3) right font bold
set label "Target" at screen X(64), Y(top - 3) font bold
do for [i=1:rows] {
    y = Y(top + pitch * (i - 0.5))
    set label Text_row[i] at screen X(3), y
    set label (known(Ratio[i]) ? sprintf("%.3g", Ratio[i]) : "–") at screen X(60), y right font bold
    if (known(Target[i])) {
        set label sprintf("%s %g", Text_bound[i], Target[i]) at screen X(64), y
    }
    set label Text_verdict[i] at screen X(83), y textcolor rgb colour(i)
    if (judged(i) || surveyed(i)) {
        set object rectangle from 1, i - 0.32 to shown(i), i + 0.32 front \
            fillcolor rgb colour(i) fillstyle solid noborder
    }
}
set label sprintf("%s · %s", Text_cpu[1], Text_simd[1]) at screen X(3), Y(bottom + 14.5) \
    font small textcolor rgb grey
if (Text_sizes[1] eq "quick") {
    set label "Quick sizes: these figures say nothing about the targets" \
        at screen X(3), Y(bottom + 10.5) font small textcolor rgb alarm
}

eval panel(104, top, 60, pitch * rows)
set border 1
unset ytics
set logscale x 2
set xtics ("≤ 1/8" 0.125, "1/4" 0.25, "1/2" 0.5, "1" 1, "2" 2, "4" 4, "≥ 8" 8)
set grid xtics linestyle 100
set arrow from 1, graph 0 to 1, graph 1 nohead linecolor rgb ink front
set xlabel "Times better than the target (grey: the baseline)"
plot [0.99 / widest:1.01 * widest][rows + 0.5:0.5] -1 notitle
unset multiplot
