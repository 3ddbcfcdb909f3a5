import type { PlotArea } from './marks';

/** Shows where the editor's cursor is: `share` of the way across a plot and, if given, at height `y`. */
export function CursorMark({ area, share, y }: { area: PlotArea; share: number; y?: number }) {
  const left = area.left + share * (area.right - area.left);
  return (
    <div class="cursor-mark" style={{ left: `${left}px`, top: `${area.top}px`, height: `${area.bottom - area.top}px` }}>
      {y !== undefined && <i style={{ top: `${y - area.top}px` }} />}
    </div>
  );
}
