import { join } from 'node:path';
import { race, show, sismon } from './measure.js';
import { QUARTER, virtualQuarter } from './quarter.js';

export default function quarter(folder) {
  const db = join(folder, 'quarter.db');
  virtualQuarter(db);
  const forms = { table: [], JSON: ['--json'], HTML: ['--html', join(folder, 'quarter.html')] };
  const jobs = Object.values(forms).map(
    (flags) => () => sismon('report', '--db', db, '--quarter', QUARTER, ...flags),
  );
  const seconds = race(3, ...jobs);
  for (const [index, form] of Object.keys(forms).entries())
    show(
      `report of a virtual quarter, as ${form}`,
      `${seconds[index].toFixed(2)} s`,
      'under 3 s',
      seconds[index] < 3,
    );
}
