import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { inMemory, UNHEARD } from '../../src/formats/content.ts';
import { readNavigation } from '../../src/formats/rinex/navigation/read.ts';
import { ephemerisIn } from '../../src/formats/rinex/navigation/record.ts';
import { SATELLITES } from '../../src/gnss/satellite.ts';
import { distance } from '../../src/gnss/vector.ts';
import { readReport, startStation } from '../../src/index.ts';
import { errorsOf } from '../../src/monitor/corrections/errors.ts';
import { messageNumber, rtcm3Payload } from '../../src/protocols/rtcm3/frame.ts';
import { studyOrbits } from '../../src/studies/orbits.ts';
import { framesOf } from '../fuzz/link-mutations.ts';
import { decode, SITE_M, START } from '../protocols/fixtures.ts';
import { mockCaster } from '../support/caster.ts';
import { until } from '../support/cli.ts';
import { secondsIn } from '../support/corrections.ts';
import { describeWith, shared } from '../support/needs.ts';
import { replayed } from '../support/replay.ts';
import { convbin } from '../support/rtklib.ts';
import { scratch } from '../support/scratch.ts';

const [HAS, IGS] = ['has-idd-2023-229', 'igs-ssr-4076'].map((name) =>
  shared(`data/corrections/${name}.rtcm3`),
);

function expectFigures(systems) {
  const expected = JSON.parse(readFileSync(shared('expected/corrections.json'), 'utf8'))[
    'has-idd-2023-229.rtcm3'
  ];
  // The file ends before the data set that its last Galileo epoch names.
  expected.E.samples--;
  expect(systems).toMatchObject(expected);
}

describeWith(['shared'], 'real correction streams', () => {
  it('give the independent figures in `orbits`', async () => {
    const { systems, notes } = await studyOrbits([HAS], {});
    expectFigures(systems);
    expect(notes.join()).toMatch(/690 of 10189 samples \(G11, G21\) correct a data set that had expired/);
  });

  it('take their ephemerides from a second recording, and tell of damage and disorder', async () => {
    const frames = framesOf(readFileSync(HAS).subarray(0, 200_000)).map(({ bytes }) => bytes);
    function file(some) {
      const path = join(scratch(), 'part');
      writeFileSync(path, Buffer.concat(some));
      return path;
    }
    const isSet = (bytes) => [1019, 1046].includes(messageNumber(rtcm3Payload(bytes)));
    const apart = [frames.filter(isSet), frames.filter((bytes) => !isSet(bytes))].map(file);
    expect((await studyOrbits(apart, {})).systems).toEqual((await studyOrbits([file(frames)], {})).systems);
    const warnings = [];
    const twice = file([...frames, Buffer.alloc(5_000), ...frames]);
    const { notes } = await studyOrbits([twice], {}, { onWarning: (text) => warnings.push(text) });
    expect(notes.join()).toMatch(/go back in time/);
    expect(warnings.join()).toMatch(/5000 bytes in no valid frame/);
  });

  it('give the same to a monitor without a receiver, and to a replay of its archive', async () => {
    const caster = await mockCaster((socket, text) => {
      if (text.startsWith('GET'))
        socket.write(Buffer.concat([Buffer.from('ICY 200 OK\r\n\r\n'), readFileSync(HAS)]));
    });
    const [db, logged] = [join(scratch(), 'live.db'), []];
    const say = (message) => logged.push(message);
    const log = { info: say, warn: say, error: say };
    const station = await startStation({
      db,
      listen: 0,
      log,
      corrections: `ntrip://me:hunter2@${caster.name}/M`,
    });
    onTestFinished(() => station.stop());
    await until(() => station.snapshot().corrections?.G.time === '2023-08-17T02:59:44Z');
    const get = (path) => fetch(`http://${station.address}${path}`);
    expect((await get('/healthz')).status).toBe(200);
    expect(await (await get('/metrics')).text()).toMatch(
      /^sismon_satellite_sisre_meters\{system="G",satellite="G05"\} 0\.\d+$/m,
    );
    await station.stop();

    const { signalInSpace, events } = await readReport({ db });
    expectFigures(signalInSpace.systems);
    expect(signalInSpace.reference).toBe('antenna');
    expect(events).toEqual([]);
    expect(logged.join()).not.toMatch(/hunter2/);
    expect((await replayed(`${db}-raw`)).signalInSpace).toEqual(signalInSpace);
  });

  it('in IGS SSR are decoded, or counted by subtype', () => {
    const lines = decode(readFileSync(IGS)).events.map(
      ({ type, kind, satellites }) => `${type} ${kind} ${satellites?.length ?? '-'}`,
    );
    const biases = ['ssr rtcm3-4076-65 23', 'ssr rtcm3-4076-25 31', 'ssr rtcm3-4076-45 21'];
    expect(lines).toEqual([
      ...['ssr rtcm3-4076-23 28', 'ssr rtcm3-4076-43 15', 'ssr rtcm3-4076-63 22', 'ssr rtcm3-4076-103 28'],
      'skipped rtcm3-4076-201 -',
      ...biases,
      ...biases,
    ]);
  });

  it("put BeiDou's clocks up to 40 m off, of which group delays and two datums leave under 2 m", async () => {
    // The stream has no date. Its C20 fits the group delay of 2024, which is 8 ns from that of 2023.
    const text = gunzipSync(
      readFileSync(shared('data/stations/tlse-2024-001-1hz/BRDC00IGS_R_20240010000_01D_MN.rnx.gz')),
    ).toString();
    const [header, body] = text.split(/(?<=END OF HEADER *\n)/);
    const noon = body.match(/^C\d\d 2024 01 01 12.*\n(?: .*\n)+/gm).join('');
    const { records } = await readNavigation(inMemory('noon', Buffer.from(header + noon)), UNHEARD);
    const sets = new Map(
      records.flatMap((record) => ephemerisIn(record) ?? []).map((set) => [set.satellite, set]),
    );
    const { satellites } = decode(readFileSync(IGS)).events.find(({ system }) => system === 'C');
    const matched = satellites.map(({ satellite, orbit, clock }) => ({
      ephemeris: sets.get(satellite),
      terms: { ...orbit, clockM: -clock.c0M },
    }));
    const clocksM = errorsOf(matched, 0).map(({ clockM }) => Math.abs(clockM));
    expect(Math.max(...satellites.map(({ clock }) => clock.c0M))).toBeGreaterThan(40);
    expect(clocksM).toHaveLength(28);
    expect(Math.max(...clocksM)).toBeLessThan(2);
  });
});

