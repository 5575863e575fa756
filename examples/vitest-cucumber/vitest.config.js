import { failsite } from 'failsite/vitest';

export default { plugins: [failsite()] };
