// Preloaded into a timed process: reports its peak resident memory, in KiB, on descriptor 3.
const { existsSync, readFileSync, writeSync } = require('node:fs');

// On Linux, maxRSS starts at the parent's size.
const STATUS = '/proc/self/status';
const peak = () =>
  existsSync(STATUS) ? /VmHWM:\s*(\d+)/.exec(readFileSync(STATUS, 'utf8'))[1] : process.resourceUsage().maxRSS;

if (require('node:worker_threads').isMainThread) process.on('exit', () => writeSync(3, String(peak())));
