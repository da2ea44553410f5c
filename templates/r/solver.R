# Steps against the subgradient, a little shorter each time. Put your own method here.
solve <- function(oracle, x0, budget, context) {
  x <- x0
  best <- list(x = x, f = Inf)
  step <- oracle$radius / 4
  for (k in seq_len(min(budget$nf, budget$ng))) {
    answer <- oracle$evaluate(x)
    if (answer$f < best$f) best <- list(x = x, f = answer$f)
    g_norm <- sqrt(sum(answer$g * answer$g))
    if (!(g_norm > 0 && g_norm < Inf)) break
    x <- x - step / g_norm * answer$g
    step <- step * (1 - context$options$decay / oracle$n)
  }
  best$x
}
