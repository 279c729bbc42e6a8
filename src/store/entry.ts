import { KNOWN_LEAP_SECONDS, type LeapSeconds, toUtc } from '../gnss/leap-seconds.ts';
import type { AssessedEpoch, Assessment, Notice } from '../monitor/epoch.ts';
import { samplesOf } from '../monitor/samples.ts';
import { type ReadingRow, readingOf } from './readings.ts';
import { rowOf, type SampleRow } from './sample-row.ts';

/** All that is stored of an epoch, in a small part of its memory. */
export interface EpochRows extends Pick<AssessedEpoch, 'second' | 'durationS' | 'site'> {
  readonly type: 'rows';
  /** Null for those that sismon was built with. */
  readonly leapSeconds: LeapSeconds | null;
  readonly rows: readonly SampleRow[];
  readonly reading?: ReadingRow | null;
}

/** Something to be stored. */
export type Entry = EpochRows | Notice;

export function entryFor(item: Assessment | Entry): Entry {
  if (item.type !== 'epoch') return item;
  const { second, durationS, site, leapSeconds } = item;
  return {
    type: 'rows',
    second,
    durationS,
    site,
    reading: readingOf(item),
    leapSeconds: leapSeconds === KNOWN_LEAP_SECONDS ? null : leapSeconds,
    rows: samplesOf(item).map((sample) => rowOf(sample, toUtc(sample.second, leapSeconds), sample.durationS)),
  };
}
