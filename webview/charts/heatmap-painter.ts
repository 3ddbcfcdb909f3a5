import type { TimeAxis } from '../../src/analysis/timeline/timeline';
import { MISS_KINDS, type MissKind } from '../../src/engine/result';
import type { GridView } from '../../src/inspect/charts/views';
import { countIn, eventOf, rowTotals } from '../grid';
import { compact } from '../numbers';
import { faded, type Theme } from '../theme';
import { drawMarks, markRoom, type PlotArea } from './marks';

export interface Measure {
  events: number[];
  /** Without one, a cell takes the colour of its commonest class. */
  color?: 'accent' | 'hit' | MissKind;
}

export interface Heatmap {
  grid: GridView;
  axis: TimeAxis;
  sets: number;
  measure: Measure;
}

export interface Cell {
  column: number;
  row: number;
}

const FAINTEST = 0.2;
const TOTALS_WIDTH = 56;
const AXIS_HEIGHT = 38;

/** Where the heatmap's parts go on a canvas of some width. */
export class HeatmapLayout {
  readonly area: PlotArea;
  readonly height: number;

  constructor(
    private readonly map: Heatmap,
    readonly width: number,
  ) {
    const { rows } = map.grid;
    const top = Math.max(18, markRoom(map.axis));
    const plotHeight = rows * Math.max(1, Math.min(32, Math.floor(320 / rows)));
    this.area = { left: map.sets > 1000 ? 58 : 46, right: width - TOTALS_WIDTH - 8, top, bottom: top + plotHeight };
    this.height = this.area.bottom + AXIS_HEIGHT;
  }

  xOf(record: number): number {
    const { area, map } = this;
    return area.left + ((area.right - area.left) * Math.min(record, map.axis.records)) / map.axis.records;
  }

  yOf(row: number): number {
    return this.area.top + ((this.area.bottom - this.area.top) * row) / this.map.grid.rows;
  }

  boxOf({ column, row }: Cell): { x: number; y: number; width: number; height: number } {
    const [x, right] = [column, column + 1].map((edge) => Math.round(this.xOf(edge * this.map.axis.recordsPerColumn)));
    return { x, y: this.yOf(row), width: Math.max(1, right - x), height: this.yOf(row + 1) - this.yOf(row) };
  }

  cellAt(x: number, y: number): Cell | undefined {
    const { area, map } = this;
    if (x < area.left || x >= area.right || y < area.top || y >= area.bottom) return undefined;
    const record = ((x - area.left) / (area.right - area.left)) * map.axis.records;
    const row = ((y - area.top) / (area.bottom - area.top)) * map.grid.rows;
    return { column: Math.floor(record / map.axis.recordsPerColumn), row: Math.floor(row) };
  }
}

/** The first cell with the highest count. */
export function hottestCell({ grid, measure }: Heatmap): Cell & { count: number } {
  let hottest = { column: 0, row: 0, count: 0 };
  for (let column = 0; column < grid.columns; column++) {
    for (let row = 0; row < grid.rows; row++) {
      const count = countIn(grid, column, row, measure.events);
      if (count > hottest.count) hottest = { column, row, count };
    }
  }
  return hottest;
}

export function paintHeatmap(pen: CanvasRenderingContext2D, map: Heatmap, layout: HeatmapLayout, theme: Theme): void {
  const { area } = layout;
  pen.fillStyle = faded(theme.colorOf('text'), 0.05);
  pen.fillRect(area.left, area.top, area.right - area.left, area.bottom - area.top);
  paintCells(pen, map, layout, theme);
  paintRowTotals(pen, map, layout, theme);
  paintAxes(pen, map, layout, theme);
  drawMarks(pen, map.axis, area, theme);
}

