import { describeFeature, loadFeature } from '@amiceli/vitest-cucumber';
import { expect } from 'vitest';
import { total } from '../src/basket.js';

describeFeature(await loadFeature('features/basket.feature'), ({ Background, Scenario, ScenarioOutline }) => {
  let lines;
  const add = (_, count, item) => lines.push({ item, count });

  Background(({ Given }) => {
    Given('an empty basket', () => {
      lines = [];
    });
  });

  Scenario('One item', ({ When, Then }) => {
    When('I add {int} of {string}', add);
    Then('the total is {int}', (_, cents) => {
      expect(total(lines)).toBe(cents);
    });
  });

  Scenario('Two kinds of item', ({ When, Then, And }) => {
    When('I add {int} of {string}', add);
    And('I add {int} of {string}', add);
    Then('the total is {int}', (_, cents) => {
      expect(total(lines)).toBe(cents);
    });
    And('the basket has {int} lines', (_, count) => {
      expect(lines).toHaveLength(count);
    });
  });

  ScenarioOutline('Buying <item>', ({ When, Then }, row) => {
    When('I add <count> of "<item>"', () => {
      lines.push({ item: row.item, count: Number(row.count) });
    });
    Then('the total is <total>', () => {
      expect(total(lines)).toBe(Number(row.total));
    });
  });
});
