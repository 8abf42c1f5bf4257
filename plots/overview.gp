# The dynamic scenes against PDN, PPN's lead with each eigensolver, and the scenes as they were run.
call ARG0[:strlen(ARG0) - strlen("overview.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
eval open("table")
eval texts("Scene", "row")
eval numbers("Avoided", "avoided_percent")
eval numbers("Fewer", "fewer_iterations_percent")
eval numbers("SpeedUp", "speed_up")

paper = published("overview")
eval open("paper")
paper_count = rows
eval texts("PaperScene", "row")
eval numbers("PaperAvoided", "avoided_percent")
eval numbers("PaperFewer", "fewer_iterations_percent")
eval numbers("PaperSpeedUp", "speed_up")
paper_row(name) = int(sum [k=1:paper_count] (PaperScene[k] eq name ? k : 0))

backends = beside("eigensolvers")
eval open("backends")
backend_count = rows
eval texts("Backend", "row")
eval read_warnings("BackendWarnings")
eval numbers("Projecting", "projecting_percent_of_pn")
eval numbers("OverPn", "speed_up_over_pn")
eval numbers("OverPdn", "speed_up_over_pdn")
scenes = beside("scenes")
eval open("scenes")
eval read_warnings("SceneWarnings")
footer_height = 5.5 + footnote_height

# Two blocks of three panels. A speed-up's bar starts at 1.
array Heading[6] = [ \
    "Projections avoided [%]", "Fewer iterations than PDN [%]", "Speed-up over PDN", \
    "PN's time spent projecting [%]", "Speed-up over PN", "Speed-up over PDN"]
ours(p, i) = p == 1 ? Avoided[i] : p == 2 ? Fewer[i] : p == 3 ? SpeedUp[i] \
           : p == 4 ? Projecting[i] : p == 5 ? OverPn[i] : OverPdn[i]
overall(p, k) = k == 0 ? NaN : p == 1 ? PaperAvoided[k] : p == 2 ? PaperFewer[k] : PaperSpeedUp[k]
with_lapack(p, name) = p == 4 || !strstrt(name, "lapack") ? NaN : stated( \
    (strstrt(name, "Press") ? "breakdown" : "slingshot")."/speed-up-".(p == 5 ? "pn" : "pdn"))
theirs(p, i) = p <= 3 ? overall(p, paper_row(Scene[i])) : with_lapack(p, Backend[i])

pitch = 4.2
second_top = 12 + runs * pitch + 14
table_top = second_top + backend_count * pitch + 13
eval page(180, table_top + 47 + footer_height)
eval paper_mark("screen X(40), Y(3.5)")
set label "The paper's value" at screen X(42.5), Y(3.5)
eval annotate

do for [p=1:(backend_count ? 6 : 3)] {
    count = p <= 3 ? runs : backend_count
    top = p <= 3 ? 12 : second_top
    left = 39 + 48 * ((p - 1) % 3)
    base = low = high = p == 3 || p >= 5 ? 1 : 0
    do for [i=1:count] {
        if (p % 3 == 1) {
            set label (p == 1 ? Scene[i].(StandIn[i] eq "true" ? "*" : "").mark(i) \
                              : Backend[i].(BackendWarnings[i] eq "" ? "" : "†")) \
                at screen X(left - 2), first i right
        }
        x = ours(p, i)
        if (known(x)) {
            set object rectangle from base, i - 0.35 to x, i + 0.35 front fillstyle solid noborder \
                fillcolor rgb solver_colour(p == 4 ? "pn" : "ppn")
        }
        absent = p <= 3 && Status[i] eq "failed" ? "failed" : "–"
        set label (known(x) ? sprintf(base ? "%.2f" : "%.1f", x) : absent) \
            at screen X(left + 43), first i right
        if (known(theirs(p, i))) { eval paper_mark("theirs(p, i), i") }
        low = lesser(lesser(low, x), theirs(p, i))
        high = greater(greater(high, x), theirs(p, i))
    }
    if (p % 3 == 1) { high = 100 }
    if (high <= low) { high = low + 1 }
    set arrow from base, graph 0 to base, graph 1 nohead linecolor rgb grey front
    set label Heading[p] at screen X(left + 21), Y(top - 2.5) center font bold
    eval panel(left, top, 34, count * pitch)
    set border 1
    unset ytics
    set xtics tic_step(high - low, 5)
    set grid xtics linestyle 100
    plot [low - 0.04 * (high - low):high + 0.04 * (high - low)][count + 0.5:0.5] -1 notitle
    eval clear_marks
}

paper = published("overview-scenes")
eval open("paper")
paper_count = rows
eval texts("PaperScene", "row")
eval numbers("PaperDofs", "dofs")
eval numbers("PaperDuration", "duration")
eval open("scenes")
eval texts("Name", "row")
do for [name in "dofs_min dofs_max dt duration largest_body young_min young_max poisson " \
                ."density_min density_max"] {
    eval numbers("Table_".name, name)
}

modulus(x) = sprintf("%ge%d", x / decade(x * 1.001), floor(log10(x * 1.001)))
moduli(low, high) = modulus(low).(high > low ? " to ".modulus(high) : "")
densities(low, high) = known(low) ? span(low, high) : "–"
after(x, format) = known(x) ? " (".sprintf(format, x).")" : ""
cell(c, i, k) = !known(Table_dofs_max[i]) ? (c == 1 ? "not run" : "") \
    : c == 1 ? span(Table_dofs_min[i], Table_dofs_max[i]).after(PaperDofs[k] / 1000, "%gk") \
    : c <= 3 && !known(PaperDuration[k]) ? "–" \
    : c == 2 ? sprintf("1/%.0f", 1 / Table_dt[i]) \
    : c == 3 ? sprintf("%.3g", Table_duration[i]).after(PaperDuration[k], "%g") \
    : c == 4 ? rounded(Table_largest_body[i]) \
    : c == 7 ? densities(Table_density_min[i], Table_density_max[i]) \
    : !known(Table_young_min[i]) ? (c == 5 && known(Table_density_min[i]) ? "rigid" : "–") \
    : c == 6 ? sprintf("%g", Table_poisson[i]) \
    : moduli(Table_young_min[i], Table_young_max[i])
array Column[7] = ["DOF (paper)", "Δt [s]", "Time [s]", "Body [m]", "E [Pa]", "ν", "ρ [kg/m³]"]
array Edge[7] = [66, 80, 99, 117, 140, 152, 177]

set label "Scenes as run" at screen X(3), Y(table_top) font bold
do for [c=1:7] { set label Column[c] at screen X(Edge[c]), Y(table_top) right font bold }
do for [y in "-2.6 2.4 43"] {
    set arrow from screen X(2), Y(table_top + y) to screen X(178), Y(table_top + y) nohead \
        linecolor rgb grey
}
do for [i=1:rows] {
    y = Y(table_top + 1 + 4.35 * i)
    set label Name[i].(SceneWarnings[i] eq "" ? "" : "†") at screen X(3), y
    do for [c=1:7] { set label cell(c, i, paper_row(Name[i])) at screen X(Edge[c]), y right }
}

scales = ""
do for [i=1:runs] {
    if (!strstrt(scales, Scale[i])) { scales = scales.(i > 1 ? " and " : "").Scale[i] }
}
provenance = "Scale: ".scales.". Top: Press and the slingshot are timed with lapack, " \
    ."the others with batched." \
    .(stand_in ? " *With a stand-in figure." : "")
eval footer
