import { expect, test } from 'vitest';
import { clean, CLEANED, LIBRARY, lines, NODE, OWN, SHORT, TRACE } from './clean.js';

const prefixed = (prefix, texts) => texts.map((text) => prefix + text);

test.each([
  ['GitHub Actions', '2030-01-02T03:04:05.1234567Z '],
  ['gh run view', 'test (20)\tRun npm test\t2030-01-02T03:04:05.1234567Z '],
  ['GitLab', '2030-01-02T03:04:05.123456Z 01E '],
  ['Jenkins', '[2030-01-02T03:04:05.123Z] '],
  ['a clock', '03:04:05 '],
  ['a container runtime', '2030-01-02T03:04:05.123456789+01:00 stderr F '],
  ['docker compose', 'web-1  | '],
  ['docker compose in colour', '\x1b[36mweb-1  | \x1b[0m'],
  ['docker compose with times', 'web_1  | 2030-01-02T03:04:05.123456789Z '],
  ['docker compose in CI', '2030-01-02T03:04:05.1234567Z web-1  | '],
  ['docker build', '#12 3.456 '],
  ['pm2', '0|web    | '],
  ['concurrently', '[web] '],
  ['syslog', 'Jan  2 03:04:05 shop-1 node[412]: '],
  ['pnpm -r', 'packages/web test: '],
  ['pnpm -r with a colon in the script', 'apps/web test:unit: '],
  ['Turborepo', '@shop/web:test: '],
])('the prefix of %s stays on each line', (_, prefix) => {
  expect(clean(lines(...prefixed(prefix, TRACE)))).toBe(lines(...prefixed(prefix, CLEANED)));
});

test('a time that changes does not part a trace', () => {
  expect(clean(lines(`03:04:05 ${OWN}`, `03:04:06 ${NODE}`))).toBe(lines(`03:04:05 ${SHORT}`));
});

test('interleaved traces are judged apart, and no line overtakes another', () => {
  const [web, job] = [(text) => `web-1  | ${text}`, (text) => `job-1  | ${text}`];
  const log = [web('Error: a'), web(LIBRARY), job('Error: b'), job(NODE), web(OWN), 'db-1   | ready', web(`${NODE} {`)];
  expect(clean(lines(...log))).toBe(
    lines(web('Error: a'), job('Error: b'), job(NODE), web(`${SHORT} {`), 'db-1   | ready'),
  );
});

test("a logger's tag on the message alone still parts two traces", () => {
  const log = ['[error] Error: a', OWN, '[error] Error: b', NODE];
  expect(clean(lines(...prefixed('web | ', log)))).toBe(lines(...prefixed('web | ', log.with(1, SHORT))));
});

test('--prefix names one that is not known, and its group the source', () => {
  const log = lines(`<a 1> ${OWN}`, `<b 2> ${NODE}`, `<a 3> ${NODE}`);
  expect(clean(log)).toBe(log);
  expect(clean(log, '--prefix', '<(\\w) \\d> ')).toBe(lines(`<a 1> ${SHORT}`, `<b 2> ${NODE}`));
});
