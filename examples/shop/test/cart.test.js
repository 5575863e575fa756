import { charge, reserve, total } from '../src/cart.js';
import { expectInStock } from './checks.js';

test('offers only what is in stock', () => {
  expectInStock({ sku: 'tea', stock: 3 });
  expectInStock({ sku: 'milk', stock: 0 });
});

test('totals a line without a price', () => {
  expect(total([{ sku: 'tea' }])).toBe(0);
});

test('checks out', async () => {
  const order = await reserve('tea');
  await charge(order);
}, 300);

test('totals two lines', () => {
  expect(total([{ sku: 'tea' }, { sku: 'jam' }])).toBe(0);
});
