import type { Plugin } from 'chart.js';
import { counted, formatBytes, formatPercent } from '../../src/base/words';
import type { CurveView } from '../../src/explore/explorer';
import { faded, type Theme } from '../theme';
import { Plot, type PlotChart } from './chart';

const MOST_TICKS = 8;

export function MissCurve({ curve }: { curve: CurveView }) {
  const { accesses, caches, knees, line, allFitsAt } = curve;
  const end = Math.ceil(Math.log2(Math.max(4 * line, 1.5 * allFitsAt, ...caches.map(({ size }) => 1.5 * size))));
  const start = Math.log2(line);
  const points = curve.points.filter(({ size }) => size <= 2 ** end);
  const placeOf = ({ size, misses }: { size: number; misses: number }) => ({
    x: Math.log2(size),
    y: (100 * misses) / accesses,
  });
  const describe = (theme: Theme): PlotChart => ({
    data: {
      datasets: [
        {
          data: points.map(placeOf),
          ...{ showLine: true, stepped: 'before', pointRadius: 0, pointHoverRadius: 3, borderWidth: 2, fill: 'origin' },
          borderColor: theme.colorOf('accent'),
          backgroundColor: faded(theme.colorOf('accent'), 0.12),
        },
        {
          data: knees.map(placeOf),
          pointStyle: 'rectRot',
          pointRadius: 6,
          pointHoverRadius: 6,
          backgroundColor: theme.colorOf('capacity'),
          borderWidth: 0,
          order: -1,
          clip: false,
        },
      ],
    },
    plugins: [cacheMarks(curve, theme)],
    options: {
      layout: { padding: { top: 18 } },
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      scales: {
        x: {
          ...{ min: start, max: end, grid: { display: false } },
          title: { display: true, text: 'Size' },
          ticks: {
            stepSize: Math.ceil((end - start) / MOST_TICKS),
            includeBounds: false,
            maxRotation: 0,
            callback: (power) => formatBytes(2 ** Number(power)),
          },
        },
        y: {
          min: 0,
          border: { display: false },
          title: { display: true, text: 'Miss rate' },
          ticks: { maxTicksLimit: 6, callback: (value) => `${Number(Number(value).toPrecision(3))}%` },
        },
      },
      plugins: {
        tooltip: {
          displayColors: false,
          filter: (_item, index) => index === 0,
          callbacks: {
            title: ([{ datasetIndex, dataIndex }]) => formatBytes([points, knees][datasetIndex][dataIndex].size),
            label({ datasetIndex, dataIndex }) {
              const { misses } = [points, knees][datasetIndex][dataIndex];
              return `${counted(misses, 'miss', 'misses')} (${formatPercent(misses / accesses)})`;
            },
          },
        },
      },
    },
  });
  const label = caches
    .map(({ name, size, misses }) => `At the ${formatBytes(size)} of ${name}, ${formatPercent(misses / accesses)} miss`)
    .join('. ');
  return <Plot label={label} height={210} describe={describe} inputs={[curve]} />;
}

function cacheMarks({ caches }: CurveView, theme: Theme): Plugin<'scatter'> {
  return {
    id: 'caches',
    afterDatasetsDraw({ ctx: pen, chartArea, scales }) {
      pen.save();
      Object.assign(pen, { font: `11px ${theme.font}`, textAlign: 'center', textBaseline: 'bottom', lineWidth: 1 });
      Object.assign(pen, { strokeStyle: theme.colorOf('muted'), fillStyle: theme.colorOf('text') });
      pen.setLineDash([3, 3]);
      for (const size of new Set(caches.map((cache) => cache.size))) {
        const x = Math.round(scales.x.getPixelForValue(Math.log2(size))) + 0.5;
        pen.beginPath();
        pen.moveTo(x, chartArea.top);
        pen.lineTo(x, chartArea.bottom);
        pen.stroke();
        pen.fillText(
          caches.flatMap((cache) => (cache.size === size ? cache.name : [])).join(', '),
          x,
          chartArea.top - 3,
        );
      }
      pen.restore();
    },
  };
}
