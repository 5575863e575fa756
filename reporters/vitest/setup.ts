import { installOn, loadedVitest } from './test-runner.js';

installOn(loadedVitest() ?? (await import('vitest')));
