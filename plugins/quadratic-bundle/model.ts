import {
  addMultiple,
  aggregate,
  type BundleCut,
  dot,
  localityMeasure,
  norm,
  ProximalProgram,
  subtract,
} from "poisk/solver";
import {
  type Comparison,
  compare,
  concavityOf,
  exceeds,
  fitCurvature,
  halfSquare,
  type Sample,
} from "./curvature.ts";
import { Metric } from "./metric.ts";
import type { Options } from "./options.d.ts";

/** A cut with its slope in z. */
interface LinearCut extends BundleCut {
  /** The sample whose quadratic this cut touches. */
  parent?: SampleCut;
}

/** A sample's cut, raised by ½·Σ⟨axis, x − sample's x⟩². */
interface SampleCut extends LinearCut, Sample {
  curvature: { axis: Float64Array; slope: Float64Array; atCentre: number }[];
  lastUsed: number;
}

export interface Proposal {
  /** The step from the centre, in z. */
  z: Float64Array;
  predicted: number;
}

/** Quadratic cuts are followed until the tangents miss them by this share of the predicted decrease. */
const ACCURACY = 0.02;
const ROUNDS = 30;
const FEWEST_SAMPLES = 4;

/** A model of f near the centre: the maximum of linear and quadratic cuts. */
export class Model {
  readonly metric: Metric;
  centre: SampleCut;
  private readonly samples: SampleCut[];
  /** Tangents of quadratic cuts, and what is left of dropped samples. They last while they are in use. */
  private derived: LinearCut[] = [];
  private readonly program = new ProximalProgram();
  private readonly options: Options;
  private readonly capacity: number;
  private clock = 0;

  constructor(start: Sample, options: Options) {
    const n = start.x.length;
    this.options = options;
    this.capacity = Math.max(FEWEST_SAMPLES, Math.min(2 * n + 10, Math.floor(options.storage / n)));
    // Slopes start at length 1, so that their squares stay in range whatever the scale of f.
    this.metric = new Metric(n, 1 / norm(start.g));
    this.centre = this.cutOf(start);
    this.samples = [this.centre];
  }

  /** Minimizes the model plus ‖z‖²/(2t), replacing quadratic cuts by ever more of their tangents. */
  minimize(t: number): Proposal {
    const curved = this.samples.filter((cut) => cut.curvature.length > 0);
    for (let round = 0; ; round++) {
      const { step: z, decrease } = this.program.solve(this.cuts(), t);
      let predicted = decrease;
      const tangents: LinearCut[] = [];
      for (const cut of curved) {
        const tangent = this.tangent(cut, z);
        const below = tangent.error - dot(tangent.slope, z);
        if (below < (1 - ACCURACY) * decrease) tangents.push(tangent);
        predicted = Math.min(predicted, below);
      }
      const done = tangents.length === 0 || round >= ROUNDS;
      if (done || round % 8 === 7) this.derived = this.derived.filter((cut) => cut.weight > 0);
      // A step that the rounds left far from the minimum may promise nothing: the tangents' promise stands in.
      if (done) return { z, predicted: predicted > 0.3 * decrease ? predicted : decrease };
      this.derived.push(...tangents);
    }
  }

  /** Takes in the sample at the step z, as the new centre if the step is serious. Gives its cut. */
  add(sample: Sample, z: Float64Array, serious: boolean): SampleCut {
    this.clock++;
    for (const cut of this.samples) if (cut.weight > 0) cut.lastUsed = this.clock;
    for (const { parent } of this.derived) if (parent) parent.lastUsed = this.clock;
    const comparisons = this.samples.map((earlier) => compare(sample, earlier));
    this.refute(sample, comparisons);

    const cut = this.cutOf(sample);
    const { axes, mates } = fitCurvature(sample, this.samples, comparisons, this.options.rank);
    for (const mate of mates) this.samples[mate].curvature = [];
    cut.curvature = axes.map((axis) => ({ axis, slope: this.metric.slope(axis), atCentre: 0 }));

    if (serious) this.moveCentre(cut, z, comparisons);
    else {
      const { errorThere, distance } = comparisons[this.samples.indexOf(this.centre)];
      this.place(cut, errorThere, distance);
    }
    this.makeRoom();
    this.samples.push(cut);

    const concavity = concavityOf(comparisons);
    for (const each of this.cuts()) {
      each.concavity = Math.max(each.concavity, concavity);
      each.error = localityMeasure(each);
    }
    return cut;
  }

