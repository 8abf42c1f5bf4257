# Runtime by phase: a bar a run, a panel a case, and the snapshots below. Before calling it a script
# may set `omitted` and `omitted_title`, a phase to leave out, `extra_height`, room to keep free at
# `extra_top`, and `extra_note`, a line of the footer.
if (!exists("omitted")) { omitted = "" }
if (!exists("extra_height")) { extra_height = 0 }
call plots."part-runs.gp"
call plots."part-pictures.gp"

shown = lesser(runs, 150)
if (shown < runs) { provenance = provenance.sprintf(" The first %d of %d runs.", shown, runs) }

# Time[7 (i − 1) + p] is the time of run i in phase p, and Total[i] that of its bar.
array Time[7 * runs]
array Total[runs]
eval open("table")
eval intervals("OverPn", "seconds_vs_pn")
do for [i=1:runs] { Total[i] = Seconds[i]; Time[7 * i] = Seconds[i] }
do for [p=1:6] {
    eval numbers("Phase", "seconds_".word(phases, p))
    do for [i=1:runs] {
        spent = known(Phase[i]) ? Phase[i] : 0
        Time[7 * i] = Time[7 * i] - spent
        Time[7 * (i - 1) + p] = word(phases, p) eq omitted ? 0 : spent
        if (word(phases, p) eq omitted) { Total[i] = Total[i] - spent }
    }
}
# What is left without a phase has its own intervals, in a summary with a row for each solver.
if (omitted ne "") {
    without = beside("without-".omitted)
    eval open("without")
    eval texts("Solver", "row")
    eval intervals("Left", "seconds")
    eval intervals("LeftOverPn", "seconds_over_pn")
    do for [i=1:runs] {
        k = int(sum [j=1:rows] (Solver[j] eq Method[i] && Case[i] eq "" ? j : 0))
        k = k ? k : rows + 1 # which is blank
        SecondsLow[i] = LeftLow[k]; SecondsHigh[i] = LeftHigh[k]
        if (Method[i] ne "pn") { OverPnLow[i] = LeftOverPnLow[k]; OverPnHigh[i] = LeftOverPnHigh[k] }
    }
}
kept(i) = Seconds[i] > 0 ? Total[i] / Seconds[i] : 1

paper = published(stem)
eval open("paper")
paper_count = rows
eval texts("PaperCase", "case")
eval texts("PaperLabel", "label")
eval numbers("PaperSteps", "steps")
eval numbers("PaperIterations", "newton_iterations")
eval numbers("PaperShare", "projected_share")
eval numbers("PaperSeconds", "seconds")
paper_row(i) = i == 0 ? 0 : int(sum [k=1:paper_count] (PaperLabel[k] eq Label[i] \
    && (PaperCase[k] eq "" || strstrt(Case[i], PaperCase[k])) ? k : 0))

# ---- Cases, each known by its first run, and their time axes -------------------------------------

array Leader[shown]
array Name[shown]
array Pn[shown]
array CaseDofs[shown]
cases = longest_label = any_ratio = 0
do for [i=1:shown] {
    Leader[i] = i; Pn[i] = 0; CaseDofs[i] = NaN
    do for [j=i - 1:1:-1] { if (Case[j] eq Case[i]) { Leader[i] = Leader[j]; break } }
    cases = cases + (Leader[i] == i)
    CaseDofs[Leader[i]] = greater(CaseDofs[Leader[i]], Dofs[i])
    if (Label[i] eq "PN" && converged(i)) { Pn[Leader[i]] = i }
    Name[i] = label_in_words(Label[i])[:40].mark(i)
    longest_label = greater(longest_label, strlen(Name[i]))
    any_ratio = any_ratio || known(OverPn[i])
}
# Where the bar would end if it stood to PN's as in the paper.
paper_time(i) = Pn[Leader[i]] != i && paper_row(i) && paper_row(Pn[Leader[i]]) \
    ? Total[Pn[Leader[i]]] * PaperSeconds[paper_row(i)] / PaperSeconds[paper_row(Pn[Leader[i]])] \
    : NaN

# Cases on one mesh and one CPU share an axis, which is known by their first run that has a bar.
# LAPACK's times would squeeze the others to a tenth of it, so they have another.
array Axis[shown]
array Longest[shown]
array Highest[shown]
main_axis = last_timed = 0
do for [i=1:shown] { Axis[i] = Longest[i] = Highest[i] = 0 }
do for [i=1:shown] {
    if (!converged(i)) { continue }
    first = Leader[i]
    do for [j=1:(Axis[first] ? 0 : i)] {
        if (converged(j) && Dofs[j] == Dofs[i] && Cpu[j] eq Cpu[i] \
            && (Eigen[j] eq "lapack") == (Eigen[i] eq "lapack")) {
            Axis[first] = Axis[Leader[j]] ? Axis[Leader[j]] : i
            break
        }
    }
    if (!Axis[first]) { Axis[first] = i }
    Longest[Axis[first]] = greater(Longest[Axis[first]], greater(Total[i], paper_time(i)))
    Highest[Axis[first]] = greater(Highest[Axis[first]], SecondsHigh[i])
    main_axis = main_axis ? main_axis : Axis[first]
    last_timed = greater(last_timed, first)
}

# ---- The page, the legend and the heads of the columns -------------------------------------------

runtime = "Runtime".(omitted eq "" ? "" : " without ".omitted_title)
subject = runtime." by phase, Newton iterations, and the share of element Hessians projected"
notes = notes.interval_note("Whiskers and grey ranges")
if (exists("extra_note")) { notes = notes.wrapped(extra_note) }