describeWith(['convbin', 'rnx2rtkp'], "the virtual provider's corrections", () => {
  it.each([
    ['ssr', 'G'],
    ['ssr', 'E'],
    ['ssr', 'R'],
    ['igs-ssr', 'G'],
    ['igs-ssr', 'E'],
    ['igs-ssr', 'R'],
  ])('in %s let RTKLIB undo bad uploads of %s', (format, system) => {
    // RTKLIB refuses an orbit correction of over 10 m.
    const faults = SATELLITES[system].slice(0, 24).map((satellite, index) => {
      const [metres, nanoseconds] = [8 * Math.cos(index), 40 * Math.sin(2 * index)];
      return { kind: 'bad-upload', satellite, at: -600, metres, nanoseconds };
    });
    const world = { systems: [system], faults, start: START + 300, noise: 0, ionosphere: 0 };
    const { obs, nav } = convbin(Buffer.concat(secondsIn('rtcm3', 20, world)), 'rtcm3', '2024-02-04');
    const [ssr, options] = ['stream.rtcm3', 'options.conf'].map((name) => join(scratch(), name));
    writeFileSync(ssr, Buffer.concat(secondsIn(format, 20, world)));
    const errorM = (ephemeris) => {
      writeFileSync(options, `pos1-sateph=${ephemeris}\npos1-tropopt=saas\npos1-ionoopt=off\n`);
      const text = execFileSync('rnx2rtkp', ['-k', options, '-p', '0', '-sys', system, '-e', obs, nav, ssr], {
        encoding: 'utf8',
        stdio: ['ignore', 'pipe', 'ignore'],
      });
      const last = text.trim().split('\n').at(-1);
      return /^\d/.test(last) ? distance(last.split(/\s+/).slice(2, 5).map(Number), SITE_M) : Infinity;
    };
    expect(errorM('brdc')).toBeGreaterThan(5);
    expect(errorM('brdc+ssrapc')).toBeLessThan(1);
  });
});
