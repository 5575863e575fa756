// What the setup file has Node load, outside Jest's sandbox. The rest then comes through the bytecode cache.
export { loadBuilt } from '../../../src/capture/index.js';
