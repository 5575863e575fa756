const PRICES = { tea: { cents: 350 }, mug: { cents: 900 } };

export function total(lines) {
  let sum = 0;
  for (const { item, count } of lines) sum += PRICES[item].cents * count;
  return sum;
}
