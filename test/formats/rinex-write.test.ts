import { describe, expect, it } from 'vitest';
import { inMemory, UNHEARD } from '../../src/formats/content.ts';
import { readNavigation } from '../../src/formats/rinex/navigation/read.ts';
import { readObservations } from '../../src/formats/rinex/observations/read.ts';
import { HeardNavigation } from '../../src/formats/rinex/write/heard.ts';
import { rinexNames } from '../../src/formats/rinex/write/name.ts';
import { navigationHeader } from '../../src/formats/rinex/write/navigation.ts';
import { ObservationWriter } from '../../src/formats/rinex/write/observations.ts';
import { KNOWN_LEAP_SECONDS } from '../../src/gnss/leap-seconds.ts';
import { beidouHealth } from '../../src/navigation/beidou/health.ts';
import { healthReport } from '../../src/navigation/data.ts';
import { galileoSignalHealth, galileoSisaHealth } from '../../src/navigation/galileo/health.ts';
import { glonassHealth } from '../../src/navigation/glonass/health.ts';
import { gpsHealth } from '../../src/navigation/gps/health.ts';
import { START } from '../protocols/fixtures.ts';
import { eventsOver } from '../support/monitor.ts';

const origin = { program: 'sismon 1', agency: 'Ås\nEND OF HEADER', createdAt: 0, comments: [] };
const contentOf = (text) => inMemory('written', Buffer.from(text));

describe('written RINEX', () => {
  const events = eventsOver(2, { systems: ['G', 'E', 'R', 'C'] });

  it.each(
    [
      ['gps-lnav', 'gps', gpsHealth({ health: 28, uraIndex: 0, alert: false })],
      ['gps-lnav', 'gps', gpsHealth({ health: 1, uraIndex: 0, alert: false })],
      ['gps-lnav', 'gps', { status: 'marginal', reason: 'alert flag' }, 'URA index 15'],
      ['galileo-inav', 'galileo-e1b', galileoSignalHealth({ shs: 3, dvs: false })],
      ['galileo-inav', 'galileo-e5b', galileoSignalHealth({ shs: 0, dvs: true })],
      ['galileo-inav', 'galileo-sisa-e5b', galileoSisaHealth(255)],
      ['beidou-d', 'beidou', beidouHealth({ satH1: true, uraIndex: 0 })],
      ['beidou-d', 'beidou', beidouHealth({ satH1: false, uraIndex: 15 })],
      ['glonass-fdma', 'glonass', glonassHealth({ bn: true, ln: false })],
      ['glonass-fdma', 'glonass', glonassHealth({ bn: false, ln: true })],
      ['glonass-fdma', 'glonass', glonassHealth({ bn: false, ln: false, cn: false })],
    ].map(([message, flags, health, reason = health.reason]) => [message, flags, health, reason]),
  )(
    'keeps a flag that rises within a data set, and its time: %s %s %j',
    async (message, flags, health, reason) => {
      const { satellite } = events.find(({ ephemeris }) => ephemeris?.message === message).ephemeris;
      const heard = new HeardNavigation();
      for (const event of events) heard.hear(event);
      const records = heard.records(START + 2, KNOWN_LEAP_SECONDS);
      heard.hear({ type: 'time', time: START + 60 });
      heard.hear(healthReport(satellite, flags, health));
      records.push(...heard.records(START + 61, KNOWN_LEAP_SECONDS));
      const file = await readNavigation(
        contentOf(navigationHeader(heard.models(START), 18, origin) + records.join('')),
        UNHEARD,
      );
      const last = file.records.at(-1);
      expect(last.broadcastAt).toBe(START + 60);
      expect(last.data).toContainEqual(healthReport(satellite, flags, { status: health.status, reason }));
    },
  );

  it('writes a set again when the satellite returns to it, and not when it is repeated', async () => {
    const good = events.find(({ ephemeris }) => ephemeris?.message === 'gps-lnav').ephemeris;
    const bad = { ...good, issue: 200, af0S: good.af0S + 5e-7 };
    const heard = new HeardNavigation();
    for (const event of events) heard.hear(event);
    const records = heard.records(START + 2, KNOWN_LEAP_SECONDS);
    for (const [at, ephemeris] of [bad, bad, good, good].entries()) {
      heard.hear({ type: 'time', time: START + 30 * (at + 1) });
      heard.hear({ type: 'ephemeris', ephemeris });
      records.push(...heard.records(START + 30 * (at + 1) + 1, KNOWN_LEAP_SECONDS));
    }
    const text = navigationHeader(heard.models(START), 18, origin) + records.join('');
    const later = (await readNavigation(contentOf(text), UNHEARD)).records
      .filter(({ broadcastAt }) => broadcastAt > START + 2)
      .map(({ broadcastAt, data }) => [broadcastAt - START, data.at(-1).ephemeris.issue]);
    expect(later).toEqual([
      [30, 200],
      [90, good.issue],
    ]);
  });

  it('takes signals that come late, and a phase too long for its field', async () => {
    const signal = {
      satellite: 'G05',
      code: '1C',
      pseudorangeM: 2e7,
      carrierCycles: 999_999_999,
      dopplerHz: null,
      cn0DbHz: 45,
      slipped: false,
      channel: null,
    };
    const late = { ...signal, satellite: 'G07', code: '5Q' };
    const writer = new ObservationWriter(START);
    const body = [[signal], [{ ...signal, carrierCycles: 1e9 + 5 }, late]].map((measurements, at) =>
      writer.epoch({ time: START + at, measurements }),
    );
    const epochs = [];
    for await (const batch of readObservations(contentOf(writer.header({}, origin) + body.join('')), UNHEARD))
      epochs.push(...batch);
    expect(epochs.map(({ measurements }) => measurements)).toEqual([
      [signal],
      [{ ...signal, carrierCycles: 5, slipped: true }, late],
    ]);
  });

  it('has the long name of the standard', () => {
    const day = { first: 1_410_134_418, last: 1_410_134_418 + 86_370, intervalS: 30 };
    expect(rinexNames('esbc00dnk', day).observations).toBe('ESBC00DNK_S_20242560000_01D_30S_MO.rnx');
    expect(rinexNames('../x', { ...day, last: day.first + 899.8, intervalS: 0.2 }).observations).toBe(
      'XXXX00XXX_S_20242560000_15M_05Z_MO.rnx',
    );
  });
});
