// One project with a scenario for each way to fail. Tests assert its line numbers.
export const SHOP = {
  'package.json': '{ "type": "module" }',
  'features/errors.feature': `Feature: Errors
  Scenario: expect
    Then expect fails
  Scenario: chai
    Then chai fails
  Scenario: assert
    Then assert fails
  Scenario: cause
    Then it is wrapped
  Scenario: string
    Then a string is thrown
  Scenario: timeout
    Then it hangs
  Scenario: quoted frames
    Then the message has frames
  Scenario: attachments
    Given notes are attached
    Then assert fails
  Scenario: aggregate
    Then several fail
`,
  'features/states.feature': `Feature: States
  Scenario: undefined
    Given all is well
    When I pay 5 coins
    Then nobody wrote this
  Scenario: ambiguous
    Given it is twice defined
  Scenario: pending
    Given it is pending
    And all is well
  @before
  Scenario: before
    Given all is well
  @after
  Scenario: after
    Given all is well
  @retry
  Scenario: flaky
    Given it fails once
  @retry
  Scenario: stubborn
    Given it fails with "always"
  Scenario: passes
    Given all is well
`,
  'features/shapes.feature': `Feature: Shapes
  Background:
    Given all is well

  Rule: Prices
    Background: stock
      Given all is well

    Scenario Outline: table of <item>
      Then this table is wrong:
        | item | price |
        | <item> | <price> |
      And all is well

      Examples: cheap
        | item | price |
        | 緑茶 | $& |
        | a\\|b | 2 |

    Scenario: doc string
      Then this text is wrong:
        """json
        { "a": 1 }

        """

  Rule: Broken
    Background:
      Given it fails with "no stock"
    Scenario: first
      Then all is well
    Scenario: second
      Then all is well
`,
  'features/français.feature':
    '\ufeff# language: fr\r\nFonctionnalité: Panier\r\n  Scénario: échec\r\n    Soit all is well\r\n    Alors it fails with "non"\r\n',
  'features/commands.feature': `Feature: ::warning::feature
  Scenario: 100%, sure
    Then the message has commands
`,
  'features/steps.js': `import assert from 'node:assert/strict';
import { After, Before, Given } from '@cucumber/cucumber';
import { expect as chai } from 'chai';
import { expect } from 'expect';
import { load } from '../src/load.js';
Given('all is well', () => {});
Given('expect fails', () => {
  expect({ a: 1 }).toEqual({ a: 2 });
});
Given('chai fails', () => {
  chai({ a: 1 }).to.deep.equal({ a: 2 });
});
Given('assert fails', () => {
  assert.deepEqual({ a: 1 }, { a: 2 });
});
Given('it is wrapped', async () => {
  await load();
});
Given('a string is thrown', () => {
  throw 'plain words';
});
Given('it hangs', { timeout: 20 }, () => new Promise(() => {}));
Given('the message has frames', () => {
  throw new Error('the server said\\n    at handle (/srv/app.js:1:2)\\nCaused by: nothing');
});
Given('notes are attached', function () {
  this.log('order 17');
  this.attach(Buffer.from('line one\\nline two'), 'text/plain');
  this.attach(Buffer.from([1, 2]), { mediaType: 'image/png', fileName: 'page.png' });
});
Given('it is twice defined', () => {});
Given(/^it is twice/, () => {});
Given('it is pending', () => 'pending');
let tries = 0;
Given('it fails once', () => {
  if (tries++ === 0) throw new Error('not yet');
});
Given('it fails with {string}', (message) => {
  throw new Error(message);
});
Given(/^this (?:table|text) is wrong:$/, (argument) => {
  throw new Error(argument.raw ? 'wrong' : 'wrong text');
});
Before({ tags: '@before', name: 'open' }, () => {
  throw new Error('closed');
});
After('@after', () => {
  throw new Error('untidy');
});
Given('the message has commands', () => {
  throw new Error('first\\n::error::injected');
});
Given('several fail', () => {
  throw new AggregateError([new RangeError('one'), new TypeError('two')], 'both');
});
Given('a {colour} mug', () => {});
`,
  'src/load.js': `function connect() {
  throw Object.assign(new Error('refused'), { code: 'ECONNREFUSED' });
}
export async function load() {
  await null;
  try {
    connect();
  } catch (cause) {
    throw new Error('no prices', { cause });
  }
}
`,
};
