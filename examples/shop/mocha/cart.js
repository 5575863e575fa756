import assert from 'node:assert/strict';
import { charge, reserve } from '../src/cart.js';

it('has every row in stock', () => {
  const stock = new Set(['tea', 'jam']);
  for (const row of [{ sku: 'tea' }, { sku: 'milk' }]) {
    assert.equal(stock.has(row.sku), true);
  }
});

it('checks out', async () => {
  const order = await reserve('tea');
  await charge(order);
});
