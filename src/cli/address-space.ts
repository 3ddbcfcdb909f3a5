import { existsSync, readFileSync } from 'node:fs';

const NO_GUARD_PAGES = '--disable-wasm-trap-handler';

/** Batch systems often set `ulimit -v`. */
const isLimited = () =>
  existsSync('/proc/self/limits') && /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'latin1'));

/**
 * Node.js reserves 10 GB of addresses around each WebAssembly memory, unless it is started with a flag. Under a limit,
 * this runs the same command in a process that has the flag, and exits as that does.
 */
export function restartIfAddressSpaceIsLimited(): void {
  const { execPath, execArgv, argv, env } = process;
  if (execArgv.includes(NO_GUARD_PAGES) || env.NODE_OPTIONS?.includes(NO_GUARD_PAGES) || !isLimited()) return;
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const { status, signal } = spawnSync(execPath, [NO_GUARD_PAGES, ...execArgv, ...argv.slice(1)], { stdio: 'inherit' });
  if (signal) process.kill(process.pid, signal);
  process.exit(status ?? 2);
}
