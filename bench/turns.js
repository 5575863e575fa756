// A shared machine's speed drifts by a third within seconds, so two runs that follow each other differ by more than the
// limits that are to be checked. Runs that take short turns meet the same drift.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';

export const TURN_MS = 30;

/** The runs that have not ended. Each is a process group, which a terminal's Ctrl-C does not reach. */
const live = new Set();

function signal({ pid }, name) {
  try {
    process.kill(-pid, name);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

process.on('exit', () => live.forEach((child) => signal(child, 'SIGKILL')));
for (const name of ['SIGINT', 'SIGQUIT', 'SIGTERM', 'SIGHUP']) process.once(name, () => process.exit(1));

/** Gives `run` the machine until it ends or `turnMs` have passed, and adds that to its time. */
async function takeTurn(run, turnMs) {
  const started = performance.now();
  if (run.child) signal(run.child, 'SIGCONT');
  else {
    run.child = spawn(run.file, run.args, { ...run.options, detached: true });
    run.ended = once(run.child, 'exit').finally(() => {
      live.delete(run.child);
      // A child that outlives it may have been stopped.
      signal(run.child, 'SIGKILL');
    });
    live.add(run.child);
  }
  await (turnMs === Infinity ? run.ended : Promise.race([run.ended, setTimeout(turnMs)]));
  if (live.has(run.child)) signal(run.child, 'SIGSTOP');
  run.seconds += (performance.now() - started) / 1000;
}

/**
 * Runs each `{ file, args, options }` with all its child processes while the others are stopped, and gives its wall time and
 * exit code. With a `turnMs` of `Infinity` they run one after another.
 */
export async function timeInTurns(commands, turnMs = TURN_MS) {
  const runs = commands.map((command) => ({ ...command, seconds: 0 }));
  const isDue = ({ child }) => !child || live.has(child);
  while (runs.some(isDue)) for (const run of runs) if (isDue(run)) await takeTurn(run, turnMs);
  return runs.map(({ seconds, child }) => ({ seconds, status: child.exitCode }));
}
