import { RERUN_TITLE } from './shop.js';

/** `file:line:column` of the `‸` in `marked`, a piece of the file's text. */
function locate(files, file, marked) {
  const [before, ...others] = files[file].split(marked.replace('‸', ''));
  if (others.length !== 1) throw new Error(`${file} has "${marked}" ${others.length} times.`);
  const lines = (before + marked.slice(0, marked.indexOf('‸'))).split('\n');
  return `${file}:${lines.length}:${lines.at(-1).length + 1}`;
}

const stuck = (at) => at('cart', '‸new Promise(() => {})');

const VALUES = ['lines = [{ price: { cents: 5 } }] (afterwards)'];

const lineOf = (place) => place.replace(/:\d+$/, '');

/** Cucumber's report starts with the step, and knows a definition by its line alone. */
function gherkinFailures(shared, at, declined, files) {
  const defined = (step) => lineOf(at('test', `‸Given('${step}'`));
  const failures = {
    ...shared,
    'has values': { values: VALUES, places: [at('test', "‸fail('not free')")] },
    [RERUN_TITLE]: { places: [at('test', '‸strictEqual(total([]), 2)')] },
    'times out': { text: 'the step was waiting here', places: [stuck(at), at('test', '‸await hang()')] },
    'is declined': { text: 'the step is defined here', places: [declined, defined('a declined card')] },
  };
  return Object.entries(failures).map(([title, { text, values, places }]) => {
    const site = lineOf(locate(files, 'features/cart.feature', `${title}\n    ‸Given`));
    return { title, text, values, site, places: [site, ...places] };
  });
}

/** What each failure must show: some `text`, its `values`, the `places` of its frames, and the `site` that has the caret. */
export function expectedFailures({ runner, files, paths, inBrowser }) {
  const at = (part, marked) => locate(files, paths[part] ?? part, marked);
  const hasExpect = runner === 'jest' || runner === 'vitest';
  const declined = at('cart', '‸new Error(');
  const assertion = at('checks', hasExpect ? '‸toBe(0)' : '‸strictEqual(sum');
  const failures = {
    'calls a function': { places: [assertion, at('test', '‸expectFree(5)')] },
    'calls a helper': { text: 'there is more to pay', places: [at('test', '‸expectPaid(5)')] },
    crashes: {
      text: "TypeError: Cannot read properties of undefined (reading 'cents')",
      places: [at('cart', '.‸cents;'), at('cart', '+= ‸cents(line)'), at('test', '‸total([{}])')],
    },
  };
  if (runner === 'cucumber') return gherkinFailures(failures, at, declined, files);

  failures[RERUN_TITLE] = { places: [at('test', hasExpect ? '‸toBe(2)' : '‸strictEqual(total([]), 2)')] };
  failures['has values'] = {
    values: inBrowser ? [] : VALUES,
    places: [at('test', hasExpect ? '‸toBe(true)' : '‸strictEqual(total(lines)')],
  };
  failures['times out'] = inBrowser
    ? { text: "this is the test's declaration", places: [at('test', "‸test('times out'")] }
    : { text: 'timed out after 300 ms while waiting here', places: [stuck(at), at('test', '‸await hang()')] };
  failures['is declined'] = inBrowser
    ? { text: "this is the error's origin", places: [declined] }
    : { text: 'failed while waiting here', places: [declined, at('test', '‸await decline()')] };

  const deep = 'test/ledger.test.ts';
  if (deep in files) {
    failures['fails deep in a library'] = { text: 'the ledger is closed', places: [at(deep, '‸post(depth)')] };
  }

  const react = 'test/price.test.jsx';
  if (react in files) {
    failures['finds no text'] = { text: 'Unable to find an element', places: [at(react, '‸getByText')] };
    failures['waits for a text'] = { text: 'Unable to find an element', places: [at(react, '‸findByText')] };
    failures['renders no price'] = {
      text: "reading 'cents'",
      places: [at('src/price.jsx', '.‸cents;'), at(react, '‸render(<Price line={{}}')],
    };
  }
  return Object.entries(failures).map(([title, { text, values, places }]) => ({
    title,
    text,
    values,
    places,
    site: places.at(-1),
  }));
}
