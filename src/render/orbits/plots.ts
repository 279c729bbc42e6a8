import type { OrbitReport } from '../../analysis/orbits/report.ts';
import { PARTS } from '../../analysis/orbits/tally.ts';
import { SYSTEM_NAMES, SYSTEMS, type System } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import { type Blocks, figure } from '../kit/document.ts';

function satellitePlot({ satellites }: OrbitReport, system: System): Blocks {
  const named = Object.entries(satellites).filter(([name]) => name.startsWith(system));
  const series = PARTS.filter(({ rms }) => rms !== 'rms3d').map(({ title, rms }) => ({
    name: title,
    values: named.map(([, figures]) => figures[rms]),
  }));
  const names = named.map(([name]) => name);
  return figure(
    `${SYSTEM_NAMES[system]} by satellite`,
    'Broadcast less precise, without outliers.',
    names.length > 0 && { kind: 'bars', xTitle: 'satellite', yTitle: 'RMS, m', names, series },
  );
}

type DailyValue = { readonly day: string; readonly system: string; readonly value: number | null };

/** A line for each system, broken where a day is missing. Nothing for a single day. */
function dailyPlot(title: string, unit: string, values: readonly DailyValue[]): Blocks {
  const secondOf = (day: string): number => Date.parse(day) / 1000;
  const days = [...new Set(values.map(({ day }) => secondOf(day)))].sort((a, b) => a - b);
  if (days.length < 2) return null;
  const series = SYSTEMS.flatMap((system) => {
    const own = values.filter((one) => one.system === system);
    const points = own.flatMap(({ day, value }, index) => {
      const point = value === null ? null : ([secondOf(day), value] as const);
      return secondOf(day) - secondOf(own[index - 1]?.day ?? day) > DAY_S ? [null, point] : [point];
    });
    return own.length > 0 ? { name: SYSTEM_NAMES[system], points } : [];
  });
  return figure(title, 'A point for each UTC day.', {
    kind: 'lines',
    x: { kind: 'time', from: days[0] ?? 0, to: days.at(-1) ?? 0, leastStepS: DAY_S },
    y: { kind: 'error', title: unit },
    series,
  });
}

export function orbitPlots(report: OrbitReport): Blocks {
  const sisre = report.days.flatMap(({ day, systems }) =>
    Object.entries(systems).map(([system, { sisreRms }]) => ({ day, system, value: sisreRms })),
  );
  const offsets = report.utcOffsets.map(({ day, system, offsetNs }) => ({ day, system, value: offsetNs }));
  return [
    SYSTEMS.map((system) => satellitePlot(report, system)),
    dailyPlot('SISRE by day', 'RMS, m', sisre),
    dailyPlot('Broadcast UTC offsets', 'ns', offsets),
  ];
}
