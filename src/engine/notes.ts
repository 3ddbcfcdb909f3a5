import { estimatesHitChances } from './hit-chances';
import type { Machine } from './machine';

/** Whether any record can get a `Note` or a hit chance. */
export function takesNotes({ caches, tlbs }: Machine): boolean {
  return tlbs.length > 0 || caches.some((spec) => spec.victim > 0 || spec.prefetch || estimatesHitChances(spec));
}