pitch = 4.2
heading_height = Case[1] eq "" && cases == 1 ? 0 : 4.5
left = lesser(5 + 1.62 * longest_label, 60)
# Our columns are 23 wide: a value that ends at the edge, then its interval.
edge(column) = (paper_count ? 72 : 96) + 23 * column
right = edge(any_ratio ? 1 : 2) - 10
extra_top = 14 + shown * pitch + cases * (heading_height + 5.5) + 3.5
picture_top = extra_top + extra_height + (picture_count ? 2 : 0)
eval titled_page(picture_top + pictures_height(176, 52))

x = 2
do for [p=1:7] {
    if (!(sum [i=1:shown] (converged(i) && Time[7 * (i - 1) + p] > 0.002 * Total[i]))) { continue }
    set object rectangle from screen X(x), Y(2.2) to screen X(x + 2.6), Y(4.8) \
        fillcolor rgb phase_colour[p] fillstyle solid noborder
    set label phase_title[p] at screen X(x + 3.6), Y(3.5)
    x = x + 8.8 + 1.2 * strlen(phase_title[p])
}
array Head[5] = ["Time/over PN's", "Iterations/a step", "Share/projected", "Paper's/iterations", \
                 "Paper's/share"]
do for [c=(any_ratio ? 1 : 2):(paper_count ? 5 : 3)] {
    do for [line=0:1] {
        set label (line ? text_after(Head[c], "/") : text_before(Head[c], "/")) center font small \
            at screen X(c <= 3 ? edge(c) + 1 : 12.5 * c + 111.5), Y(9 + 2.7 * line) \
            textcolor rgb (c <= 3 ? ink : grey)
    }
}
if (sum [i=1:shown] (converged(i) && known(paper_time(i)))) {
    set label "" at screen X(140), Y(3.5) point linestyle 101
    set label "Paper's time relative to PN" at screen X(142.5), Y(3.5)
}
eval annotate

# ---- The panels ----------------------------------------------------------------------------------

cell(column) = sprintf("set label value at screen X(edge(%d)), line right; " \
    ."set label range at screen X(edge(%d) + 1), line font small textcolor rgb grey", column, \
    column)
top = 14
do for [first=1:shown] {
    if (Leader[first] != first) { continue }
    count = int(sum [i=first:shown] (Leader[i] == first))
    axis = Axis[first]
    end = axis ? axis_end(Longest[axis], Highest[axis]) : 1
    set label case_in_words(Case[first]).(fewest_dofs < most_dofs && known(CaseDofs[first]) \
        ? " (".grouped(CaseDofs[first])." DOF)" : "").(axis && axis != main_axis \
        ? ", on another ".(Cpu[axis] ne Cpu[main_axis] ? "CPU and " : "")."time axis" : "") \
        at screen X(left), Y(top + 2) font bold
    top = top + heading_height

    y = 0
    do for [i=first:shown] {
        if (Leader[i] != first) { continue }
        y = y + 1
        line = Y(top + (y - 0.5) * pitch)
        set label Name[i] at screen X(left - 2), line right font bold \
            textcolor rgb solver_colour(Strategy[i])
        k = paper_row(i)
        if (k) {
            set label rounded(PaperIterations[k] / PaperSteps[k]) \
                at screen X(165), line right textcolor rgb grey
            set label percent(PaperShare[k]) at screen X(178), line right textcolor rgb grey
        }
        if (!converged(i)) {
            set object rectangle from graph 0, first y - 0.37 to graph 1, first y + 0.37 \
                fillstyle empty border lc rgb grey linewidth 0.5
            set label mishap(i) at screen X(left + 1.5), line textcolor rgb mishap_colour(i) front
            continue
        }
        if (known(OverPn[i]) && Pn[first]) {
            value = rounded(OverPn[i] * kept(i) / kept(Pn[first]))
            range = rounded_ends(OverPnLow[i], OverPnHigh[i])
            eval cell(1)
        }
        value = rounded(Iterations[i] / Steps[i])
        range = rounded_ends(IterationsLow[i] / Steps[i], IterationsHigh[i] / Steps[i])
        eval cell(2)
        value = percent(Share[i]); range = percent_ends(ShareLow[i], ShareHigh[i])
        eval cell(3)
        x = 0
        do for [p=1:7] {
            spent = Time[7 * (i - 1) + p]
            if (spent <= 0) { continue }
            set object rectangle from x, y - 0.37 to x + spent, y + 0.37 back \
                fillcolor rgb phase_colour[p] fillstyle solid noborder
            x = x + spent
        }
        eval whisker(SecondsLow[i], SecondsHigh[i], y, end)
        if (known(paper_time(i))) { eval paper_mark("paper_time(i), y") }
    }

    if (first == last_timed) {
        set label runtime." [s]" at screen X((left + right) / 2.), \
            Y(top + count * pitch + 6.3) center
    }
    eval panel(left, top, right - left, count * pitch)
    unset ytics
    if (axis) {
        set xtics tic_step(end, 6)
        set grid xtics linestyle 100
    } else {
        unset xtics
        unset border
    }
    plot [0:end][count + 0.5:0.5] -1 notitle
    eval clear_marks
    eval axes
    top = top + count * pitch + 5.5 + 3.5 * (first == last_timed)
}
eval pictures(2, picture_top, 176, 52)
