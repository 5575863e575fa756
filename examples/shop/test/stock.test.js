// Neither runner's own report says which row is missing.

test('every row is in stock', () => {
  const stock = new Set(['tea', 'jam']);
  for (const row of [{ sku: 'tea' }, { sku: 'milk' }]) {
    expect(stock.has(row.sku)).toBe(true);
  }
});
