import { expect, test } from 'vitest';
import { isSecretName, Secrets } from '../../../src/capture/values/secrets.js';
import { show } from '../../../src/capture/values/show.js';

const ENV = { DB_PASSWORD: 'made-up', HOME: '/home/ada', PWD: '/home/ada/shop' };
const shown = (value) => show(value, undefined, { secrets: new Secrets([ENV]), keys: new WeakMap(), stateOf() {} });

test.each(
  'password userPassword PASSWD accesstoken apiKey API_KEY x-api-key key privateKey set-cookie Authorization clientSecret JWTToken sessionId privatekey dbpass'.split(
    ' ',
  ),
)('%s is the name of a secret', (name) => expect(isSecretName(name)).toBe(true));

test.each('monkey keyboard author passenger spinner row apiKeyCount'.split(' '))('%s is not', (name) =>
  expect(isSecretName(name)).toBe(false),
);

test.each([
  ['made-up'],
  ['postgres://ada:p@ss-hush@db/shop'],
  ['connect with made-up now'],
  ['/login?user=ada&access_token=hush'],
  ['{"user":"ada","password":"a \\" hush"}'],
  ['{"tokens":["a","hush"]}'],
  [JSON.stringify({ body: JSON.stringify({ password: 'hush' }) })],
  ['mysql --password hush'],
  [['deploy', '--password', 'hush']],
  ['user[password]=hush'],
  ['<password>hush</password>'],
  ['postgres://ada:a/hush@db/shop'],
  [new URL('https://ada:hush@shop.test/?key=hush')],
  ['Cookie: a=1; b=hush'],
  ['Bearer hush-hush'],
  [new Map([['token', 'hush']])],
  [[['authorization', 'hush']]],
  [{ name: 'password', value: 'hush' }],
  [{ deep: { credentials: { user: 'hush' } } }],
  [new Error('no way in with made-up')],
  [{ bytes: Buffer.from('hush') }],
  [`${'x'.repeat(97)}made-up`],
])('%j shows no secret', (value) => {
  expect(shown(value)).toEqual(expect.not.stringMatching(/hush|mad/));
  expect(shown(value)).toBeDefined();
});

test('what is no secret stays, and process.env is never listed', () => {
  expect(shown({ home: '/home/ada/shop', hasToken: false, token: undefined })).toBe(
    "{ home: '/home/ada/shop', hasToken: false, token: undefined }",
  );
  expect([shown(ENV), shown({ ...ENV, MORE: '1' }), shown({ env: ENV })]).toEqual([
    undefined,
    undefined,
    '{ env: [withheld] }',
  ]);
});

test('a large value is one short line that counts the rest', () => {
  expect(shown(Array.from({ length: 1e5 }, (_, id) => ({ id })))).toMatch(/^\[\{ id: 0 \}, .{50,300}, … \d+ more\]$/);
});
