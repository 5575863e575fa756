const { autoBindSteps, loadFeature } = require('jest-cucumber');
const { total } = require('../src/basket.js');

function basketSteps({ given, when, then }) {
  let lines;

  given('an empty basket', () => {
    lines = [];
  });

  when(/^I add (\d+) of "(.*)"$/, (count, item) => {
    lines.push({ item, count: Number(count) });
  });

  then(/^the total is (\d+)$/, (cents) => {
    expect(total(lines)).toBe(Number(cents));
  });

  then(/^the basket has (\d+) lines$/, (count) => {
    expect(lines).toHaveLength(Number(count));
  });
}

autoBindSteps(loadFeature('features/basket.feature'), [basketSteps]);
