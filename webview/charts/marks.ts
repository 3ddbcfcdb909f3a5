import type { TimeAxis } from '../../src/analysis/timeline/timeline';
import type { Theme } from '../theme';

/** Room above a plot for the labels of marks. */
export const markRoom = ({ marks }: TimeAxis): number => (marks.length > 0 ? 18 : 6);

export interface PlotArea {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const LEAST_LABEL_ROOM = 48;

/** Draws the trace's marks as dashed lines with their labels. Where they crowd, some are only ticks. */
export function drawMarks(
  pen: CanvasRenderingContext2D,
  { marks, records }: TimeAxis,
  area: PlotArea,
  theme: Theme,
): void {
  const xOf = (record: number) => Math.round(area.left + ((area.right - area.left) * record) / records) + 0.5;
  pen.save();
  Object.assign(pen, { font: `11px ${theme.font}`, textAlign: 'left', textBaseline: 'bottom', lineWidth: 1 });
  pen.strokeStyle = theme.colorOf('muted');
  pen.fillStyle = theme.colorOf('text');
  pen.setLineDash([3, 3]);
  let freeFrom = -Infinity;
  marks.forEach(({ record, label }, index) => {
    const x = xOf(record);
    const room = xOf(marks.at(index + 1)?.record ?? records) - x - 8;
    const text = x < freeFrom ? '' : shortened(pen, label, Math.max(room, Math.min(LEAST_LABEL_ROOM, area.right - x)));
    pen.beginPath();
    pen.moveTo(x, area.top - (text ? 14 : 4));
    pen.lineTo(x, text ? area.bottom : area.top);
    pen.stroke();
    pen.fillText(text, x + 4, area.top - 3);
    if (text) freeFrom = x + pen.measureText(text).width + 8;
  });
  pen.restore();
}

function shortened(pen: CanvasRenderingContext2D, label: string, room: number): string {
  if (pen.measureText(label).width <= room) return label;
  for (let length = Math.min(label.length, 200) - 1; length > 1; length--) {
    const text = `${label.slice(0, length)}…`;
    if (pen.measureText(text).width <= room) return text;
  }
  return '';
}
