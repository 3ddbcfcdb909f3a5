import { capitalised, formatCount, formatPercent, ratio, sum } from '../../src/base/words';
import { MISS_CLASSES, type MissClass } from '../../src/engine/result';
import { CLASS_GLYPHS, CLASS_MEANINGS } from '../../src/report/phrases';

export function ClassName({ name }: { name: MissClass }) {
  return (
    <span class="class-name" title={CLASS_MEANINGS[name]}>
      <i class={`glyph ${name}`} aria-hidden="true">
        {CLASS_GLYPHS[name]}
      </i>
      {capitalised(name)}
    </span>
  );
}

export function ClassLegend({ classes, withHits }: { classes: readonly MissClass[]; withHits?: boolean }) {
  return (
    <div class="legend">
      {withHits && (
        <span class="class-name">
          <i class="glyph hit" aria-hidden="true">
            ✓
          </i>
          Hit
        </span>
      )}
      {classes.map((name) => (
        <ClassName key={name} name={name} />
      ))}
    </div>
  );
}

interface ClassBarProps {
  /** In the order of `MISS_CLASSES`. */
  classes: readonly number[];
  hits?: number;
  /** What a full bar stands for. */
  scale?: number;
}

export function ClassBar({ classes, hits = 0, scale = hits + sum(classes) }: ClassBarProps) {
  const parts = [['hit', hits] as const, ...MISS_CLASSES.map((name, index) => [name, classes[index]] as const)].filter(
    ([, count]) => count > 0,
  );
  const total = hits + sum(classes);
  const label = parts
    .map(([name, count]) => `${formatCount(count)} ${name} (${formatPercent(ratio(count, total))})`)
    .join(', ');
  return (
    <div class="bar" role="img" aria-label={label} title={label}>
      {parts.map(([name, count]) => (
        <span key={name} class={`fill ${name}`} style={{ width: `${(100 * count) / scale}%` }} />
      ))}
    </div>
  );
}
