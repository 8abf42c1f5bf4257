# Reads the warnings of the table that is open, and whether it has estimates. `mark(i)` goes after a
# row's name or value, and `eval footnote_at(y)` tells of both, in `footnote_height` millimetres.
warning_codes = ""
least_sampled = 1
most_sampled = 0
largest_sample = 0 # among the estimates
with_code(list, code) = strstrt(list.",", " ".code.",") ? list : list.(list eq "" ? " " : ", ").code
with_codes(list, joined) = joined eq "" ? list : with_codes( \
    with_code(list, joined[:strstrt(joined.";", ";") - 1]), joined[strstrt(joined.";", ";") + 1:])

# A table may lack either column.
find_column(heading) = "found_ = 0; if (rows > 0) { stats [*:*][*:*] source using (0) nooutput; " \
    ."columns_ = STATS_columns; stats [*:*][*:*] source every ::0::0 " \
    ."using (found_ = sum [c_=1:columns_] (columnhead(c_) eq '".heading."'), 0) nooutput }"
read_sampled = "eval find_column('sampled'); if (found_) { stats [*:*][*:*] source " \
    ."using (least_sampled = lesser(least_sampled, column('sampled')), " \
    ."most_sampled = greater(most_sampled, column('sampled')), " \
    ."largest_sample = greater(largest_sample, column('sampled') < 1 ? column('sampled') : 0), " \
    ."0) nooutput }"
# For an empty cell at the end of a line, gnuplot 5.4's strcol gives a piece of an earlier line. Its
# column() flags such a cell in the imaginary part.
last_text(heading) = imag(column(heading)) < 0 ? "" : strcol(heading)
# `eval read_warnings("Name")` reads those of another open table.
read_warnings(name) = sprintf("eval read_sampled; eval find_column('warnings'); " \
    ."eval (found_ ? read('%s', \"''\", 'last_text', 'warnings') " \
    ."             : blanks('%s', \"''\")); " \
    ."do for [row_=1:rows] { warning_codes = with_codes(warning_codes, %s[row_]) }; " \
    ."footnote_height = 3 * (warning_codes ne '') + 3 * (least_sampled < 1)", name, name, name)
eval read_warnings("Warnings")

warned(i) = Warnings[i] ne ""
mark(i) = warned(i) ? "†" : ""
percents(low, high) = percent(low).(percent(high) eq percent(low) ? "" : " to ".percent(high))
sample_note(low, high) = (most_sampled == 1 ? "Some totals" : "Totals") \
    ." are estimates: the solvers replayed ".percents(low, high)." of the time steps of one run."
footnote_at(y) = (warning_codes eq "" ? "" : "set label '† Warnings:'.warning_codes " \
        .sprintf("at screen X(2), Y(%f) font small textcolor rgb alarm; ", y)) \
    .(least_sampled == 1 ? "" : "set label sample_note(least_sampled, largest_sample) " \
        .sprintf("at screen X(2), Y(%f) font small textcolor rgb alarm", warning_codes eq "" ? y : y - 3))
