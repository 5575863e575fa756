import { failsite } from 'failsite/vitest';

export default { plugins: process.env.STOCK ? [] : [failsite()], test: { globals: true } };
