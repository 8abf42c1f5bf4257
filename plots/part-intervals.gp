# 95% intervals: reading, printing and drawing them. Tables of release 1.0 have none.

# `eval intervals("Share", "projected_share")` reads that column of the open table into Share, and
# its interval into ShareLow and ShareHigh, which are NaN where there is none.
intervals(name, heading) = numbers(name, heading)."; ".find_column(heading."_low") \
    .sprintf("; do for [end_ in 'Low High'] { eval (found_ ? numbers('%s'.end_, '%s'" \
             .".(end_ eq 'Low' ? '_low' : '_high')) : blanks('%s'.end_, 'NaN')) }", name, heading, name)

# Nothing is printed for an interval that is unknown, or too narrow to show in the digits.
ends(low, high) = low eq high ? "" : low.(low[1:1] eq "-" ? " to " : "–").high
rounded_ends(low, high) = ends(rounded(low), rounded(high))
grouped_ends(low, high) = known(low + high) ? ends(grouped(low), grouped(high)) : ""
percent_ends(low, high) = !known(low + high) ? "" \
    : ends(before(percent(low), "%"), before(percent(lesser(high, 1)), "%"))
bracketed(text) = text eq "" ? "" : " (".text.")"

# An interval is its value times or over exp(reach). That of a ratio of two runs which the table
# does not compare takes their errors as independent, which errs on the wide side.
reach(low, high) = low > 0 ? log(1. * high / low) / 2 : low == high ? 0 : NaN
joint_reach(a, b) = known(a + b) ? sqrt(a**2 + b**2) : NaN

# `eval whisker(low, high, y)` draws one along x, and `eval upright_whisker(x, low, high, colour)`
# one along y, both in the panel's own units. A white edge keeps it visible on a dark bar.
stroke(from, to, style) = "set arrow from ".from." to ".to." ".style." front"
capped = "heads size screen X(0.6), 90 fixed linewidth 1.2"
whisker(low, high, y) = !(high > low) ? "" \
    : stroke(point(low, y), point(high, y), "nohead linewidth 2.6 linecolor rgb 0xffffff") \
      ."; ".stroke(point(low, y), point(high, y), capped." linecolor rgb ink")
upright_whisker(x, low, high, colour) = !(high > low) ? "" \
    : stroke(point(x, low), point(x, high), capped.sprintf(" linecolor rgb %d", colour))
point(x, y) = sprintf("%.9e, %.9e", x, y)
