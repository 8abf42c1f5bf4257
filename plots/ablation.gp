# Heat maps over α and β: a row a linear solver. Colour is the ratio to the default, on one scale.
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
array Across[runs]
array Up[runs]
do for [i=1:runs] {
    Across[i] = sum [j=1:runs] (NewBeta[j] && Beta[j] <= Beta[i])
    Up[i] = sum [j=1:runs] (NewAlpha[j] && Alpha[j] <= Alpha[i])
}
alphas = sum [j=1:runs] NewAlpha[j]
betas = sum [j=1:runs] NewBeta[j]

array Heading[3] = ["share projected", "Newton iterations", "runtime [s]"]
quantity(map, i) = map == 1 ? Share[i] : map == 2 ? Iterations[i] : Seconds[i]
noise(map, i) = map == 1 ? reach(ShareLow[i], ShareHigh[i]) : map == 2 \
    ? reach(IterationsLow[i], IterationsHigh[i]) : reach(SecondsLow[i], SecondsHigh[i])
printed(map, x) = map == 1 ? percent(x) : map == 2 ? grouped(x) : rounded(x)
factor(reach) = "×/÷".(known(reach) ? rounded(exp(reach)) : "?")
is_default(i) = Alpha[i] == 0.5 && Beta[i] == 2

# From −1 for a quarter of the default to 1 for four times it. Within the noise or 5%, it is 0.
beyond_noise(change, limit) = abs(change) > greater(log(1.05), limit) ? change : 0
excess(map, i, base) = !base || !(quantity(map, base) > 0) ? 0 : quantity(map, i) <= 0 ? -1 \
    : greater(-1, lesser(1, beyond_noise(log(1. * quantity(map, i) / quantity(map, base)), \
                                         joint_reach(noise(map, i), noise(map, base))) / log(4)))
channel(colour, t, unit) = unit * int(242 + (colour / unit % 256 - 242) * t + 0.5)
tint(colour, t) = channel(colour, t, 65536) + channel(colour, t, 256) + channel(colour, t, 1)
heat(t) = t < 0 ? tint(straw, -t) : tint(violet, t)

solvers = ""
do for [name in "pcg llt"] {
    if (sum [i=1:runs] (Linear[i] eq name)) { solvers = solvers." ".name }
}
subject = "PPN over its tightening factor α and its release factor β, with iterative (PCG) and " \
    ."direct (LLT) solves"
notes = notes.interval_note("The factors ×/÷").wrapped("Framed: the default. A cell stays grey " \
    ."if it is within 5% of the default or within their joint interval, or if the default has no " \
    ."result.".(paper_count ? " In brackets: the paper's value, at its scale." : ""))
map_height = greater(8.2 * alphas, lesser(10 * alphas, 30))
eval titled_page(words(solvers) * (map_height + 15) + 12)

set label "Ratio to the default" at screen X(58), Y(3.5) right
do for [k=-8:8] {
    set object rectangle from screen X(93.5 + 4 * k), Y(2) to screen X(97.5 + 4 * k), Y(5) \
        fillcolor rgb heat(k / 8.) fillstyle solid noborder
}
do for [k=-2:2] {
    set label word("≤¼ ½ 1 2 ≥4", k + 3) at screen X(95.5 + 16 * k), Y(7) center font small
}
eval annotate

do for [s=1:words(solvers)] {
    name = word(solvers, s)
    base = 0
    do for [i=1:runs] { if (Linear[i] eq name && is_default(i) && converged(i)) { base = i } }
    do for [map=1:3] {
        # Lone runs have one interval, which the heading then gives.
        common = ""
        alike = 1
        do for [i=1:runs] {
            if (Linear[i] ne name || !converged(i)) { continue }
            own = factor(noise(map, i))
            alike = alike && (common eq "" || own eq common)
            common = own
        }
        if (!alike || common eq factor(0) || !known(most_seeds)) { common = "" }
        unset tics
        set xtics scale 0 offset 0,0.3 ()
        if (map == 1) { set ytics scale 0 offset 0.4,0 () }
        do for [i=1:runs] {
            x = Across[i]; y = Up[i]
            if (NewBeta[i]) { set xtics add ((Beta[i] > 1e300 ? "∞" : sprintf("%g", Beta[i])) x) }
            if (NewAlpha[i] && map == 1) { set ytics add (sprintf("%g", Alpha[i]) y) }
            if (Linear[i] ne name) { continue }
            if (is_default(i)) {
                set object rectangle from x - 0.5, y - 0.5 to x + 0.5, y + 0.5 front noclip \
                    fillstyle empty border lc rgb ink linewidth 2
            }
            if (!converged(i)) {
                set object rectangle from x - 0.47, y - 0.46 to x + 0.47, y + 0.46 back \
                    fillstyle empty border lc rgb grey linewidth 0.5
                set label (!was_run(i) ? "not run" : out_of_time(i) ? "time limit" : "failed") \
                    at x, y center font small textcolor rgb mishap_colour(i) front
                continue
            }
            t = excess(map, i, base)
            set object rectangle from x - 0.5, y - 0.5 to x + 0.5, y + 0.5 back \
                fillcolor rgb heat(t) fillstyle solid border lc rgb 0xffffff
            theirs = paper_text(map, paper_row(i))
            entry = printed(map, quantity(map, i)).mark(i) \
                .(alike ? "" : "\n".factor(noise(map, i))).(theirs eq "" ? "" : "\n".theirs)
            set label entry at x, y center front font small \
                offset 0, 0.42 * (line_count(entry) - 1) \
                textcolor rgb (t > 0.6 ? 0xffffff : ink)
        }
        left = 12 + 56 * (map - 1)
        top = 16 + (s - 1) * (map_height + 15)
        eval panel(left, top, 54, map_height)
        unset border
        set label (name eq "pcg" ? "PCG" : "LLT").": ".Heading[map].(common eq "" ? "" : " ".common) \
            at screen X(left + 27), Y(top - 3) center font bold
        set label "β" at screen X(left + 27), Y(top + map_height + 6) center
        if (map == 1) { set label "α" at screen X(2), Y(top + map_height / 2.) }
        plot [0.5:betas + 0.5][0.5:alphas + 0.5] -1 notitle
        eval clear_marks
    }
}
eval footer
