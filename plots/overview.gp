# The dynamic scenes against PDN, PPN's lead with each eigensolver, and the scenes as they were run.
call ARG0[:strlen(ARG0) - strlen("overview.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
eval open("table")
eval texts("Scene", "row")
eval intervals("Avoided", "avoided_percent")
eval intervals("Fewer", "fewer_iterations_percent")
eval intervals("SpeedUp", "speed_up")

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
eval texts("BackendStatus", "status")
eval read_warnings("BackendWarnings")
eval intervals("Projecting", "projecting_percent_of_pn")
eval intervals("OverPn", "speed_up_over_pn")
eval intervals("OverPdn", "speed_up_over_pdn")
scenes = beside("scenes")
eval open("scenes")
eval read_warnings("SceneWarnings")

# Two blocks of three panels. A speed-up's bar starts at 1, on a logarithmic axis.
array Heading[6] = [ \
    "Projections avoided [%]", "Fewer iterations than PDN [%]", "Speed-up over PDN", \
    "PN's time spent projecting [%]", "Speed-up over PN", "Speed-up over PDN"]
arrays = "Avoided Fewer SpeedUp Projecting OverPn OverPdn"
fetch(p) = sprintf("x = %s[i]; x_low = %sLow[i]; x_high = %sHigh[i]", \
                   word(arrays, p), word(arrays, p), word(arrays, p))
is_ratio(p) = p == 3 || p >= 5
along(p, x) = !is_ratio(p) ? x : x > 0 ? log(x) : NaN
printed(p, x) = known(x) ? sprintf(is_ratio(p) ? "%.2f" : "%.1f", x) : "–"
overall(p, k) = k == 0 ? NaN : p == 1 ? PaperAvoided[k] : p == 2 ? PaperFewer[k] : PaperSpeedUp[k]
# Times are judged under the default eigensolver.
claimed(p, name) = p == 4 || !strstrt(name, "batched") ? NaN : stated( \
    (strstrt(name, "Press") ? "breakdown" : "slingshot")."/speed-up-".(p == 5 ? "pn" : "pdn"))
theirs(p, i) = p <= 3 ? overall(p, paper_row(Scene[i])) : claimed(p, Backend[i])

scales = timed_with = ""
do for [i=1:runs] {
    if (!strstrt(scales, Scale[i])) { scales = scales.(i > 1 ? " and " : "").Scale[i] }
    name = eigensolver_name(Eigen[i])
    if (name ne "" && !strstrt(timed_with, name)) {
        timed_with = timed_with.(timed_with eq "" ? "" : " or ").name
    }
}
provenance = "Scale: ".scales."." \
    .(timed_with eq "" ? "" : " The scenes at the top are timed with the " \
    .timed_with." eigensolver.") \
    .(stand_in ? " *With a stand-in figure." : "")
subject = "What PPN gains in each dynamic scene, how that depends on the eigensolver, and the " \
    ."scenes' sizes"
some_lack_intervals = sum [i=1:runs] (known(SpeedUp[i]) && !known(SpeedUpLow[i]))
notes = notes.interval_note("Whiskers and grey ranges")

pitch = 5.6
second_top = 12 + runs * pitch + 14
table_top = second_top + backend_count * pitch + 13
eval titled_page(table_top + 47)
eval paper_mark("screen X(35), Y(3.5)")
set label "The paper's value" at screen X(37.5), Y(3.5)
eval annotate

do for [p=1:(backend_count ? 6 : 3)] {
    count = p <= 3 ? runs : backend_count
    top = p <= 3 ? 12 : second_top
    left = 34 + 49 * ((p - 1) % 3)
    low = high = 0
    do for [q=(p >= 5 ? 5 : p):(p >= 5 ? 6 : p)] { # the last two panels share their axis
        do for [i=1:count] {
            eval fetch(q)
            low = lesser(lesser(low, along(q, lesser(x, x_low))), along(q, theirs(q, i)))
            high = greater(greater(high, along(q, greater(x, x_high))), along(q, theirs(q, i)))
        }
    }
    if (p % 3 == 1) { low = 0; high = 100 }
    if (high <= low) { high = low + 1 }

    do for [i=1:count] {
        if (p % 3 == 1) {
            set label (p == 1 ? Scene[i].(StandIn[i] eq "true" ? "*" : "").mark(i) \
                : text_before(Backend[i], " · ").", " \
                .eigensolver_name(text_after(Backend[i], " · ")) \
                  .(BackendWarnings[i] eq "" ? "" : "†")) at screen X(left - 2), first i right
        }
        if (known(theirs(p, i))) { eval paper_mark("along(p, theirs(p, i)), i") }
        eval fetch(p)
        if (!known(along(p, x))) {
            status = p <= 3 ? Status[i] : BackendStatus[i]
            set label (status eq "failed" ? "failed" : status eq "converged" ? "–" : "not run") \
                at screen X(left + 39), first i center \
                textcolor rgb (status eq "failed" ? alarm : grey)
            continue
        }
        set object rectangle from 0, i - 0.3 to along(p, x), i + 0.3 back fillstyle solid noborder \
            fillcolor rgb (p == 4 ? phase_colour[3] : solver_colour("ppn"))
        eval whisker(along(p, x_low), along(p, x_high), i, high)
        range = ends(printed(p, x_low), printed(p, x_high))
        set label printed(p, x) at screen X(left + 39), first i - (range eq "" ? 0 : 0.21) center
        set label range at screen X(left + 39), first i + 0.25 center font tiny textcolor rgb grey
    }
    set arrow from 0, graph 0 to 0, graph 1 nohead linecolor rgb grey front
    set label Heading[p] at screen X(left + 21), Y(top - 2.5) center font bold
    eval panel(left, top, 32, count * pitch)
    set border 1
    unset ytics
    if (is_ratio(p)) {
        set xtics ("1" 0)
        base = high - low > log(40) ? 4. : 2.
        do for [e=ceil(low / log(base)):floor(high / log(base))] {
            set xtics add (sprintf("%g", base**e) e * log(base))
        }
    } else {
        set xtics tic_step(high - low, 4)
    }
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
papers(x, format) = known(x) ? " (".sprintf(format, x).")" : ""
cell(c, i, k) = !known(Table_dofs_max[i]) ? (c == 1 ? "not run" : "") \
    : c == 1 ? span(Table_dofs_min[i], Table_dofs_max[i]).papers(PaperDofs[k] / 1000, "%gk") \
    : c <= 3 && !known(PaperDuration[k]) ? "–" \
    : c == 2 ? sprintf("1/%.0f", 1 / Table_dt[i]) \
    : c == 3 ? sprintf("%.3g", Table_duration[i]).papers(PaperDuration[k], "%g") \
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

eval footer
