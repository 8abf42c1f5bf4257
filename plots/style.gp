# The style and the helpers of every figure. A script calls it first, with its table and its output.
# Lengths are millimetres from the top left corner of the page.
if (ARGC < 2 || ARG2 eq "") {
    exit error "usage: gnuplot -c SCRIPT.gp TABLE.csv FIGURE.{svg,pdf,png}"
}
table = ARG1
figure = ARG2
plots = ARG0[:strlen(ARG0) - strlen("style.gp")]

# ---- Colours ------------------------------------------------------------------------------------

ink = 0x222222
grey = 0x6b6b6b
faint = 0xe3e3e3
alarm = 0x8a0c3c
# Okabe and Ito's colours are for solvers alone.
array series[7] = [0xD55E00, 0x0072B2, 0x009E73, 0xE69F00, 0xCC79A7, 0x56B4E9, 0x555555]
series_colour(i) = series[(int(i) - 1) % 7 + 1]
solver_colour(name) = series[name eq "pn" ? 1 : name eq "pdn" ? 2 : name eq "ppn" ? 3 \
                           : name eq "newton" ? 4 : name eq "shift" ? 5 : name eq "fast" ? 6 : 7]

# All else is violet, straw, brown or grey, and lighter or darker than any solver, so that it stays
# apart from them in colour-blind eyes too. Bodies are as in harness/study/render/render.c.
violet = 0x4B1D8F
lavender = 0xB4A2E0
straw = 0xD2C65A
brown = 0x4A3528
array body_colour[4] = [lavender, violet, straw, brown]

phases = "evaluate assemble project solve collide line_search"
array phase_title[7] = ["Evaluate", "Assemble", "Project", "Linear solve", "Collide", \
                        "Line search", "Other"]
array phase_colour[7] = [brown, 0xBDBDBD, violet, 0xF0E68C, 0xD9CCFF, 0x8F7A66, 0xECECEC]

# ---- The page ------------------------------------------------------------------------------------

# An SVG has two units to the point, and is shown with whatever fonts its viewer has.
extension = figure[strlen(figure) - 2:]
typeface(weight, points) = extension eq "svg" ? sprintf("sans-serif%s,%d", weight, 2 * points) \
                                              : sprintf("DejaVu Sans%s,%d", weight, points)
font = typeface("", 7)
small = typeface("", 6)
tiny = typeface("", 5)
bold = typeface(" Bold", 7)
large = typeface(" Bold", 9)

terminal_for(format, w, h) = \
    format eq "pdf" ? sprintf("pdfcairo size %gcm,%gcm fontscale 0.75 pointscale 0.62", \
                              w / 10., h / 10.) \
  : format eq "svg" ? sprintf("svg size %d,%d fixed linewidth 1.15 dashlength 1.5", \
                              w * 144 / 25.4, h * 144 / 25.4) \
  : sprintf("pngcairo size %d,%d fontscale 3.125 linewidth 2.1 pointscale 2.6", \
            w * 300 / 25.4, h * 300 / 25.4)

# These three give commands: `eval page(180, 70)`, then `eval panel(...)` and a plot for each panel.
# `eval annotate` draws labels and objects on their own. A script ends with `unset multiplot`.
# Room for a title lies above the page, at negative lengths.
title_height = 0
page(w, h) = sprintf("page_width = %f; page_height = %f; ", w, h) \
    ."set terminal ".terminal_for(extension, w, h + title_height) \
    ." noenhanced font font background 'white'; set output figure; set multiplot"
X(mm) = mm / page_width
Y(mm) = 1 - (mm + title_height) / (page_height + title_height)
panel(left, top, w, h) = sprintf("set lmargin at screen %f; set rmargin at screen %f; " \
    ."set tmargin at screen %f; set bmargin at screen %f", X(left), X(left + w), Y(top), Y(top + h))
axes = "set border 3 linewidth 1 linecolor rgb grey; " \
    ."set xtics autofreq nomirror out scale 0.5,0.25 offset 0,0.25 textcolor rgb ink; " \
    ."set ytics autofreq nomirror out scale 0.5,0.25 offset 0.4,0 textcolor rgb ink; " \
    ."set format '%g'; set autoscale; unset grid; unset key; " \
    ."unset xlabel; unset ylabel; unset title"
clear_marks = "unset label; unset object; unset arrow; unset pixmaps"
annotate = "unset logscale; eval axes; eval panel(0, 0, page_width, page_height); unset border; " \
    ."unset tics; plot [0:1][0:1] -1 notitle; eval clear_marks; eval axes"

set encoding utf8
set pointsize (extension eq "svg" ? 0.6 : 1)
set style line 100 linecolor rgb faint linewidth 1                # grid lines
set style line 101 linecolor rgb ink linewidth 1.4 pointtype 12   # a value from the paper
set style fill solid noborder
set style line 102 linecolor rgb 0xffffff pointtype 13
paper_mark(place) = "set label '' at ".place." point linestyle 102 front; " \
    ."set label '' at ".place." point linestyle 101 front"
eval axes

# ---- Tables --------------------------------------------------------------------------------------

set datafile separator comma
set datafile columnheaders

# `eval open("table")` takes the name of a variable that holds a path, and sets `rows`, to 0 if
# there is no such file or no row. `eval numbers("Dofs", "dofs")` and `eval texts(...)` then read a
# column into an array. What a table holds is never evaluated, so its text stays text.
open(variable) = "source = ".variable."; STATS_records = 0; " \
    ."stats [*:*][*:*] source using (0) nooutput; " \
    ."rows = exists('STATS_records') ? STATS_records : 0"
blanks(name, blank) = sprintf("array %s[rows + 1]; do for [row_=1:rows + 1] { %s[row_] = %s }", \
                              name, name, blank)
read(name, blank, reader, heading) = blanks(name, blank).sprintf("; if (rows > 0) { " \
    ."stats [*:*][*:*] source using (%s[int(column(0)) + 1] = %s('%s'), 0) nooutput }", name, \
    reader, heading)
numbers(name, heading) = read(name, "NaN", "column", heading)
texts(name, heading) = read(name, "''", "strcol", heading)

folder_of(path) = path eq "" || path[strlen(path):] eq "/" ? path \
    : folder_of(path[:strlen(path) - 1])
stem = table[strlen(folder_of(table)) + 1:strlen(table) - strlen(".csv")]
beside(what) = folder_of(table).stem."-".what.".csv"
published(name) = plots."../results/published/".name.".csv"

# ---- Numbers as text -----------------------------------------------------------------------------

known(x) = x == x
lesser(a, b) = b < a || !known(a) ? b : a
greater(a, b) = b > a || !known(a) ? b : a
grouped(n) = n < 999.5 ? sprintf("%.0f", n) \
           : grouped(floor((n + 0.5) / 1000)).sprintf(",%03d", int(n + 0.5) % 1000)
rounded(x) = !known(x) ? "–" : abs(x) >= 99.95 ? (x < 0 ? "-" : "").grouped(abs(x)) \
           : sprintf(abs(x) >= 9.995 ? "%.1f" : "%.2f", x)
percent(share) = !known(share) ? "–" \
               : sprintf(share >= 0.9995 || share == 0 ? "%.0f%%" : share >= 0.00995 ? "%.1f%%" \
                                                                   : "%.2f%%", 100 * share)
# A round step that divides 0..x into at most n parts.
decade(x) = 10.**floor(log10(x))
round_up(x) = (d_ = decade(x), d_ * (x <= d_ ? 1 : x <= 2 * d_ ? 2 : x <= 5 * d_ ? 5 : 10))
tic_step(x, n) = round_up(1. * x / n)
