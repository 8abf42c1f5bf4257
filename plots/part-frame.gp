# What stands around a figure of runs: its title, and a footer that says what was run and on what.
# A script adds to the footer with `notes = notes.wrapped("…")`, starts with
# `eval titled_page(height)` after it has set `subject`, and ends with `eval footer`.

newline = "\n"
line_length = 140
line_end(text, k) = k < line_length - 40 ? line_length : text[k:k] eq " " ? k \
    : line_end(text, k - 1)
wrapped(text) = strlen(text) <= line_length ? text.newline \
    : text[:line_end(text, line_length)].newline.wrapped(text[line_end(text, line_length) + 1:])
line_count(text) = text eq "" ? 0 : 1 + line_count(text_after(text, newline))

span(low, high) = low == high ? grouped(low) : grouped(low)." to ".grouped(high)
provenance = "Scale: ".scale.(known(most_dofs) ? ", ".span(fewest_dofs, most_dofs)." DOF." : ".")
if (stand_in) { provenance = provenance." A stand-in figure takes the armadillo's place." }
if (unmade) { provenance = provenance.sprintf(" Not run: %d of %d.", unmade, planned) }
if (failures) {
    provenance = provenance.sprintf(" %d of %d runs gave no result.", failures, planned)
}
if (late) { provenance = provenance.sprintf(" %d met the time limit.", late) }

notes = shortenings = ""
do for [i=1:runs] {
    if (Shortened[i] eq "" || strstrt(shortenings, newline.Shortened[i].newline)) { continue }
    shortenings = shortenings.newline.Shortened[i].newline
    notes = notes.wrapped("Shortened at this scale: ".Shortened[i])
}
if (machines_differ && !exists("shows_no_times")) {
    notes = notes.wrapped("Times come from different CPUs, builds, threads or jobs: do not " \
        ."compare them.")
}
if (known(fewest_timed) && !exists("shows_no_times")) {
    notes = notes.wrapped(sprintf("Seeds ran on different machines. A time is the mean of those " \
        ."on one of them, which are %d or more.", fewest_timed))
}

# `marks` names what shows the intervals, as in "Whiskers".
lone_seed = "the scene's measured spread".(paired ? " and the replayed steps." \
    : " and the clock's noise.")
interval_note(marks) = wrapped(!known(most_seeds) ? "This table has no intervals." \
    : marks." are 95% intervals".(most_seeds == 1 ? ". One seed: from ".lone_seed \
        : " of geometric means over ".span(fewest_seeds, most_seeds)." seeds." \
          .(fewest_seeds == 1 ? " With one seed: from ".lone_seed : "")) \
      ." Exact counts have none." \
      .(some_lack_intervals ? " Nor has a lone run of a scene with no measured spread: ? marks " \
      ."its numbers." : ""))
if (known(most_seeds)) { no_interval = "?" }
first_seed_note(what) = most_seeds > 1 ? wrapped(what." are those of the first seed.") : ""

footer_lines(dummy) = wrapped(provenance).notes
measure_footer = "footer_height = 2.6 + 2.9 * line_count(footer_lines(0)) + footnote_height"
eval measure_footer
titled_page(height) = "eval measure_footer; title_height = 10; " \
    .sprintf("eval page(180, %f + footer_height); ", height) \
    ."set label title at screen X(2), Y(-6.6) font large; " \
    ."set label subject at screen X(2), Y(-2.6) textcolor rgb grey; eval annotate"
footer = "rest_ = footer_lines(0); do for [line_=line_count(rest_) - 1:0:-1] { " \
    ."set label text_before(rest_, newline) at screen X(2), Y(page_height - 2.5 - 2.9 * line_) " \
    ."font small textcolor rgb grey; rest_ = text_after(rest_, newline) }; " \
    ."eval footnote_at(page_height - footer_height + footnote_height); " \
    ."eval annotate; unset multiplot"