  /** Shor's dilation: every slope's component along the direction is divided by the factor. */
  dilate(direction: Float64Array, factor: number): void {
    const length = norm(direction);
    const unit = direction.map((value) => value / length);
    const shrink = (slope: Float64Array): void =>
      addMultiple(slope, (1 / factor - 1) * dot(slope, unit), unit);
    this.metric.transform(shrink);
    for (const cut of this.cuts()) {
      // The program knows a changed slope by its being another array.
      cut.slope = cut.slope.slice();
      shrink(cut.slope);
    }
    for (const { curvature } of this.samples) for (const { slope } of curvature) shrink(slope);
  }

  private cuts(): LinearCut[] {
    return [...this.samples, ...this.derived];
  }

  private cutOf({ x, f, g }: Sample): SampleCut {
    const slope = this.metric.slope(g);
    return {
      slope,
      error: 0,
      weight: 0,
      signedError: 0,
      distance: 0,
      concavity: 0,
      x,
      f,
      g,
      curvature: [],
      lastUsed: this.clock,
    };
  }

  private tangent(parent: SampleCut, z: Float64Array): LinearCut {
    const slope = parent.slope.slice();
    let { signedError } = parent;
    for (const term of parent.curvature) {
      const along = term.atCentre + dot(term.slope, z);
      addMultiple(slope, along, term.slope);
      signedError += halfSquare(along) - along * term.atCentre;
    }
    const { distance, concavity } = parent;
    const cut = { slope, error: 0, weight: 0, signedError, distance, concavity, parent };
    cut.error = localityMeasure(cut);
    return cut;
  }

  /** Withdraws the curvature that would have put a cut above f at the new sample. */
  private refute(sample: Sample, comparisons: Comparison[]): void {
    this.samples.forEach((cut, i) => {
      if (cut.curvature.length === 0) return;
      const s = subtract(sample.x, cut.x);
      const term = cut.curvature.reduce((sum, { axis }) => sum + halfSquare(dot(axis, s)), 0);
      if (!exceeds(term, comparisons[i].errorHere, comparisons[i].noise)) return;
      cut.curvature = [];
      this.derived = this.derived.filter(({ parent }) => parent !== cut);
    });
  }

  private moveCentre(centre: SampleCut, z: Float64Array, comparisons: Comparison[]): void {
    const length = norm(subtract(centre.x, this.centre.x));
    for (const cut of this.derived) {
      cut.signedError += centre.f - this.centre.f - dot(cut.slope, z);
      cut.distance += length;
    }
    this.centre = centre;
    this.samples.forEach((cut, i) => {
      this.place(cut, comparisons[i].errorHere, comparisons[i].distance);
    });
  }

  private place(cut: SampleCut, signedError: number, distance: number): void {
    cut.signedError = signedError;
    cut.distance = distance;
    if (cut.curvature.length === 0) return;
    const s = subtract(this.centre.x, cut.x);
    for (const term of cut.curvature) term.atCentre = dot(term.axis, s);
  }

  /** Drops the sample that has been idle longest. Cuts in use are never lost, only aggregated. */
  private makeRoom(): void {
    if (this.samples.length < this.capacity) return;
    const stalest = this.samples
      .filter((cut) => cut !== this.centre)
      .reduce((a, b) => (b.lastUsed < a.lastUsed ? b : a));
    this.samples.splice(this.samples.indexOf(stalest), 1);
    if (stalest.weight > 0) this.derived.push(stalest);
    if (this.derived.length > this.capacity / 2) this.derived = [aggregate(this.derived)];
  }
}
