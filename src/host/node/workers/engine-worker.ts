// The engine's thread starts here, to load engine-main.ts with its code cache.
import { runCachedBundle } from '../cached-bundle';

runCachedBundle('engine');
