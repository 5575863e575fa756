export default {
  test: {
    include: ['test/compat/*.test.js'],
    globalSetup: 'test/compat/prepare.js',
    // Each set-up installs its packages from the registry.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    maxWorkers: 2,
  },
};
