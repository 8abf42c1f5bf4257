# Press: snapshots, projections and runtime over the time steps, and one iteration's eigenvalues.
call ARG0[:strlen(ARG0) - strlen("teaser.gp")]."style.gp" ARG1 ARG2
call plots."part-runs.gp"
call plots."part-pictures.gp"
steps = beside("steps")
eval open("steps")
step_count = rows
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
eval numbers("Projected", "projected_hessians")

top = 9 + pictures_height(176, 48)
eval page(180, top + 74 + footer_height)
eval pictures(2, 2, 176, 48)

# ---- (d) Over the time steps. Times are those of the back end nearest to the paper's. ------------

has(backend) = sum [i=1:runs] (Eigen[i] eq backend)
counted = has("batched") ? "batched" : Eigen[1]
timed_with = has("lapack") ? "lapack" : Eigen[1]
pn_run(backend) = \
    int(sum [i=1:runs] (Eigen[i] eq backend && Strategy[i] eq "pn" && converged(i) ? i : 0))
last_step = 1
do for [i=1:runs] { last_step = greater(last_step, Steps[i]) }
# One key serves both panels, so it marks a solver with a warning under any back end.
marks(name) = (sum [j_=1:runs] (Strategy[j_] eq name && warned(j_))) ? "†" : ""
total(row, i) = row == 1 ? Projected[i] / 1e6 : Seconds[i]

set label "(d) Cumulative projections and runtime" at screen X(16), Y(top - 3) font bold
do for [row=1:(step_count ? 2 : 0)] {
    backend = row == 1 ? counted : timed_with
    pn = pn_run(backend)
    highest = 0
    do for [i=1:runs] {
        if (Eigen[i] ne backend) { continue }
        highest = greater(highest, total(row, i))
        if (Strategy[i] ne "ppn" || !converged(i) || !(total(row, i) > 0) \
            || (row == 2 && (!pn || machines_differ))) { continue }
        whole = row == 1 ? total(1, i) / Share[i] : total(2, pn)
        theirs = stated(row == 1 ? "teaser/share" : "teaser/time")
        eval paper_mark("last_step, theirs * whole")
        set label sprintf(row == 1 ? "PPN projects %s" : "PPN takes %s of PN's time", \
                          percent(total(row, i) / whole))."\n◇ paper: ".percent(theirs) \
                          at graph 0.03, 0.92 front
    }
    if (!(highest > 0)) { highest = 1 }
    eval panel(16, top + 34 * (row - 1), 66, 31)
    set ytics tic_step(highest, 4)
    set format x (row == 1 ? "" : "%g")
    set label (row == 1 ? "Projections [10⁶]" : "Time, ".backend." [s]") \
        at screen X(6), Y(top + 34 * row - 18.5) center rotate by 90
    set key at graph 0.02, 0.72 left top Left reverse samplen 1.5
    if (row == 2) { unset key; set xlabel "Time step" offset 0,0.6 }
    amount(row) = row == 1 ? column("projected_hessians") / 1e6 : column("seconds")
    of_run(i) = strcol("run") eq Run[i] && Eigen[i] eq backend
    plot [0:1.02 * last_step][0:1.05 * highest] for [i=1:runs] steps \
        using (of_run(i) ? column("step") : NaN):(amount(row)) \
        smooth cumulative with lines linewidth 2.5 linecolor rgb solver_colour(Strategy[i]) \
        title (Eigen[i] ne backend ? "" : Label[i].marks(Strategy[i]) \
            .(converged(i) ? "" : " (".mishap(i).")"))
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
    reach = largest - smallest
    array Digit[10] = ["⁰", "¹", "²", "³", "⁴", "⁵", "⁶", "⁷", "⁸", "⁹"]
    power(e) = "10".(e < 0 ? "⁻" : "").(abs(e) > 9 ? "¹" : "").Digit[abs(int(e)) % 10 + 1]
    array Heading[3] = ["Unprojected", "After PN", "After PPN"]
    array Tint[3] = [grey, solver_colour("pn"), solver_colour("ppn")]

    set label sprintf("(e) Eigenvalues at step %d, iteration %d", AtStep[1], AtIteration[1]) \
        at screen X(100), Y(top - 3) font bold
    set label "Count" at screen X(89), Y(top + 32.5) center rotate by 90
    do for [row=1:3] {
        negative = 0
        do for [i=1:bin_count] {
            if (Matrix[i] ne word("unprojected all selected", row) || Count[i] <= 0) { continue }
            negative = negative + (High[i] <= 0 ? Count[i] : 0)
            set object rectangle from along(Low[i]), -0.3 to along(High[i]), log10(Count[i]) front \
                fillcolor rgb Tint[row] fillstyle solid border lc rgb 0xffffff
        }
        set object rectangle from -reach, graph 0 to 0, graph 1 behind \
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
        stride = reach > 10 ? 4 : reach > 6 ? 3 : 2
        do for [e=largest - 1:smallest + 2:-stride] {
            set xtics add ((row == 3 ? power(e) : "") e - smallest)
            set xtics add ((row == 3 ? "−".power(e) : "") smallest - e)
        }
        if (row == 3) { set xlabel "Eigenvalue [N/m]" offset 0,0.6 }
        plot [-reach:reach][-0.3:log10(tallest) + 0.3] -1 notitle
        eval clear_marks
    }
}
eval footer
