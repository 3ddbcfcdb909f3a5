import { describeMissing, missingFor } from './programs.mjs';

/** Ends the run with the tests that lacked a program. */
export class SkippedReporter {
  onTestRunEnd(modules) {
    const lacking = modules
      .flatMap((module) => [...module.children.allTests('skipped')])
      .map((test) => ({ test, missing: missingFor(test.tags) }))
      .filter(({ missing }) => missing.length > 0);
    if (lacking.length === 0) return;
    const lines = lacking.map(
      ({ test, missing }) => `  ${test.module.relativeModuleId} > ${test.fullName} (${missing.join(', ')})`,
    );
    const programs = [...new Set(lacking.flatMap(({ missing }) => missing))];
    console.log(['Skipped for lack of a program:', ...lines, describeMissing(programs)].join('\n'));
  }
}