function paintCells(pen: CanvasRenderingContext2D, map: Heatmap, layout: HeatmapLayout, { colorOf }: Theme): void {
  const { grid, measure } = map;
  const colors = measure.color ? [colorOf(measure.color)] : MISS_KINDS.map((name) => colorOf(name));
  const classEvents = measure.color ? [] : MISS_KINDS.map((name) => [eventOf(name)]);
  const most = hottestCell(map).count;
  const first = layout.boxOf({ column: 0, row: 0 });
  const gap = first.width >= 7 && first.height >= 7 ? 1 : 0;
  for (let column = 0; column < grid.columns; column++) {
    for (let row = 0; row < grid.rows; row++) {
      const count = countIn(grid, column, row, measure.events);
      if (count === 0) continue;
      const byClass = classEvents.map((events) => countIn(grid, column, row, events));
      const { x, y, width, height } = layout.boxOf({ column, row });
      pen.fillStyle = colors[Math.max(0, byClass.indexOf(Math.max(...byClass)))];
      // By the square root, or a few hot cells would wash out all the others.
      pen.globalAlpha = FAINTEST + (1 - FAINTEST) * Math.sqrt(most === 1 ? 1 : (count - 1) / (most - 1));
      pen.fillRect(x, y, Math.max(1, width - gap), height - gap);
    }
  }
  pen.globalAlpha = 1;
}

function paintRowTotals(
  pen: CanvasRenderingContext2D,
  { grid, measure }: Heatmap,
  layout: HeatmapLayout,
  { colorOf }: Theme,
): void {
  const parts = measure.color
    ? [{ color: colorOf(measure.color), totals: rowTotals(grid, measure.events) }]
    : MISS_KINDS.map((name) => ({ color: colorOf(name), totals: rowTotals(grid, [eventOf(name)]) }));
  const most = Math.max(1, ...rowTotals(grid, measure.events));
  const height = layout.yOf(1) - layout.yOf(0);
  for (let row = 0; row < grid.rows; row++) {
    let x = layout.area.right + 8;
    for (const { color, totals } of parts) {
      const width = (TOTALS_WIDTH * totals[row]) / most;
      pen.fillStyle = color;
      pen.fillRect(x, layout.yOf(row), width, height >= 4 ? height - 1 : height);
      x += width;
    }
  }
}

/** 1, 2 or 5 times a power of ten. */
function roundStep(least: number): number {
  const power = 10 ** Math.max(0, Math.floor(Math.log10(least)));
  return [1, 2, 5, 10].map((factor) => factor * power).find((step) => step >= least) ?? power;
}

function paintAxes(
  pen: CanvasRenderingContext2D,
  { grid, axis, sets, measure }: Heatmap,
  layout: HeatmapLayout,
  theme: Theme,
): void {
  const { area } = layout;
  pen.font = `11px ${theme.font}`;
  pen.fillStyle = theme.colorOf('muted');
  const write = (text: string, x: number, y: number, align: CanvasTextAlign) => {
    Object.assign(pen, { textAlign: align, textBaseline: 'middle' });
    pen.fillText(text, x, y);
  };

  const rowStep = 2 ** Math.ceil(Math.log2(Math.max(1, 26 / (layout.yOf(1) - layout.yOf(0)))));
  for (let row = 0; row < grid.rows; row += rowStep) {
    const set = row * grid.setsPerRow;
    write(sets > 100_000 ? compact(set) : String(set), area.left - 6, layout.yOf(row + 0.5), 'right');
  }
  const recordStep = roundStep((axis.records * 70) / (area.right - area.left));
  for (let record = 0; record <= axis.records; record += recordStep)
    write(compact(record), layout.xOf(record), area.bottom + 13, 'center');

  write('Records', (area.left + area.right) / 2, area.bottom + 30, 'center');
  write('Total', area.right + 8, area.top - 9, 'left');
  write(compact(Math.max(...rowTotals(grid, measure.events))), layout.width, area.bottom + 13, 'right');
  pen.save();
  pen.rotate(-Math.PI / 2);
  write('Set', -(area.top + area.bottom) / 2, 7, 'center');
  pen.restore();
}
