import { counted, formatPercent } from '../../src/base/words';
import type { PanelProfile } from '../../src/protocol/panel';

/** Says how much of a program's run a tab covers. */
export function StoredParts({ profile: { report, isOfOtherConfig } }: { profile: PanelProfile }) {
  const stored = report.profile?.stored;
  if (!stored) return null;
  const { isWhole, parts, shareOfRecords, shareOfMisses } = stored;
  return (
    <p class="coverage small" role="note">
      {isWhole ? (
        'This tab covers the whole run.'
      ) : (
        <>
          This tab covers <b>{formatPercent(shareOfRecords)} of the run</b>, in {counted(parts, 'stored part')}.{' '}
          {parts === 1 ? 'That part has' : 'Those parts have'} {formatPercent(shareOfMisses)} of the misses. The caches
          have not seen the rest, so more misses are cold here than in the run.
        </>
      )}{' '}
      The trace leaves out repeated fetches.
      {isOfOtherConfig && ' These figures are of the config as it is now.'}
    </p>
  );
}
