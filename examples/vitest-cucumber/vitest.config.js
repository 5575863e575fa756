export default { test: { reporters: ['failsite/vitest'] } };
