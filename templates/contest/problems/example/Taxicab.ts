import { defineProblem } from "poisk";

// Its suite is its folder's name: add "example" to `problems` in the config to run it.
export default defineProblem({
  id: "Taxicab",
  description: "The sum of |x_i − 1|",
  convex: true,
  dimension: "any",
  create: (n) => ({
    x0: new Float64Array(n),
    minimizer: new Float64Array(n).fill(1),
    optimalValue: 0,
    evaluate: (x) => ({
      f: x.reduce((sum, xi) => sum + Math.abs(xi - 1), 0),
      g: x.map((xi) => Math.sign(xi - 1)),
    }),
  }),
});
