import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { PageAssets } from '../../inspect/charts/report-page';

export function readPageAssets(): PageAssets {
  const read = (file: string) => readFileSync(path.join(__dirname, file), 'utf8');
  return { script: read('report.js'), style: read('report.css') };
}
