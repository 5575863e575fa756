export default { test: { globals: true, reporters: [process.env.STOCK ? 'default' : 'failsite/vitest'] } };
