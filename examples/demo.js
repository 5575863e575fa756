// Shows the failures of examples/shop on each runner, before and after failsite.
import { runShop } from './run-shop.js';

const colors = process.stdout.isTTY && process.stdout.hasColors();

for (const runner of ['jest', 'vitest', 'mocha']) {
  for (const stock of [true, false]) {
    console.log(`\n${` ${runner}, ${stock ? 'before' : 'with failsite'} `.padStart(48, '═').padEnd(80, '═')}\n`);
    const { status, output } = runShop(runner, { stock, colors });
    console.log(output);
    // The tests are meant to fail; a runner that never got to them is a fault.
    if (!status || !/6 failed|2 failing/.test(output)) process.exitCode = 1;
  }
}
