# The U-turn's bars. The paper gives only means over the variants, so ours stand beside those.
call ARG0[:strlen(ARG0) - strlen("uturn.gp")]."style.gp" ARG1 ARG2
extra_height = 16
call plots."part-bars.gp"

of(name, i) = Strategy[i] eq name && converged(i)
mean_share(name) = (sum [i=1:runs] (of(name, i) ? Share[i] : 0)) / (runs / 3.)
iterations(name) = sum [i=1:runs] (of(name, i) ? Iterations[i] : 0)
seconds(name) = sum [i=1:runs] (of(name, i) ? Seconds[i] : 0)
whole = failures == 0 && runs == 18
array Heading[6] = ["PPN's ph", "PDN's ph", "#N over PN's", "#N over PDN's", "Speed-up on PN", \
    "on PDN"]
array Ours[6]
do for [k=1:6] { Ours[k] = NaN }
if (whole) {
    Ours[1] = mean_share("ppn"); Ours[2] = mean_share("pdn")
    Ours[3] = iterations("ppn") / iterations("pn"); Ours[4] = iterations("ppn") / iterations("pdn")
}
if (whole && !machines_differ) {
    Ours[5] = seconds("pn") / seconds("ppn"); Ours[6] = seconds("pdn") / seconds("ppn")
}
claims = "share pdn-share iterations-pn iterations-pdn speed-up-pn speed-up-pdn"
cell(k, x) = k <= 4 ? percent(x) : rounded(x)

set label "All variants" at screen X(left), Y(extra_top + 3) font bold
set label "Ours" at screen X(left), Y(extra_top + 7)
set label "Paper" at screen X(left), Y(extra_top + 11) textcolor rgb grey
do for [k=1:6] {
    x = X(27 + 25 * k)
    set label Heading[k] at screen x, Y(extra_top + 3) right
    set label cell(k, Ours[k]) at screen x, Y(extra_top + 7) right
    set label cell(k, stated("uturn/".word(claims, k))) at screen x, Y(extra_top + 11) right \
        textcolor rgb grey
}
eval footer
