import type { OrbitReport } from '../../analysis/orbits/report.ts';
import { PARTS } from '../../analysis/orbits/tally.ts';
import { SYSTEM_NAMES, SYSTEMS, type System } from '../../gnss/satellite.ts';
import { DAY_S } from '../../gnss/time.ts';
import { errorAxis, timeAxis } from '../kit/axes.ts';
import { type Content, html } from '../kit/html.ts';
import { facts, figure, list, page, table, whole } from '../kit/page.ts';
import { barPlot, linePlot } from '../kit/plots.ts';
import { quantity } from '../kit/quantity.ts';
import { leftOutText, sectionsOf } from './tables.ts';

function satellitePlot({ satellites }: OrbitReport, system: System): Content {
  const named = Object.entries(satellites).filter(([name]) => name.startsWith(system));
  const title = `${SYSTEM_NAMES[system]} by satellite`;
  const series = PARTS.filter(({ rms }) => rms !== 'rms3d').map(({ title, rms }) => ({
    name: title,
    values: named.map(([, figures]) => figures[rms]),
  }));
  const bars = { title, xTitle: 'satellite', yTitle: 'RMS, m', names: named.map(([name]) => name), series };
  return named.length > 0 && figure(title, 'Broadcast less precise, without outliers.', barPlot(bars));
}

type DailyValue = { readonly day: string; readonly system: string; readonly value: number | null };

/** A line for each system, broken where a day is missing. Nothing for a single day. */
function dailyPlot(title: string, unit: string, values: readonly DailyValue[]): Content {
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
  const x = timeAxis(days[0] ?? 0, days.at(-1) ?? 0, DAY_S);
  const y = errorAxis(
    unit,
    values.map(({ value }) => value),
  );
  return figure(title, 'A point for each UTC day.', linePlot({ title, x, y }, series));
}

function verdictSection({ verdicts }: OrbitReport): Content {
  const rows = verdicts.map(({ requirement, value, limit, unit, verdict, reason }) => [
    requirement,
    quantity(value, unit),
    quantity(limit, unit),
    html`<span class="${verdict}">${verdict}</span>`,
    reason,
  ]);
  const heading = ['requirement', 'value', 'limit', 'verdict', 'reason'];
  return rows.length > 0 && html`<h2>GLONASS against GOST R 52865</h2>${table(heading, rows, [0, 3, 4])}`;
}

export function orbitsHtml(report: OrbitReport): string {
  const sisre = report.days.flatMap(({ day, systems }) =>
    Object.entries(systems).map(([system, { sisreRms }]) => ({ day, system, value: sisreRms })),
  );
  const offsets = report.utcOffsets.map(({ day, system, offsetNs }) => ({ day, system, value: offsetNs }));
  return page('Broadcast orbits and clocks', [
    facts([
      ['Period', report.from ? `${report.from} to ${report.to}` : '-'],
      ['Step', `${report.step} s`],
      ['Left out', leftOutText(report)],
    ]),
    list(report.notes),
    verdictSection(report),
    SYSTEMS.map((system) => satellitePlot(report, system)),
    dailyPlot('SISRE by day', 'RMS, m', sisre),
    dailyPlot('Broadcast UTC offsets', 'ns', offsets),
    sectionsOf(report).map(({ title, heading, rows, textColumns }) => [
      html`<h2>${title}</h2>`,
      table(
        heading,
        rows.map((row) => row.map(whole)),
        textColumns,
      ),
    ]),
  ]);
}
