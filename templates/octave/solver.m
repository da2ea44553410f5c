% Steps against the subgradient, a little shorter each time. Put your own method here.
function best_x = solve(oracle, x0, budget, context)
  x = x0;
  best_x = x;
  best_f = Inf;
  step = oracle.radius / 4;
  for k = 1:min(budget.nf, budget.ng)
    [f, g] = oracle.evaluate(x);
    if f < best_f
      best_x = x;
      best_f = f;
    end
    g_norm = sqrt(sum(g .* g));
    if ~(g_norm > 0 && g_norm < Inf)
      break;
    end
    x = x - step / g_norm * g;
    step = step * (1 - context.options.decay / oracle.n);
  end
end
