interface FigureProps {
  label: string;
  value: number | null;
  /** The value in the run before. */
  before?: number | null;
  format: (value: number) => string;
  /** For the size of a change, where it reads differently from a value. */
  formatChange?: (change: number) => string;
  isMoreBetter?: boolean;
  note?: string;
  /** The same value in another unit. */
  aside?: string;
}

/** A headline figure, with its change since the last run. */
export function Figure({
  label,
  value,
  before,
  format,
  formatChange = format,
  isMoreBetter = false,
  note,
  aside,
}: FigureProps) {
  return (
    <div class="figure" role="group" aria-label={label}>
      <span class="muted">{label}</span>
      <b>{value === null ? '–' : format(value)}</b>
      {aside && <span>{aside}</span>}
      <span class="figure-note">
        {value !== null && before != null ? (
          <Change
            by={value - before}
            format={formatChange}
            isMoreBetter={isMoreBetter}
            title={`${format(before)} in the last run`}
          />
        ) : (
          <span class="muted">{note}</span>
        )}
      </span>
    </div>
  );
}

interface ChangeProps {
  by: number;
  format: (change: number) => string;
  isMoreBetter?: boolean;
  title: string;
}

export function Change({ by, format, isMoreBetter = false, title }: ChangeProps) {
  if (by === 0) return <span class="muted">no change</span>;
  const verdict = by > 0 === isMoreBetter ? 'better' : 'worse';
  return (
    <span class={`change ${verdict}`} title={`${title}; this is ${verdict}`}>
      {by > 0 ? '↑' : '↓'} {format(Math.abs(by))}
    </span>
  );
}
