const DECADES = 12;

/** The errors in f at which a run's progress is stored, largest first: 5, 2 and 1 a decade, and the tolerance. */
export function storedAccuracies(tolerance: number): number[] {
  const accuracies = new Set([tolerance]);
  for (let exponent = -DECADES; exponent <= DECADES; exponent++) {
    for (const digit of [1, 2, 5]) accuracies.add(Number(`${digit}e${exponent}`));
  }
  return [...accuracies].sort((a, b) => b - a);
}
