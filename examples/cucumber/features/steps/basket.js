import assert from 'node:assert/strict';
import { Given, Then, When } from '@cucumber/cucumber';
import { total } from '../../src/basket.js';

Given('an empty basket', function () {
  this.lines = [];
});

When('I add {int} of {string}', function (count, item) {
  this.lines.push({ item, count });
});

Then('the total is {int}', function (cents) {
  assert.equal(total(this.lines), cents);
});

Then('the basket has {int} lines', function (count) {
  assert.equal(this.lines.length, count);
});
