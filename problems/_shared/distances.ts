import { type Formula, sign } from "./objective.ts";
import { indexOfLargest } from "./vectors.ts";

/** max |x_i| */
export const largestSize: Formula = (x, g) => {
  const i = indexOfLargest(x);
  if (g) g[i] = sign(x[i]);
  return Math.abs(x[i]);
};

/** The mean of |x_i − point_i|. */
export function meanDistance(point: Float64Array): Formula {
  return (x, g) => {
    let sum = 0;
    for (let i = 0; i < x.length; i++) {
      sum += Math.abs(x[i] - point[i]);
      if (g) g[i] = sign(x[i] - point[i]) / x.length;
    }
    return sum / x.length;
  };
}

/** The mean of (x_i − point_i)². */
export function meanSquare(point: Float64Array): Formula {
  return (x, g) => {
    let sum = 0;
    for (let i = 0; i < x.length; i++) {
      sum += (x[i] - point[i]) * (x[i] - point[i]);
      if (g) g[i] = (2 * (x[i] - point[i])) / x.length;
    }
    return sum / x.length;
  };
}
