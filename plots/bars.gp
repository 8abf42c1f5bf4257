# Any experiment: runtime by phase, iterations and projected share for each run, and its snapshots.
call ARG0[:strlen(ARG0) - strlen("bars.gp")]."style.gp" ARG1 ARG2
call plots."part-bars.gp"
eval footer
