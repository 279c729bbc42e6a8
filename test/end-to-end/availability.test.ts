import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { sismon, sismonJson } from '../support/cli.ts';

const folder = mkdtempSync(join(tmpdir(), 'sismon-availability-'));
afterAll(() => rmSync(folder, { recursive: true }));

function modelFile(text) {
  const path = join(folder, 'model.toml');
  writeFileSync(path, text);
  return path;
}

const example = (name) => sismonJson('availability', `config/models/${name}.toml`);
const GPS = '[[group]]\nsystem = "gps"\navailability = 0.957\n';
const COARSE = '[service]\ngrid = 30\nstep = "2 h"\n';

describe('the example models', { timeout: 120_000 }, () => {
  it("gives Annex B's figures for GPS", () => {
    const { groups, service, reliability } = example('gps');
    expect(groups[0].availability).toBeCloseTo(179 / 180, 12);
    const [{ levels, schedules, lower, upper }] = service.criteria;
    expect(levels.map(({ sets }) => sets)).toEqual([1, 24, 276, 2024]);
    expect(Math.abs((1 - levels[1].mean) / (1 - 0.9992) - 1)).toBeLessThan(0.1);
    expect(Math.abs(schedules[0].mean - 0.9997)).toBeLessThan(1e-4);
    expect(upper - lower).toBeCloseTo(service.leftOut, 12);
    expect(reliability.worstPoint).toBeCloseTo(0.9979, 4);
    expect(reliability.global).toBeCloseTo(0.9997, 4);
  });

  it("keeps GLONASS above GOST's 0.9964", () => {
    const { service, reliability } = example('gost-replacement');
    expect(service.criteria[0].schedules[0].mean).toBeGreaterThan(0.9964);
    expect(reliability.affected).toBe(4 / 24);
  });

  it('judges PDOP and position for BeiDou-3', () => {
    // Nothing here depends on the grid, and a coarse one is a ninth of the work.
    const coarse = readFileSync('config/models/beidou-3.toml', 'utf8').replace(/^grid = 10/m, 'grid = 30');
    const { groups, service } = sismonJson('availability', modelFile(coarse));
    expect(groups.map(({ name }) => name)).toEqual(['BeiDou MEO', 'BeiDou IGSO', 'BeiDou GEO']);
    expect(groups[0].availability).toBeCloseTo(0.993197, 6);
    expect(service.criteria.map(({ dopLimit }) => dopLimit)).toEqual([6, 15 / 4.6, 22 / 4.6]);
    for (const { lower, upper } of service.criteria) expect(upper - lower).toBeCloseTo(service.leftOut, 12);
  });
});

describe('sismon availability', { timeout: 60_000 }, () => {
  it('narrows its bounds with each depth', () => {
    const bounds = [0, 1, 3, 4].map(
      (depth) => sismonJson('availability', modelFile(`${GPS}${COARSE}depth = ${depth}`)).service.criteria[0],
    );
    for (const [index, deeper] of bounds.slice(1).entries()) {
      expect(deeper.lower).toBeGreaterThan(bounds[index].lower);
      expect(deeper.upper).toBeLessThanOrEqual(bounds[index].upper);
    }
    expect(bounds[3].levels[3].mean).toBeCloseTo(bounds[2].levels[3].mean, 9);
  });

  it('derives limits on position that hold 90% of the time with two satellites out', () => {
    const { criteria } = sismonJson('availability', modelFile(`${GPS}${COARSE}sisre = 2`)).service;
    expect(criteria).toHaveLength(3);
    for (const { dopLimit, errorLimitM, levels } of criteria.slice(1)) {
      expect(errorLimitM).toBe(2 * dopLimit);
      expect(levels[2].worst).toBeGreaterThan(0.9);
      expect(levels[2].worst).toBeLessThan(1);
    }
  });

  it('writes a table, a page and CSV, in which names stay text', () => {
    const [html, csv] = [join(folder, 'a.html'), join(folder, 'a.csv')];
    const model = modelFile(`at_least = 21\n${GPS}name = "=<b>"\n${COARSE}`);
    const { stdout } = sismon('availability', model, '--html', html, '--csv', csv);
    expect(stdout).toMatch(/at least 21 work +98\.1[78]/);
    expect(readFileSync(html, 'utf8')).toMatch(/=&lt;b&gt;.*<svg/s);
    expect(readFileSync(csv, 'utf8')).toContain("group,'=<b>,,availability,0.957\n");
    expect(readFileSync(csv, 'utf8')).toContain('service,pdop,2,sets,276\n');
  });

  it.each([
    ['', 'needs a [[group]]'],
    [`${GPS}may_lose = 25`, "line 4: group.mayLose is more than the group's 24"],
    [`${GPS}orbit = "geo"`, "line 4: group.orbit is not one of GPS's"],
    [`${GPS}${GPS}`, 'line 4: group holds G01, which is in an earlier group'],
    [`${GPS}[[group.outage]]\nevery = 4380\nlasts = "1 h"`, 'line 5: group.outage.every must be a time with'],
    [`${GPS}[service]\ndepth = 6`, 'line 5: service.depth gives 190051 sets'],
    [`${GPS}[service]\nhorizontal = 15`, 'line 4: service.sisre is needed'],
    [`${GPS}[[schedule]]\nname = "a"\ndays = [1, 1]`, 'line 6: schedule.days needs a [service]'],
  ])('names the line and the cause of a fault: %#', (text, message) => {
    const { status, stderr } = sismon('availability', modelFile(text));
    expect(stderr).toContain(message);
    expect(status).toBe(2);
  });
});
