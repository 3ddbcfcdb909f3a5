// The decoder's thread starts here, to load decoder-main.ts with its code cache.
import { runCachedBundle } from '../cached-bundle';

runCachedBundle('decoder');
