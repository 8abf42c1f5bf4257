# The jelly's bars, and how far each solver's surface lies from PN's.
call ARG0[:strlen(ARG0) - strlen("jelly.gp")]."style.gp" ARG1 ARG2
extra_height = 16
extra_note = "The distances are those of one seed, over all frames, and have no intervals."
call plots."part-bars.gp"

set label "Distance from PN's surface [mm]" at screen X(left), Y(extra_top + 3) font bold
array Heading[3] = ["Mean", "Area-weighted", "Largest"]
ours = beside("distances")
theirs = published("jelly-distances")
do for [side=0:1] {
    eval open(side ? "theirs" : "ours")
    eval texts("Compared", "method")
    colour = side ? grey : ink
    do for [k=1:3] {
        eval numbers("Distance", word("mean weighted max", k)."_distance")
        x = X(side * 66 + (k == 1 ? 70 : k == 2 ? 94 : 111))
        set label (side && k == 1 ? "Paper: mean" : Heading[k]) \
            at screen x, Y(extra_top + 3) right textcolor rgb colour
        do for [i=1:rows] {
            set label sprintf("%.3g", 1000 * Distance[i]) \
                at screen x, Y(extra_top + (Compared[i] eq "pdn" ? 7 : 11)) right \
                textcolor rgb colour
        }
    }
}
set label "PDN" at screen X(left), Y(extra_top + 7) font bold textcolor rgb solver_colour("pdn")
set label "PPN" at screen X(left), Y(extra_top + 11) font bold textcolor rgb solver_colour("ppn")
eval footer
