# Runtime by phase: a bar a run, a panel a case, and the snapshots below. Before calling it a script
# may set `omitted` and `omitted_title`, a phase to leave out, and `extra_height`, room to keep free
# at `extra_top`.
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

# A case is known by its first run.
array Leader[shown]
cases = longest_label = 0
do for [i=1:shown] {
    Leader[i] = i
    do for [j=i - 1:1:-1] { if (Case[j] eq Case[i]) { Leader[i] = Leader[j]; break } }
    cases = cases + (Leader[i] == i)
    longest_label = greater(longest_label, strlen(Label[i].mark(i)))
}

pitch = 4.2
heading_height = Case[1] eq "" && cases == 1 ? 0 : 4.5
left = lesser(5 + 1.62 * longest_label, 70)
right = paper_count ? 122 : 150
extra_top = 13 + shown * pitch + cases * (heading_height + 5.5) + 3.5
picture_top = extra_top + extra_height + (picture_count ? 2 : 0)
eval page(180, picture_top + pictures_height(176, 52) + footer_height)

x = 2
do for [p=1:7] {
    if (!(sum [i=1:shown] (converged(i) && Time[7 * (i - 1) + p] > 0.002 * Total[i]))) { continue }
    set object rectangle from screen X(x), Y(2.2) to screen X(x + 2.6), Y(4.8) \
        fillcolor rgb phase_colour[p] fillstyle solid noborder
    set label phase_title[p] at screen X(x + 3.6), Y(3.5)
    x = x + 8.8 + 1.2 * strlen(phase_title[p])
}
set label "#N: iterations a step    ph: share projected" at screen X(left), Y(10) font small \
    textcolor rgb grey
set label "#N" at screen X(right + 13), Y(10) right font bold
set label "ph" at screen X(right + 26), Y(10) right font bold
if (paper_count) {
    set label "Paper: #N" at screen X(right + 43), Y(10) right textcolor rgb grey
    set label "ph" at screen X(right + 55), Y(10) right textcolor rgb grey
    set label "" at screen X(136), Y(3.5) point linestyle 101
    set label "Paper's time relative to PN" at screen X(138.5), Y(3.5)
}
eval annotate

top = 13
drawn = 0
do for [first=1:shown] {
    if (Leader[first] != first) { continue }
    count = int(sum [i=first:shown] (Leader[i] == first))
    pn = int(sum [i=first:shown] (Leader[i] == first && Label[i] eq "PN" && converged(i) ? i : 0))
    set label Case[first].(fewest_dofs < most_dofs && known(Dofs[first]) \
        ? " (".grouped(Dofs[first])." DOF)" : "") at screen X(left), Y(top + 2) font bold
    top = top + heading_height

    y = longest = 0
    do for [i=first:shown] {
        if (Leader[i] != first) { continue }
        y = y + 1
        line = Y(top + (y - 0.5) * pitch)
        set label Label[i][:40].mark(i) at screen X(left - 2), line right font bold \
            textcolor rgb solver_colour(Strategy[i])
        k = paper_row(i)
        if (k) {
            set label rounded(PaperIterations[k] / PaperSteps[k]) \
                at screen X(right + 43), line right textcolor rgb grey
            set label percent(PaperShare[k]) at screen X(right + 55), line right textcolor rgb grey
        }
        if (!converged(i)) {
            set label mishap(i) at screen X(left + 1.5), line textcolor rgb alarm front
            continue
        }
        set label rounded(Iterations[i] / Steps[i]) at screen X(right + 13), line right
        set label percent(Share[i]) at screen X(right + 26), line right
        x = 0
        do for [p=1:7] {
            spent = Time[7 * (i - 1) + p]
            if (spent <= 0) { continue }
            set object rectangle from x, y - 0.37 to x + spent, y + 0.37 front \
                fillcolor rgb phase_colour[p] fillstyle solid noborder
            x = x + spent
        }
        longest = greater(longest, x)
        if (k && paper_row(pn) && pn != i) {
            x = Total[pn] * PaperSeconds[k] / PaperSeconds[paper_row(pn)]
            if (known(x)) { eval paper_mark("x, y"); longest = greater(longest, x) }
        }
    }

    drawn = drawn + 1
    if (drawn == cases) {
        set label "Runtime".(omitted eq "" ? "" : " without ".omitted_title)." [s]" \
            at screen X((left + right) / 2.), Y(top + count * pitch + 6.5) center
    }
    if (longest <= 0) { longest = 1 }
    eval panel(left, top, right - left, count * pitch)
    unset ytics
    set xtics tic_step(longest, 7)
    set grid xtics linestyle 100
    plot [0:1.03 * longest][count + 0.5:0.5] -1 notitle
    eval clear_marks
    top = top + count * pitch + 5.5
}
eval pictures(2, picture_top, 176, 52)
