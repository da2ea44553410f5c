const value = (x) => {
  let sum = 0;
  for (let i = 0; i < x.length; i++) sum += x[i] * x[i];
  return sum;
};

export default {
  id: "sphere",
  dimension: "any",
  create: (n) => ({
    x0: new Float64Array(n).fill(1),
    minimizer: new Float64Array(n),
    optimalValue: 0,
    value,
    evaluate: (x) => ({ f: value(x), g: x.map((coordinate) => 2 * coordinate) }),
  }),
};
