# The U-turn's bars. The paper gives only means over the variants, so ours stand beside those.
call ARG0[:strlen(ARG0) - strlen("uturn.gp")]."style.gp" ARG1 ARG2
extra_height = 17
call plots."part-bars.gp"

# The claims hold our means, with their intervals.
claims = folder_of(table)."../claims.csv"
eval open("claims")
eval texts("Judged", "claim")
eval numbers("Ours", "measured")
eval numbers_if_any("OursLow", "low")
eval numbers_if_any("OursHigh", "high")

array Heading[6] = ["PPN's share/projected", "PDN's share/projected", \
    "PPN's iterations/over PN's", "PPN's iterations/over PDN's", "PPN's speed-up/over PN", \
    "PPN's speed-up/over PDN"]
names = "share pdn-share iterations-pn iterations-pdn speed-up-pn speed-up-pdn"
printed(k, x) = k <= 2 ? percent(x) : rounded(x)
printed_ends(k, low, high) = k <= 2 ? percent_ends(low, high) : rounded_ends(low, high)

set label "All variants" at screen X(2), Y(extra_top + 4.5) font bold
set label "Ours" at screen X(2), Y(extra_top + 9)
set label "Paper" at screen X(2), Y(extra_top + 13) textcolor rgb grey
do for [k=1:6] {
    x = 9 + 26 * k
    claim = "/".word(names, k)
    i = int(sum [j=1:rows] (Judged[j] eq stem.claim ? j : 0))
    i = i ? i : rows + 1 # which is blank
    set label text_before(Heading[k], "/") at screen X(x), Y(extra_top + 2.5) center font small
    set label text_after(Heading[k], "/") at screen X(x), Y(extra_top + 5.2) center font small
    set label printed(k, Ours[i]) at screen X(x - 1), Y(extra_top + 9) right
    set label (known(Ours[i]) ? printed_ends(k, OursLow[i], OursHigh[i]) : "") \
        at screen X(x), Y(extra_top + 9) font small textcolor rgb grey
    set label printed(k, stated("uturn".claim)) at screen X(x - 1), Y(extra_top + 13) right \
        textcolor rgb grey
}
eval footer
