export function expectInStock(line) {
  expect(line.stock).toBeGreaterThan(0);
}
