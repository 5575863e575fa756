import { beforeAll, expect, test, vi } from 'vitest';
import { callChain, callSite } from '../../dist/esm/index.js';
import { createProject } from '../support/project.js';
import { unmark } from './marked-source.js';

const main = unmark(
  'main.cjs',
  `const { callChain, callSite } = require('failsite');
  const { run } = require('library');
  const { reserve } = require('./lib/stock.cjs');
  Error.stackTraceLimit = 1;
  function query() {
    return {
      site: callSite(),
      hiddenSite: callSite({ hide: 'lib' }),
      keptSite: callSite({ keep: 'library' }).package,
      chain: callChain(),
      hidden: callChain({ hide: 'lib/**' }),
      kept: callChain({ keep: 'library' }),
      located: §query§callChain({ locations: true }),
    };
  }
  function checkout() { return §checkout§reserve(run, query); }
  console.log(JSON.stringify(§top§checkout()));`,
);
const stock = unmark('lib/stock.cjs', `module.exports = { reserve(run, query) { return §reserve§run(query); } };`);
const places = { ...main.places, ...stock.places };
let found, root;

beforeAll(async () => {
  const library = { 'node_modules/library/index.js': 'exports.run = function run(fn) { return fn(); };' };
  const project = createProject({ ...main.files, ...stock.files, ...library });
  found = JSON.parse((await project.node(['main.cjs'])).output);
  root = project.root;
});

test("callSite is the first frame of the user's above the calling function", () => {
  const placeOf = ({ file, line, column }) => `${file}:${line}:${column}`;
  expect(placeOf(found.site)).toBe(`${root}/${places.reserve}`);
  expect(placeOf(found.hiddenSite)).toBe(`${root}/${places.checkout}`);
  expect(found.keptSite).toBe('library');
});

test('callChain lists names, outermost first, under hide and keep', () => {
  expect(found.chain).toBe('checkout => reserve => query');
  expect(found.hidden).toBe('checkout => query');
  expect(found.kept).toMatch(/^checkout => reserve => \S*run => query$/);
});

test('callChain adds locations', () => {
  const named = ['checkout', 'reserve', 'query'].map((name) => `${name} (${places[name]})`);
  expect(found.located).toBe([places.top, ...named].join(' => '));
});

test('callChain samples', () => {
  const random = vi.spyOn(Math, 'random').mockReturnValue(0.5);
  const sampled = (sample) => callChain({ sample });
  const chains = [sampled(0), sampled(0.4), sampled(0.6), sampled(1)];
  random.mockRestore();
  expect(chains).toEqual([undefined, undefined, 'sampled', 'sampled']);
});

test('a bad option is named', () => {
  expect(() => callChain({ sample: 50 })).toThrow('option "sample" must be a number from 0 to 1');
  expect(() => callSite({ hid: 'a' })).toThrow('Did you mean "hide"?');
});
