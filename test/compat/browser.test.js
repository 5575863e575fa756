import { findChromium } from './chromium.js';
import { testSuite } from './shop.js';
import { pinned, VITEST } from './versions.js';
import { checkVitest } from './vitest-set-up.js';

const launchOptions = JSON.stringify({ executablePath: findChromium(), args: ['--disable-gpu', '--disable-quic'] });

for (const [vitest, node] of [
  [4, 20],
  [5, 24],
]) {
  checkVitest('browser mode', {
    vitest,
    node,
    suite: testSuite('ts'),
    packages: { '@vitest/browser-playwright': VITEST[vitest], ...pinned('playwright') },
    imports: `import { playwright } from '@vitest/browser-playwright';`,
    test: `browser: {
      enabled: true,
      headless: true,
      screenshotFailures: false,
      provider: playwright({ launchOptions: ${launchOptions} }),
      instances: [{ browser: 'chromium' }],
    }`,
    inBrowser: true,
    plugin: vitest === 4,
  });
}
