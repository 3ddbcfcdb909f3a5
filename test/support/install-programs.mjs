import { findProgram, OUTSIDE_PROGRAMS } from './programs.mjs';

/** Once, before any test, since two installs cannot run at a time. */
export function setup() {
  const missing = Object.entries(OUTSIDE_PROGRAMS).filter((entry) => !findProgram(...entry));
  if (missing.length > 0)
    console.warn(`Skipping the tests that need ${missing.map(([program]) => program).join(', ')}.`);
}
