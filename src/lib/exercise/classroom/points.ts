export function sumOf(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/** Points are kept to two decimal places. */
export function roundPoints(points: number): number {
  return Math.round(points * 100) / 100;
}

export function totalPoints(items: readonly { points: number }[]): number {
  return roundPoints(sumOf(items.map(({ points }) => points)));
}
