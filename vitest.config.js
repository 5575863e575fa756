export default {
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: ['test/fixtures/**', 'test/compat/**'],
    globalSetup: 'test/support/install.js',
    // Most tests start a real runner in a child process.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: 2,
  },
};
