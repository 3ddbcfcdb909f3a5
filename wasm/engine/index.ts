// The engine's exports. src/engine/bridge/exports.ts gives their types to TypeScript.
export * from './api/analysing';
export * from './api/building';
export * from './api/running';
export * from './api/viewing';
export { fixedStateEnd, fixedStateStart } from './base/fixed-state';
export { heapEnd, heapStart, rewindHeap } from './base/heap';
export { stopEvents } from './core/event-buffer';
