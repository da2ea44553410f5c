export interface Vertex {
  x: Float64Array;
  f: number;
}

/** The vertices from best to worst, with the running sum that makes the plain centre cost O(n). */
export class Polyhedron {
  readonly vertices: Vertex[];
  private readonly sum: Float64Array;
  private replacements = 0;

  constructor(vertices: Vertex[]) {
    this.vertices = vertices.toSorted((a, b) => (a.f < b.f ? -1 : Number(a.f > b.f)));
    this.sum = new Float64Array(vertices[0].x.length);
    this.addUp();
  }

  get best(): Vertex {
    return this.vertices[0];
  }

  get nextToWorst(): Vertex {
    return this.vertices[this.vertices.length - 2];
  }

  get worst(): Vertex {
    return this.vertices[this.vertices.length - 1];
  }

  /** Copies the point into the worst vertex's array: a new array costs more than the rest of a step. */
  replaceWorst({ x, f }: Vertex): void {
    const { vertices, sum, worst } = this;
    for (let i = 0; i < sum.length; i++) sum[i] += x[i] - worst.x[i];
    worst.x.set(x);
    let place = vertices.length - 1;
    for (; place > 0 && f < vertices[place - 1].f; place--) vertices[place] = vertices[place - 1];
    vertices[place] = { x: worst.x, f };
    // Rounding builds up in a running sum.
    if (++this.replacements % (4 * vertices.length) === 0) this.addUp();
  }

  /** Writes the mean of all vertices but the worst. */
  plainCentre(centre: Float64Array): void {
    const { sum, worst, vertices } = this;
    for (let i = 0; i < sum.length; i++) centre[i] = (sum[i] - worst.x[i]) / (vertices.length - 1);
  }

  /** The same with weights C − f, where C = f(worst) + (f(worst) − f(best)) ignores a shift of f. */
  weightedCentre(centre: Float64Array): void {
    const { best, worst } = this;
    const spread = worst.f - best.f;
    let total = 0;
    centre.fill(0);
    for (const { x, f } of this.vertices.slice(0, -1)) {
      const weight = spread > 0 && spread < Infinity ? 1 + (worst.f - f) / spread : 1;
      total += weight;
      for (let i = 0; i < x.length; i++) centre[i] += weight * x[i];
    }
    for (let i = 0; i < centre.length; i++) centre[i] /= total;
  }

  private addUp(): void {
    const { sum } = this;
    sum.fill(0);
    for (const { x } of this.vertices) for (let i = 0; i < x.length; i++) sum[i] += x[i];
  }
}
