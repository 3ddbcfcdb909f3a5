import type { PointStyle } from 'chart.js';
import { formatPercent } from '../../src/base/words';
import type { SweepRow } from '../../src/report/sweep';
import { Plot, type PlotChart } from '../charts/chart';
import { compact } from '../numbers';
import { rampColor, type Theme, useTheme } from '../theme';
import { CYCLES, type Measure, type SweepModel } from './sweep-model';

/** So that colour is not all that tells series apart. */
const SHAPES: [PointStyle, string][] = [
  ['circle', '●'],
  ['rect', '■'],
  ['triangle', '▲'],
  ['rectRot', '◆'],
];

export interface SweepProps {
  model: SweepModel;
  measure: Measure;
}

/** Options under which a click applies a point. `rows` are by dataset. */
export function applyingPoints(
  model: SweepModel,
  rows: SweepRow[][],
  linesOf: (row: SweepRow) => string[],
): PlotChart['options'] {
  return {
    interaction: { mode: 'nearest', intersect: true },
    elements: { point: { hitRadius: 8 } },
    onHover: (_event, near, { canvas }) => (canvas.style.cursor = near.length > 0 ? 'pointer' : ''),
    onClick: (_event, near) =>
      near.slice(0, 1).forEach(({ datasetIndex, index }) => model.apply(rows[datasetIndex][index])),
    plugins: {
      tooltip: {
        displayColors: false,
        filter: (_item, index) => index === 0,
        callbacks: {
          title: ([{ datasetIndex, dataIndex }]) => model.describe(rows[datasetIndex][dataIndex]),
          label: ({ datasetIndex, dataIndex }) => linesOf(rows[datasetIndex][dataIndex]),
          footer: () => 'Click to apply',
        },
      },
    },
  };
}

export const ringStyle = (theme: Theme) => ({
  ...{ pointRadius: 9, pointHoverRadius: 9, borderWidth: 1.5, clip: false as const },
  borderColor: theme.colorOf('text'),
  backgroundColor: 'transparent',
});

export function SweepLines({ model, measure }: SweepProps) {
  const { columns } = model;
  const series = model.series.map(([name, rows]) => ({
    name,
    rows: rows.filter((row) => measure.of(row) !== undefined),
  }));
  const current = series.flatMap(({ rows }) => rows.filter((row) => model.isCurrent(row)));
  const colorOf = (index: number, theme: Theme) =>
    series.length === 1 ? theme.colorOf('accent') : rampColor(index / (series.length - 1), theme);
  const placeOf = (row: SweepRow) => ({ x: columns.indexOf(model.columnOf(row)), y: measure.of(row) ?? 0 });
  const textOf = (row: SweepRow) =>
    [...new Set([measure, CYCLES])].map((each) => `${each.label}: ${each.format(each.of(row) ?? 0)}`);
  const describe = (theme: Theme): PlotChart => ({
    data: {
      datasets: [
        ...series.map(({ rows }, index) => ({
          data: rows.map(placeOf),
          ...{ showLine: true, borderWidth: 2, pointRadius: 4, pointHoverRadius: 6, clip: false as const },
          pointStyle: SHAPES[index % SHAPES.length][0],
          borderDash: index < SHAPES.length ? [] : [5, 3],
          borderColor: colorOf(index, theme),
          backgroundColor: colorOf(index, theme),
        })),
        { data: current.map(placeOf), ...ringStyle(theme) },
      ],
    },
    options: {
      ...applyingPoints(model, [...series.map(({ rows }) => rows), current], textOf),
      layout: { padding: { top: 10 } },
      scales: {
        x: {
          ...{ min: -0.3, max: columns.length - 0.7, grid: { display: false } },
          title: { display: true, text: model.acrossName },
          afterBuildTicks: (scale) => (scale.ticks = columns.map((_, value) => ({ value }))),
          ticks: { maxRotation: 0, callback: (column) => columns[Number(column)] },
        },
        y: {
          ...{ min: 0, border: { display: false } },
          title: { display: true, text: measure.label },
          ticks: {
            maxTicksLimit: 6,
            callback: (value) =>
              measure === CYCLES ? compact(Number(value)) : formatPercent(Number(value)).replace(/\.0+%/, '%'),
          },
        },
      },
    },
  });
  const theme = useTheme();
  return (
    <>
      {series.length > 1 && (
        <div class="legend">
          <span class="muted">{model.seriesName}</span>
          {series.map(({ name }, index) => (
            <span class="class-name" key={name}>
              <i class="glyph" style={{ color: colorOf(index, theme) }}>
                {SHAPES[index % SHAPES.length][1]}
              </i>
              {name}
            </span>
          ))}
        </div>
      )}
      <Plot
        label={`${measure.label} by ${model.acrossName}. Grid has the same figures as a table.`}
        height={220}
        describe={describe}
        inputs={[model, measure.label]}
      />
    </>
  );
}
