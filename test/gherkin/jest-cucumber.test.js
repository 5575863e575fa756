import { beforeAll, describe, expect, test } from 'vitest';
import { FOREIGN_FRAME, placesIn, reportOf, runTests } from '../support/runners.js';
import { block } from '../support/run-cucumber.js';

const COPY = 'Feature: Copy\n  Scenario: copied\n    Given 1 is 2\n';
const FILES = {
  'specs/shop.feature': `Feature: Shop
  Background:
    Given 0 is 0
  Scenario: plain
    When 1 is 1
    Then 1 is 2
    And 2 is 2
  Scenario: asserted
    Then node says no
  Scenario: twice
    Given it works once
    And it works once
  Scenario Outline: same title
    Given <n> is <n>
    Then 3 is 4
    Examples:
      | n |
      | 1 |
      | 2 |
  Rule: Rules
    Scenario: ruled
      Then this is wrong:
        | a |
        | 1 |
`,
  'specs/de.feature': '\ufeff# language: de\r\nFunktionalität: Laden\r\n  Szenario: Tee\r\n    Dann 5 is 6\r\n',
  'specs/copy.feature': COPY,
  'old/copy.feature': `\n${COPY}`,
  'specs/broken.feature': 'Feature: Shop\n  Scenario: plain\n    Then 1 is 2\n  not Gherkin\n',
  'steps.js': `const assert = require('node:assert');
let runs = 0;
module.exports = ({ given }) => {
  given(/^(\\d) is (\\d)$/, (a, b) => {
    expect(a).toBe(b);
  });
  given('node says no', () => {
    assert.strictEqual(1, 2);
  });
  given('it works once', () => {
    if (runs++ > 0) throw new Error('again');
  });
  given('this is wrong:', async (table) => {
    await null;
    throw new RangeError('wrong', { cause: new Error('why') });
  });
};
`,
  'shop.test.js': `const { autoBindSteps, loadFeature } = require('jest-cucumber');
const features = ['shop', 'de', 'copy'].map((name) => loadFeature(\`specs/\${name}.feature\`));
autoBindSteps(features, [require('./steps.js')]);
`,
  'named.test.js': `const { defineFeature, loadFeature, parseFeature } = require('jest-cucumber');
const scenarioNameTemplate = ({ scenarioTitle }) => \`[\${scenarioTitle}] named\`;
defineFeature(loadFeature('specs/de.feature', { scenarioNameTemplate }), (test) => {
  test('tee', ({ then }) => {
    then('5 is 6', () => {
      expect(5).toBe(6);
    });
  });
});
defineFeature(parseFeature('Feature: Inline\\n Scenario: in a string\\n Given no file'), (test) => {
  test('in a string', ({ given }) => {
    given('no file', () => {
      throw new Error('no file');
    });
  });
});
`,
};

describe.each([
  ['with the setup file', { args: ['--runInBand'] }],
  ['with the reporter alone, in workers', { setup: false, args: ['--maxWorkers=2', '--no-cache'] }],
])('%s', (_, settings) => {
  let run;
  const report = (title) => reportOf(run.output, title);

  beforeAll(async () => {
    run = await runTests('jest', FILES, settings);
  });

  test('fails the run and shows no foreign frame', () => {
    expect(run.status).toBe(1);
    expect(run.output).not.toMatch(FOREIGN_FRAME);
  });

  test("shows the scenario, the message without the library's preamble, and the definition's line", () => {
    expect(report('› plain')).toBe(
      block(
        '  2 | Background:',
        '✓ 3 |   Given 0 is 0',
        '  4 | Scenario: plain',
        '✓ 5 |   When 1 is 1',
        '> 6 |   Then 1 is 2',
        '    |   ^',
        '- 7 |   And 2 is 2',
        '',
        'at specs/shop.feature:6',
        '',
        'expect(received).toBe(expected) // Object.is equality',
        '',
        'Expected: "2"',
        'Received: "1"',
        '',
        'at steps.js:5:15',
        '   expect(a).toBe(b);',
      ),
    );
  });

  test.each([
    ['› asserted', 'specs/shop.feature:9', 'steps.js:8:12'],
    ['Laden › Tee', 'specs/de.feature:4', 'steps.js:5:15'],
    ['[tee] named', 'specs/de.feature:4', 'named.test.js:6:17'],
  ])('finds the step of "%s"', (title, ...places) => {
    expect(placesIn(report(title))).toEqual(places);
    expect(report(title)).not.toContain('Failing step');
  });

  test('shows a rule, a data table and a cause', () => {
    expect(report('› ruled')).toContain(block('> 22 |   Then this is wrong:', '     |   ^', '  23 |     | a |'));
    expect(report('› ruled')).toMatch(/\n {2}RangeError: wrong\n[^]*Caused by: Error: why/);
  });

  test('names no Examples row when several fit', () => {
    expect(run.output).toContain('at specs/shop.feature:15\n');
    expect(run.output).not.toContain('Examples:');
  });

  test.each([
    ['› twice', 'steps.js:11:27'],
    ['› copied', 'steps.js:5:15'],
    ['› in a string', 'named.test.js:13:13'],
  ])('gives "%s" the ordinary report', (title, place) => {
    expect(placesIn(report(title))).toEqual([place]);
    expect(report(title)).toContain('Failing step');
  });
});

test('`features` settles which file is meant, for the annotation too', async () => {
  const { output } = await runTests('jest', FILES, {
    options: `{ features: ['<rootDir>/**/*.feature', '!old'], annotations: true }`,
    args: ['-t', 'copied'],
  });
  expect(placesIn(reportOf(output, '› copied'))).toEqual(['specs/copy.feature:3', 'steps.js:5:15']);
  expect(output).toContain('::error file=specs/copy.feature,line=3,');
});

test('a run with no Gherkin does not load the parser', async () => {
  const { status, output } = await runTests(
    'jest',
    {
      'a.feature': COPY,
      'a.test.js': `describe('Feature: Copy', () => describe('Scenario: copied', () => {
      test('Given 1 is 2', () => expect(1).toBe(2));
    }));`,
      'watch.cjs': `process.on('exit', () => console.log('parsers:', Object.keys(require.cache).filter((file) => file.includes('@cucumber')).length));`,
    },
    { env: { NODE_OPTIONS: '--require ./watch.cjs' } },
  );
  expect(status).toBe(1);
  expect(placesIn(output)).toEqual(['a.test.js:2:44']);
  expect(output).toContain('parsers: 0');
});
