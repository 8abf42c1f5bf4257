# The columns `case` and `label` in words. They identify rows, and so hold keys as they are typed.
# A key that is not listed here is shown as "key = value", and the name of a variant as it is.

eigensolver_name(value) = value eq "lapack" ? "LAPACK" : value
setting_in_words(key, value) = \
    key eq "eigen" ? (value eq "lapack" ? "LAPACK's" : value eq "batched" ? "Batched" \
                    : value eq "analytic" ? "Analytic" : value)." eigensolver" \
  : key eq "linear" ? (value eq "pcg" ? "Iterative solves (PCG)" \
                     : value eq "llt" ? "Direct solves (LLT)" : value." solves") \
  : key eq "filter" ? (value eq "clamp" ? "Negative eigenvalues clamped" \
                     : value eq "mirror" ? "Negative eigenvalues mirrored" : value." filter") \
  : key eq "preconditioner" ? value." preconditioner" \
  : key eq "precision" ? value." precision" \
  : key eq "countdown" ? "countdown ".value \
  : key eq "carry" ? (value eq "true" ? "δ carried" : "δ not carried") \
  : key eq "warm_start" ? (value eq "true" ? "warm start" : "cold start") \
  : key eq "tolerance" ? "tolerance ".value." m/s" \
  : key eq "dt" ? "Δt = ".value." s" \
  : (key eq "alpha" ? "α" : key eq "beta" ? "β" : key eq "poisson" ? "ν" : key) \
    ." = ".(value eq "inf" ? "∞" : value)

mesh_in_words(name) = name eq "coarse" ? "Coarse mesh" : name eq "middle" ? "Middle mesh" \
                    : name eq "fine" ? "Fine mesh" : name
variant_in_words(name) = stem eq "cloth" ? mesh_in_words(name) \
  : stem eq "asides" ? (name eq "countdown" ? "PDN: fully projected solves after a failure" \
                      : name eq "warm start" ? "PPN: where a retry of PCG starts" : name) \
  : stem ne "uturn" ? name \
  : name eq "soft-soft" ? "Two soft rods" : name eq "hard-soft" ? "A hard and a soft rod" \
  : name eq "hard-hard" ? "Two hard rods" : name eq "light-light" ? "Two light rods" \
  : name eq "heavy-light" ? "A heavy and a light rod" \
  : name eq "heavy-heavy" ? "Two heavy rods" : name

# The text before the first `joint`, or all of it, and the text after it.
text_before(text, joint) = text[:strstrt(text.joint, joint) - 1]
text_after(text, joint) = strstrt(text, joint) ? text[strstrt(text, joint) + strlen(joint):] : ""

part_in_words(part) = strstrt(part, "=") > 1 \
    ? setting_in_words(text_before(part, "="), text_after(part, "=")) : variant_in_words(part)
parts_in_words(text, joint, shown_joint) = part_in_words(text_before(text, joint)) \
    .(text_after(text, joint) eq "" ? "" \
      : shown_joint.parts_in_words(text_after(text, joint), joint, shown_joint))
case_in_words(text) = parts_in_words(text, " · ", " · ")
label_in_words(text) = parts_in_words(text, " ", ", ")
