# Press: snapshots, projections and runtime over the time steps, and one iteration's eigenvalues.
call ARG0[:strlen(ARG0) - strlen("teaser.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
call plots."part-pictures.gp"
steps = beside("steps")
spectrum = beside("spectrum")
eval open("spectrum")
bin_count = rows
eval texts("Matrix", "matrix")
eval numbers("Low", "low")
eval numbers("High", "high")
eval numbers("Count", "count")
eval numbers("AtStep", "step")
eval numbers("AtIteration", "iteration")
eval numbers("AtShare", "iteration_share")
eval open("table")
eval texts("Run", "run")
eval intervals("Projected", "projected_hessians")
eval intervals("OverPn", "seconds_vs_pn")

# The curves are those of the default eigensolver, if it was run.
backend = ""
do for [i=1:runs] {
    if (was_run(i) && (backend eq "" || Eigen[i] eq "batched")) { backend = Eigen[i] }
}
time_ratio(i) = percent(OverPn[i]).bracketed(percent_ends(OverPnLow[i], OverPnHigh[i]))
others = ""
do for [i=1:runs] {
    if (Strategy[i] ne "ppn" || Eigen[i] eq backend) { continue }
    others = others.(others eq "" ? " PPN's time over PN's with the others: " : ", ") \
        .eigensolver_name(Eigen[i])." ".(converged(i) ? time_ratio(i).mark(i) : mishap(i))
}
subject = "Boxes in a cylinder under a spinning press: what each solver projects, and how long " \
    ."it takes"
notes = notes.wrapped("Eigensolver: ".eigensolver_name(backend)."." \
    .others.(others eq "" ? "" : ".")) \
    .interval_note("Whiskers and brackets").first_seed_note("Curves, pictures and eigenvalues")

top = 9 + pictures_height(176, 48)
eval titled_page(top + 74)
eval pictures(2, 2, 176, 48)

# ---- (d) Over the time steps, with the intervals of the totals at the right ----------------------

pn = int(sum [i=1:runs] (Eigen[i] eq backend && Strategy[i] eq "pn" && converged(i) ? i : 0))
last_step = 1
do for [i=1:runs] { last_step = greater(last_step, Steps[i]) }
total(row, i) = row == 1 ? Projected[i] / 1e6 : Seconds[i]
total_low(row, i) = row == 1 ? ProjectedLow[i] / 1e6 : SecondsLow[i]
total_high(row, i) = row == 1 ? ProjectedHigh[i] / 1e6 : SecondsHigh[i]
amount(row) = row == 1 ? column("projected_hessians") / 1e6 : column("seconds")
curves = ""
do for [i=1:runs] { if (Eigen[i] eq backend) { curves = curves.sprintf(" %d", i) } }
# The steps may have been recorded for other runs only.
step_count = 0
eval open("steps")
if (rows > 0) {
    stats [*:*][*:*] steps using (step_count = step_count + \
        (sum [i=1:runs] (Eigen[i] eq backend && strcol("run") eq Run[i])), 0) nooutput
}

set label "(d) Cumulative projections and runtime" at screen X(16), Y(top - 3) font bold
do for [row=1:(step_count ? 2 : 0)] {
    largest = highest = place = 0
    do for [k in curves] {
        i = int(k)
        largest = greater(largest, total(row, i)); highest = greater(highest, total_high(row, i))
    }
    end = axis_end(largest, highest)
    do for [i=1:runs] {
        if (Eigen[i] ne backend || !converged(i)) { continue }
        place = place + 1
        eval upright_whisker(last_step * (1.01 + 0.03 * place), total_low(row, i), \
                             total_high(row, i), end, solver_colour(Strategy[i]))
        if (Strategy[i] ne "ppn" || !(total(row, i) > 0) \
            || (row == 2 && !(pn && known(OverPn[i])))) {
            continue
        }
        theirs = stated(row == 1 ? "teaser/share" : "teaser/time")
        whole = row == 1 ? total(1, i) / Share[i] : total(2, pn)
        eval paper_mark("last_step, theirs * whole")
        set label (row == 1 ? "PPN projects ".percent(Share[i]) \
                              .bracketed(percent_ends(ShareLow[i], ShareHigh[i])) \
                            : "PPN's time over PN's: ".time_ratio(i)) \
            ."\n◇ paper: ".percent(theirs) at graph 0.03, 0.92 front
    }
    eval panel(16, top + 34 * (row - 1), 68, 31)
    # The first seed's curve may end above its mean's interval.
    set yrange [0:end < *] noextend
    set ytics tic_step(end, 4)
    set format x (row == 1 ? "" : "%g")
    set label (row == 1 ? "Projections [10⁶]" : "Runtime [s]") \
        at screen X(6), Y(top + 34 * row - 18.5) center rotate by 90
    set key at graph 0.02, 0.72 left top Left reverse samplen 1.5
    if (row == 2) { unset key; set xlabel "Time step" offset 0,0.6 }
    plot [0:1.12 * last_step] for [k=1:words(curves)] i = int(word(curves, k)), steps \
        using (strcol("run") eq Run[i] ? column("step") : NaN):(amount(row)) \
        smooth cumulative with lines linewidth 2.5 linecolor rgb solver_colour(Strategy[i]) \
        title label_in_words(Label[i]).mark(i).(converged(i) ? "" : " (".mishap(i).")")
    eval clear_marks
}
eval annotate

# ---- (e) The histogram, on an axis that is logarithmic on both sides of zero ---------------------

if (bin_count == 0) {
    set label "(e) No indefinite iteration was recorded." at screen X(100), Y(top - 3) font bold
} else {
    smallest = 9; largest = -9; tallest = 1
    do for [i=1:bin_count] {
        if (Count[i] <= 0) { continue }
        smallest = lesser(smallest, log10(greater(lesser(abs(Low[i]), abs(High[i])), 1e-4)))
        largest = greater(largest, log10(lesser(greater(abs(Low[i]), abs(High[i])), 1e10)))
        tallest = greater(tallest, Count[i])
    }
    smallest = floor(smallest + 0.01) - 1
    largest = ceil(largest - 0.01)
    along(x) = x == 0 ? 0 : sgn(x) * (log10(lesser(abs(x), 1e10)) - smallest)
    decades = largest - smallest
    array Digit[10] = ["⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"]
    power(e) = "10".(e < 0 ? "⁻" : "").(abs(e) > 9 ? "¹" : "").Digit[abs(int(e)) % 10 + 1]
    array Heading[3] = ["Unprojected", "After PN", "After PPN"]
    array Tint[3] = [ink, solver_colour("pn"), solver_colour("ppn")]

    set label sprintf("(e) Global Hessian at step %d, iteration %d", AtStep[1], AtIteration[1]) \
        at screen X(100), Y(top - 3) font bold
    set label "Number of eigenvalues" at screen X(90), Y(top + 32.5) center rotate by 90
    do for [row=1:3] {
        negative = 0
        do for [i=1:bin_count] {
            if (Matrix[i] ne word("unprojected all selected", row) || Count[i] <= 0) { continue }
            negative = negative + (High[i] <= 0 ? Count[i] : 0)
            set object rectangle from along(Low[i]), -0.3 to along(High[i]), log10(Count[i]) front \
                fillcolor rgb (High[i] <= 0 ? violet : 0xb5b5b5) \
                fillstyle solid border lc rgb 0xffffff
        }
        set object rectangle from -decades, graph 0 to 0, graph 1 behind \
            fillcolor rgb 0xf4f4f4 fillstyle solid noborder
        set label Heading[row] at graph 0.02, 0.88 font bold front textcolor rgb Tint[row]
        set label grouped(negative)." negative".(row == 2 ? "\n100% projected" : row == 3 \
            ? "\n".percent(AtShare[1])." projected\npaper: " \
            .percent(stated("teaser/iteration-share")) : "") \
            at graph 0.02, 0.7 font small front
        eval panel(100, top + 22.5 * (row - 1), 76, 20)
        set ytics ("1" 0)
        do for [e=1:log10(tallest) + 0.3] { set ytics add (power(e) e) }
        set xtics ((row == 3 ? "0" : "") 0)
        stride = decades > 10 ? 4 : decades > 6 ? 3 : 2
        do for [e=largest - 1:smallest + 2:-stride] {
            set xtics add ((row == 3 ? power(e) : "") e - smallest)
            set xtics add ((row == 3 ? "−".power(e) : "") smallest - e)
        }
        if (row == 3) { set xlabel "Eigenvalue [N/m]" offset 0,0.6 }
        plot [-decades:decades][-0.3:log10(tallest) + 0.3] -1 notitle
        eval clear_marks
    }
}
eval footer
