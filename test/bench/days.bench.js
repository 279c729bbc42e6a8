import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { SITE } from './live.js';
import { show, sismon } from './measure.js';

/** Virtual days of four constellations at 1 Hz, into SQLite. The ten days need 3 GB of disk. */
export default function days(folder) {
  function replayed(count) {
    const [capture, db] = ['ubx', 'db'].map((extension) => join(folder, `days.${extension}`));
    sismon('simulate', '--start', '2025-01-15', '--duration', `${count} d`, '--out', capture);
    const result = {
      ...sismon('replay', capture, '--site', SITE, '--db', db),
      storedMb: statSync(db).size / 1e6,
    };
    for (const path of [capture, db]) rmSync(path);
    return result;
  }
  const one = replayed(1);
  show(
    'one day',
    `${one.seconds.toFixed(1)} s, ${one.peakMb.toFixed(0)} MB`,
    'under 45 s and 250 MB',
    one.seconds < 45 && one.peakMb < 250,
  );
  show('its database', `${one.storedMb.toFixed(0)} MB`, 'under 130 MB', one.storedMb < 130);
  const ten = replayed(10);
  const isMet = ten.seconds <= 11 * one.seconds && ten.peakMb <= 1.1 * one.peakMb;
  show(
    'ten days',
    `${ten.seconds.toFixed(0)} s, ${ten.peakMb.toFixed(0)} MB`,
    '11 times as long, memory within 10%',
    isMet,
  );
}
