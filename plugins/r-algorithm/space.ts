import { dot, norm } from "poisk/solver";

/** The change of variables x = By that the dilations build up; H = BBᵀ. */
export class DilatedSpace {
  private readonly rows: Float64Array[];

  constructor(n: number) {
    this.rows = Array.from({ length: n }, (_, i) => new Float64Array(n).fill(1, i, i + 1));
  }

  /** Bᵀg: a subgradient as the dilated space sees it. */
  image(g: Float64Array): Float64Array {
    const image = new Float64Array(g.length);
    for (let i = 0; i < g.length; i++) {
      const row = this.rows[i];
      const share = g[i];
      if (share !== 0) for (let j = 0; j < row.length; j++) image[j] += share * row[j];
    }
    return image;
  }

  /**
   * Dilates by γ along r: with ξ = r/‖r‖, B ← B(I + (1/γ − 1)ξξᵀ). It brings `image` into the new
   * space, and gives the direction of descent there, −B·image/‖image‖, from the same pass over B.
   */
  dilate(r: Float64Array, gamma: number, image: Float64Array): Float64Array {
    const length = norm(r) || 1;
    const xi = r.map((entry) => entry / length);
    const factor = 1 / gamma - 1;
    const along = factor * dot(xi, image);
    for (let j = 0; j < xi.length; j++) image[j] += along * xi[j];

    const imageLength = norm(image);
    const direction = new Float64Array(r.length);
    for (let i = 0; i < direction.length; i++) {
      const row = this.rows[i];
      const share = factor * dot(row, xi);
      let sum = 0;
      for (let j = 0; j < row.length; j++) {
        row[j] += share * xi[j];
        sum += row[j] * image[j];
      }
      direction[i] = -sum / imageLength;
    }
    return direction;
  }
}
