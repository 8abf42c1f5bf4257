# 95% intervals: reading, printing and drawing them. Tables of release 1.0 have none.

# `eval intervals("Share", "projected_share")` reads that column of the open table into Share, and
# its interval into ShareLow and ShareHigh, which are NaN where there is none.
intervals(name, heading) = numbers(name, heading)."; ".find_column(heading."_low") \
    .sprintf("; do for [end_ in 'Low High'] { eval (found_ ? numbers('%s'.end_, '%s'" \
             .".(end_ eq 'Low' ? '_low' : '_high')) : blanks('%s'.end_, 'NaN')) }", name, heading, name)

# Nothing is printed for an interval too narrow to show in the digits, and `no_interval` for none.
no_interval = ""
ends(low, high) = low eq "–" ? no_interval : low eq high ? "" : low.(low[1:1] eq "-" ? " to " : "–").high
rounded_ends(low, high) = low > 0 && high > 1000 * low ? "very wide" : ends(rounded(low), rounded(high))
grouped_ends(low, high) = known(low + high) ? ends(grouped(low), grouped(high)) : no_interval
percent_ends(low, high) = ends(before(percent(low), "%"), before(percent(high), "%"))
share_ends(low, high) = percent_ends(low, lesser(high, 1))
bracketed(text) = text eq "" ? "" : " (".text.")"

# An interval is its value times or over exp(reach). That of a ratio of two runs which the table
# does not compare takes their errors as independent, which errs on the wide side.
reach(low, high) = low > 0 ? log(1. * high / low) / 2 : low == high ? 0 : NaN
joint_reach(a, b) = known(a + b) ? sqrt(a**2 + b**2) : NaN

# The time of a very short run may be unsure by a large factor, which must not shrink the bars to
# nothing. So an axis ends at three times the longest bar, at most.
axis_end(longest, highest) = longest > 0 ? 1.03 * lesser(greater(longest, highest), 3 * longest) : 1

# `eval whisker(low, high, y, end)` draws one along x, with an arrow if it goes past the axis's end.
# `eval upright_whisker(x, low, high, colour)` draws one along y. Both take the panel's own units.
stroke(from, to, style) = "set arrow from ".from." to ".to." ".style." back; "
cap = "size screen X(0.6), 90 fixed linewidth 1.2"
level(low, high, y, style) = stroke(point(low, y), point(high, y), style)
whisker(low, high, y, end) = !(high > low) ? "" \
    : level(low, lesser(high, end), y, "nohead linewidth 2.6 linecolor rgb 0xffffff") \
      .level(low, lesser(high, end), y, (high > end ? "backhead " : "heads ").cap." linecolor rgb ink") \
      .(high > end ? level(low, end, y, "head size screen X(1.2), 30 fixed linecolor rgb ink") : "")
upright_whisker(x, low, high, colour) = !(high > low) ? "" \
    : stroke(point(x, low), point(x, high), "heads ".cap.sprintf(" linecolor rgb %d", colour))
point(x, y) = sprintf("%.9e, %.9e", x, y)
