// Preloaded into each process of a timed run: appends its peak resident size, in kilobytes, as it exits.
if (process.getBuiltinModule('node:worker_threads').isMainThread) {
  const { appendFileSync } = process.getBuiltinModule('node:fs');
  const file = process.env.PEAK_MEMORY_FILE;
  process.on('exit', () => appendFileSync(file, `${process.resourceUsage().maxRSS}\n`));
}
