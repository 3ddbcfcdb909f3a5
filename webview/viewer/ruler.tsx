import { useMemo } from 'preact/hooks';
import type { RulerMark } from '../../src/inspect/charts/views';

interface RulerProps {
  marks: RulerMark[];
  lineCount: number;
  top: number;
  visible: number;
  onScrollTo: (line: number) => void;
}

/** The scroll bar, with the misses of the whole trace on it. */
export function Ruler({ marks, lineCount, top, visible, onScrollTo }: RulerProps) {
  const percent = (lines: number) => `${(100 * lines) / Math.max(1, lineCount)}%`;
  const drawn = useMemo(() => {
    const densest = Math.max(...marks.map(({ density }) => density));
    return marks.map(({ kind, line, density }) => (
      <i
        key={line}
        class={kind}
        style={{ top: percent(line - 1), opacity: 0.25 + 0.75 * Math.sqrt(density / densest) }}
      />
    ));
  }, [marks, lineCount]);

  function follow({ currentTarget, clientY, buttons, pointerId }: PointerEvent & { currentTarget: HTMLElement }): void {
    if (buttons !== 1) return;
    currentTarget.setPointerCapture(pointerId);
    const box = currentTarget.getBoundingClientRect();
    onScrollTo(Math.round((lineCount * (clientY - box.top)) / box.height - visible / 2));
  }

  return (
    <div
      class="ruler"
      role="scrollbar"
      aria-valuemin={1}
      aria-valuemax={lineCount}
      aria-valuenow={top}
      onPointerDown={follow}
      onPointerMove={follow}
    >
      {drawn}
      {lineCount > visible && (
        <div class="thumb" style={{ top: `min(${percent(top - 1)}, 100% - 16px)`, height: percent(visible) }} />
      )}
    </div>
  );
}
