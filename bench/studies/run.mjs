// npm run study: see docs/studies.md.
import { importSource } from '../../scripts/import-source.mjs';
import { printTable } from '../table.mjs';

const STUDIES = ['fifo', 'chances'];
const chosen = process.argv.slice(2);

for (const name of STUDIES.filter((each) => chosen.length === 0 || chosen.includes(each))) {
  const { study } = await importSource(`bench/studies/${name}.mjs`);
  printTable(await study());
}
