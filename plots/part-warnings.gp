# Reads the warnings of the table that is open. `mark(i)` goes after a row's name or value, and
# `eval footnote_at(y)` names the codes, if there are any, in `footnote_height` millimetres.
warning_codes = ""
with_code(list, code) = strstrt(list.",", " ".code.",") ? list : list.(list eq "" ? " " : ", ").code
with_codes(list, joined) = joined eq "" ? list : with_codes( \
    with_code(list, joined[:strstrt(joined.";", ";") - 1]), joined[strstrt(joined.";", ";") + 1:])

# `eval read_warnings("Name")` reads those of another open table. Release 1.0 wrote no such column.
find_warnings = "found_ = 0; if (rows > 0) { stats [*:*][*:*] source using (0) nooutput; " \
    ."columns_ = STATS_columns; stats [*:*][*:*] source every ::0::0 " \
    ."using (found_ = sum [c_=1:columns_] (columnhead(c_) eq 'warnings'), 0) nooutput }"
# For an empty cell at the end of a line, gnuplot 5.4's strcol gives a piece of an earlier line. Its
# column() flags such a cell in the imaginary part.
last_text(heading) = imag(column(heading)) < 0 ? "" : strcol(heading)
read_warnings(name) = sprintf("eval find_warnings; " \
    ."eval (found_ ? read('%s', \"''\", 'last_text', 'warnings') " \
    ."             : blanks('%s', \"''\")); " \
    ."do for [row_=1:rows] { warning_codes = with_codes(warning_codes, %s[row_]) }; " \
    ."footnote_height = warning_codes eq '' ? 0 : 3", name, name, name)
eval read_warnings("Warnings")

warned(i) = Warnings[i] ne ""
mark(i) = warned(i) ? "†" : ""
footnote_at(y) = warning_codes eq "" ? "" : "set label '† Warnings:'.warning_codes " \
    .sprintf("at screen X(2), Y(%f) font small textcolor rgb alarm", y)
