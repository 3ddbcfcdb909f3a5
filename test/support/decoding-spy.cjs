// Loaded with --require into each thread of the command line. It notes which fast paths run, a line of JSON for each.
const { appendFileSync } = require('node:fs');
const path = require('node:path');
const vm = require('node:vm');
const { isMainThread } = require('node:worker_threads');

const note = (event) => appendFileSync(process.env.SPY_LOG, `${JSON.stringify(event)}\n`);

process.on('worker', (worker) => {
  note({ threads: 1 });
  // A listener would keep the process alive.
  const emit = worker.emit.bind(worker);
  worker.emit = (name, ...values) => {
    if (name === 'message') values[0].headers?.forEach(({ count }) => note({ recordsFromThread: count }));
    return emit(name, ...values);
  };
});

vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    if (this.cachedDataRejected === false) note({ [`cached ${path.basename(options.filename)}`]: 1 });
  }
};

const { Instance } = WebAssembly;
WebAssembly.Instance = function (...parameters) {
  const instance = new Instance(...parameters);
  const { exports } = instance;
  if (!exports.scan) return instance;
  function scan(length, first, firstLine) {
    const count = exports.scan(length, first, firstLine);
    note({ [isMainThread ? 'scannedOnMainThread' : 'scannedOnThread']: count - first });
    return count;
  }
  return { exports: { ...exports, scan } };
};
