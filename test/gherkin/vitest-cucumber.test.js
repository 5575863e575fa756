import { beforeAll, expect, test } from 'vitest';
import { FOREIGN_FRAME, placesIn, reportOf, runTests } from '../support/runners.js';
import { block } from '../support/run-cucumber.js';

const FILES = {
  'specs/shop.feature': `Feature: Shop: the till
  Scenario: slow
    Given it hangs

  Scenario Outline: rows
    Given <n> and <n> are wrong
    Then it is always wrong

    Examples:
      | n |
      | 1 |
      | 2 |

  Rule: Stock
    Background:
      Given no stock

    Scenario: slow
      Given it hangs
`,
  'specs/fr.feature': 'Fonctionnalité: Panier\r\n  Scénario: thé\r\n    Alors rien ne va\r\n',
  'shop.test.js': `import { describeFeature, loadFeature } from '@amiceli/vitest-cucumber';
describeFeature(await loadFeature('specs/shop.feature'), ({ Scenario, ScenarioOutline, Rule }) => {
  Scenario('slow', ({ Given }) => {
    Given('it hangs', async () => {
      await new Promise(() => {});
    });
  });
  ScenarioOutline('rows', ({ Given, Then }, { n }) => {
    Given('<n> and <n> are wrong', () => {
      expect(n).toBe('1');
    });
    Then('it is always wrong', () => {
      if (n === '2') throw new Error('always');
    });
  });
  Rule('Stock', ({ RuleBackground, RuleScenario }) => {
    RuleBackground(({ Given }) => {
      Given('no stock', () => {
        throw new Error('empty');
      });
    });
    RuleScenario('slow', ({ Given }) => {
      Given('it hangs', () => {
        throw new Error('in the rule');
      });
    });
  });
});
describeFeature(await loadFeature('specs/fr.feature', { language: 'fr' }), ({ Scenario }) => {
  Scenario('thé', ({ Then }) => {
    Then('rien ne va', () => {
      throw new Error('non');
    });
  });
});
`,
};

let run;
const report = (title) => reportOf(run.output, title);

beforeAll(async () => {
  run = await runTests('vitest', FILES, { config: 'testTimeout: 500' });
});

test('fails the run and shows no foreign frame', () => {
  expect(run.status).toBe(1);
  expect(run.output).not.toMatch(FOREIGN_FRAME);
});

test.each([
  ['till › Scenario: slow › Given it hangs', 'specs/shop.feature:3', 'shop.test.js:5:7'],
  ['Stock › Scenario: slow › Given it hangs', 'specs/shop.feature:19', 'shop.test.js:24:15'],
  ['Given no stock', 'specs/shop.feature:16', 'shop.test.js:19:15'],
  ['are wrong', 'specs/shop.feature:6 with the example at specs/shop.feature:12', 'shop.test.js:10:17'],
  ['always wrong', 'specs/shop.feature:7', 'shop.test.js:13:28'],
  ['rien ne va', 'specs/fr.feature:3', 'shop.test.js:32:13'],
])('finds the step of "%s"', (title, ...places) => {
  expect(placesIn(report(title))).toEqual(places);
});

test('marks no other step, since each is a test of its own', () => {
  expect(report('are wrong')).toContain(
    block(
      '   5 | Scenario Outline: rows',
      '>  6 |   Given 2 and 2 are wrong',
      '     |   ^',
      '   7 |   Then it is always wrong',
    ),
  );
});

test('reruns the whole file, since a step needs the ones before it', () => {
  expect(run.output).toMatch(/^ {2}npx vitest run shop\.test\.js$/m);
});
