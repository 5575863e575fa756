export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/** The values between which the true median lies, with at least 95% confidence; with too few for that, the extremes. */
export function interval(numbers) {
  const sorted = numbers.toSorted((a, b) => a - b);
  const count = sorted.length;
  let [outside, chance, tail] = [0, 2 ** -count, 2 ** -count];
  for (;;) {
    chance *= (count - outside) / (outside + 1);
    if ((tail += chance) > 0.025) return [sorted[outside], sorted[count - 1 - outside]];
    outside++;
  }
}
