// Neither runner's own report says which of the lines is wrong.
const order = (free) => ({
  lines: Array.from({ length: 40 }, (_, at) => ({ sku: `s${at}`, price: { cents: at === free ? 0 : 100 + at } })),
});

test('prices each line', () => {
  expect(order(23)).toEqual(order());
});
