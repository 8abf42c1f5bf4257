# 95% intervals: reading, printing and drawing them. A table may have none.

# `eval intervals("Share", "projected_share")` reads that column of the open table into Share, and
# its interval into ShareLow and ShareHigh, which are NaN where there is none.
intervals(name, heading) = numbers(name, heading)."; ".find_column(heading."_low") \
    .sprintf("; do for [end_ in 'Low High'] { eval (found_ ? numbers('%s'.end_, '%s'" \
             .".(end_ eq 'Low' ? '_low' : '_high')) : blanks('%s'.end_, 'NaN')) }", name, \
             heading, name)

# Nothing is printed for an interval too narrow to show in the digits, and `no_interval` for none.
no_interval = ""
ends(low, high) = low eq "–" ? no_interval : low eq high ? "" \
    : low.(low[1:1] eq "-" ? " to " : "–").high
rounded_ends(low, high) = low > 0 && high > 1000 * low ? "very wide" \
    : ends(rounded(low), rounded(high))
grouped_ends(low, high) = known(low + high) ? ends(grouped(low), grouped(high)) : no_interval
percent_ends(low, high) = ends(text_before(percent(low), "%"), text_before(percent(high), "%"))
bracketed(text) = text eq "" ? "" : " (".text.")"

# An interval is its value times or over exp(reach). That of a ratio of two runs which the table
# does not compare takes their errors as independent, which errs on the wide side.
reach(low, high) = low > 0 ? log(1. * high / low) / 2 : low == high ? 0 : NaN
joint_reach(a, b) = known(a + b) ? sqrt(a**2 + b**2) : NaN

# A very short run, or two seeds, may leave a wide interval, which must not shrink the bars to
# nothing. So an axis ends at three times the longest bar, at most.
axis_end(longest, highest) = longest > 0 ? 1.03 * lesser(greater(longest, highest), 3 * longest) : 1

# `eval whisker(low, high, y, end)` draws one along x, and `eval upright_whisker(x, low, high, end,
# colour)` one along y, in the panel's own units. One that goes past `end` ends there in an arrow.
stroke(from, to, style) = "set arrow from ".from." to ".to." ".style." back; "
capped(from, to, cut, colour) = ( \
    style_ = sprintf(" fixed linewidth 1.2 linecolor rgb %d", colour), \
    stroke(from, to, (cut ? "backhead" : "heads")." size screen X(0.6), 90".style_) \
    .(cut ? stroke(from, to, "head size screen X(1.2), 30".style_) : ""))
whisker(low, high, y, end) = !(high > low) ? "" \
    : stroke(point(low, y), point(lesser(high, end), y), \
    "nohead linewidth 2.6 linecolor rgb 0xffffff") \
      .capped(point(low, y), point(lesser(high, end), y), high > end, ink)
upright_whisker(x, low, high, end, colour) = !(high > low) ? "" \
    : capped(point(x, low), point(x, lesser(high, end)), high > end, colour)
point(x, y) = sprintf("%.9e, %.9e", x, y)
