# Heat maps over α and β: a row a linear solver, and a colour scale for each map.
call ARG0[:strlen(ARG0) - strlen("ablation.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
eval open("table")
eval texts("Linear", "linear")
eval numbers("Alpha", "alpha")
eval numbers("Beta", "beta")

paper = published(stem)
eval open("paper")
paper_count = rows
eval texts("PaperLinear", "linear")
eval numbers("PaperAlpha", "alpha")
eval numbers("PaperBeta", "beta")
eval numbers("PaperShare", "projected_share")
eval numbers("PaperBound", "share_below")
eval numbers("PaperIterations", "newton_iterations")
paper_row(i) = int(sum [k=1:paper_count] (PaperLinear[k] eq Linear[i] && PaperAlpha[k] == Alpha[i] \
                                          && PaperBeta[k] == Beta[i] ? k : 0))
paper_share(k) = known(PaperShare[k]) ? percent(PaperShare[k]) \
                                      : sprintf("<%.0f%%", 100 * PaperBound[k])
paper_text(map, k) = k == 0 ? "" : map == 1 ? "(".paper_share(k).")" \
    : map == 2 && known(PaperIterations[k]) ? "(".grouped(PaperIterations[k]).")" : ""

# A run's column and row count the distinct values up to its own.
array NewAlpha[runs]
array NewBeta[runs]
do for [i=1:runs] {
    NewAlpha[i] = (sum [j=1:i - 1] (Alpha[j] == Alpha[i])) == 0
    NewBeta[i] = (sum [j=1:i - 1] (Beta[j] == Beta[i])) == 0
}
row_of(i) = sum [j=1:runs] (NewAlpha[j] && Alpha[j] <= Alpha[i])
column_of(i) = sum [j=1:runs] (NewBeta[j] && Beta[j] <= Beta[i])
alphas = sum [j=1:runs] NewAlpha[j]
betas = sum [j=1:runs] NewBeta[j]

array Heading[3] = ["Share projected", "Newton iterations", "Runtime [s]"]
quantity(map, i) = map == 1 ? Share[i] : map == 2 ? Iterations[i] : Seconds[i]
printed(map, x) = map == 1 ? percent(x) : map == 2 ? grouped(x) : rounded(x)
# From pale yellow through teal to dark blue: lightness alone orders the cells.
blend(a, b, t) = int(a + (b - a) * t + 0.5)
ramp(a, b, c, t) = t < 0.5 ? blend(a, b, 2 * t) : blend(b, c, 2 * t - 1)
heat(t) = 65536 * ramp(255, 127, 34, t) + 256 * ramp(255, 205, 78, t) + ramp(217, 187, 150, t)

solvers = ""
do for [name in "pcg llt"] {
    if (sum [i=1:runs] (Linear[i] eq name)) { solvers = solvers." ".name }
}
map_height = greater(6.2 * alphas, lesser(9 * alphas, 30))
eval page(180, words(solvers) * (map_height + 16) + 4 + footer_height)

do for [s=1:words(solvers)] {
    name = word(solvers, s)
    do for [map=1:3] {
        low = high = NaN
        do for [i=1:runs] {
            if (Linear[i] eq name && converged(i)) {
                low = lesser(low, quantity(map, i)); high = greater(high, quantity(map, i))
            }
        }
        unset tics
        set xtics scale 0 offset 0,0.3 ()
        if (map == 1) { set ytics scale 0 offset 0.4,0 () }
        do for [i=1:runs] {
            x = column_of(i); y = row_of(i)
            if (NewBeta[i]) { set xtics add ((Beta[i] > 1e300 ? "∞" : sprintf("%g", Beta[i])) x) }
            if (NewAlpha[i] && map == 1) { set ytics add (sprintf("%g", Alpha[i]) y) }
            if (Linear[i] ne name) { continue }
            if (!converged(i)) {
                set label word(mishap(i), 1) eq "not" ? "not run" \
                    : out_of_time(i) ? "time limit" : "failed" at x, y center \
                    font small textcolor rgb alarm front
                continue
            }
            t = high > low ? (quantity(map, i) - low) / (high - low) : 0
            set object rectangle from x - 0.5, y - 0.5 to x + 0.5, y + 0.5 back \
                fillcolor rgb heat(t) fillstyle solid border lc rgb 0xffffff
            theirs = paper_text(map, paper_row(i))
            set label printed(map, quantity(map, i)).mark(i).(theirs eq "" ? "" : "\n".theirs) \
                at x, y center front font small offset 0, (theirs eq "" ? 0 : 0.4) \
                textcolor rgb (t > 0.7 ? 0xffffff : ink)
            if (Alpha[i] == 0.5 && Beta[i] == 2) {
                set object rectangle from x - 0.5, y - 0.5 to x + 0.5, y + 0.5 front noclip \
                    fillstyle empty border lc rgb solver_colour("pn") linewidth 3
            }
        }
        left = 13 + 56.5 * (map - 1)
        top = 7 + (s - 1) * (map_height + 16)
        eval panel(left, top, 52, map_height)
        unset border
        set label (name eq "pcg" ? "PCG" : "LLT")." · ".Heading[map] \
            at screen X(left + 26), Y(top - 3) center font bold
        set label "β" at screen X(left + 26), Y(top + map_height + 6.5) center
        if (map == 1) { set label "α" at screen X(2), Y(top + map_height / 2.) }
        plot [0.5:betas + 0.5][0.5:alphas + 0.5] -1 notitle
        eval clear_marks
    }
}
set label "Darker is more, on each map's own scale. Framed: the default. " \
    ."In brackets: the paper's value, at its scale." \
    at screen X(2), Y(page_height - footer_height - 0.5) font small textcolor rgb grey
eval footer
