# The tumbler's bars, which leave out collision detection as the paper's do.
call ARG0[:strlen(ARG0) - strlen("tumbler.gp")]."style.gp" ARG1 ARG2
omitted = "collide"
omitted_title = "collision detection"
call plots."part-bars.gp"
eval footer
