import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { KNOWN_LEAP_SECONDS as LEAPS } from '../../src/gnss/leap-seconds.ts';
import { ReceiverDecoder } from '../../src/protocols/decoder.ts';
import { identityOf } from '../../src/protocols/identity.ts';
import { readDescriptors } from '../../src/protocols/rtcm3/descriptors.ts';
import { inputNames } from '../../src/station/inputs.ts';
import { openScratch } from '../../src/store/database.ts';
import { ProvenanceWriter, provenanceIn } from '../../src/store/provenance.ts';
import { Queries } from '../../src/store/queries.ts';
import { describeWith, shared } from '../support/needs.ts';

it.each([
  ['ntrip://me:s3cret@caster.example:2101/MOUNT', 'ntrip://caster.example:2101/MOUNT'],
  ['NTRIPS://me@corp:s3/c@r#e?t@caster.example/MOUNT', 'NTRIPS://caster.example/MOUNT'],
  ['tcp://roof:5000?token=s3cret', 'tcp://roof:5000'],
  ['/home/me/s3cret/day.ubx', 'day.ubx'],
])('names %s without its secret', (source, name) => expect(inputNames([source])).toEqual([name]));

it('leaves out what nobody filled in', () =>
  expect(
    identityOf({ operator: '-Unknown-', antenna: 'ADVNULLANTENNA  NONE', receiver: ' SEPT  POLARX5\0' }),
  ).toEqual({ type: 'identity', receiver: 'SEPT POLARX5' }));

it('refuses an RTCM descriptor that runs past its message', () =>
  expect(readDescriptors(Uint8Array.of(0x3e, 0xf0, 0, 9, 65, 66), 1)).toBe('corrupt'));

it('lists the equipment of the period asked for, and lets the settings outrank the input', () => {
  const queries = new Queries(openScratch().database);
  const writer = new ProvenanceWriter({ operator: 'Survey' });
  const noon = (day) => (16_000 + day) * 86_400 + 43_200;
  for (const [day, antenna] of ['OLD', 'OLD', 'NEW'].entries()) {
    writer.hear(identityOf({ antenna, operator: 'Factory' }));
    writer.save(queries, noon(day), LEAPS);
  }
  const of = (first, last) => provenanceIn(queries, { start: noon(first), end: noon(last) + 1 }, LEAPS);
  expect(of(0, 2)).toMatchObject({ antenna: ['OLD', 'NEW'], operator: ['Survey'], receiver: [] });
  expect([of(1, 1).antenna, of(2, 2).antenna, of(3, 4).antenna]).toEqual([['OLD'], ['NEW'], []]);
});

describeWith(['shared'], 'real captures', () => {
  it.each([
    [
      'stromlo-2018-07-12.rtcm3',
      { antenna: 'LEIAR25.R3 NONE', antennaSerial: '09330026', receiver: 'TRIMBLE NETR9' },
    ],
    ['belgium-12s.sbf', { receiver: 'mosaic-H', firmware: '4.12.1', receiverSerial: '3679709' }],
  ])('%s names its equipment', (name, equipment) => {
    const decoder = new ReceiverDecoder({});
    const events = [
      ...decoder.push(readFileSync(shared(`data/captures/${name}`)).subarray(0, 300_000)),
      ...decoder.end(),
    ];
    expect(events).toContainEqual(expect.objectContaining({ type: 'identity', ...equipment }));
  });
});
