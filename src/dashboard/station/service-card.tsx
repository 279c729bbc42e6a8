import type { VNode } from 'preact';
import type { Counters, SecondClass, SecondCounts } from '../../figures/seconds.ts';
import type { StripAnswer } from '../../server/api.ts';
import type { LiveService } from '../../server/messages.ts';
import type { ServiceName } from '../../standards/services.ts';
import { Badge, type Tone } from '../common/badge.tsx';
import { CLASS_TITLES, duration, metres, NOTHING, percent, serviceTitle } from '../common/format.ts';
import { Strip } from '../common/strip.tsx';
import type { Station } from './state.ts';

const TONES: Record<SecondClass, Tone> = {
  good: 'good',
  missed: 'unknown',
  noCoverage: 'bad',
  unavailable: 'bad',
  unreliable: 'bad',
};

type Limits = NonNullable<Station['limits'][ServiceName]>;

/** Each ratio's limits, and the days that each is for. */
const ROWS = {
  coverage: [['coverage', 1]],
  availability: [
    ['availability', 1],
    ['availability30Days', 30],
    ['availability60Days', 60],
  ],
  reliability: [
    ['reliability', 1],
    ['reliability365Days', 365],
  ],
} as const;

function Ratio({ value, limit }: { value: number | null | undefined; limit: number | undefined }): VNode {
  const under = value != null && limit !== undefined && value < limit;
  return (
    <td title={under ? 'Under the limit so far' : undefined}>
      {under ? <Badge tone="warn">{percent(value)}</Badge> : percent(value)}
    </td>
  );
}

/** How much of the 30 days a counter rests on. Rounded down, so that it never claims them all too soon. */
function observed({ noCoverage, unavailable, unreliable, good }: SecondCounts): string {
  const seconds = noCoverage + unavailable + unreliable + good;
  return seconds < 86_400 ? duration(seconds) : `${Math.floor(seconds / 8_640) / 10} d`;
}

interface Props {
  readonly name: ServiceName;
  readonly live: LiveService | undefined;
  /** The last stored day and the 30 that end with it, for when nothing is live. */
  readonly stored: Record<'day' | 'month', Counters | undefined>;
  readonly limits: Limits | undefined;
  readonly strip: StripAnswer | null;
  /** Errors are then the site's, and say nothing of the service. */
  readonly isSiteWrong: boolean;
  readonly chosen: boolean;
  readonly onChoose: () => void;
}

export function Standing({
  live,
  isSiteWrong,
}: {
  live: Pick<LiveService, 'class' | 'local'> | undefined;
  isSiteWrong: boolean;
}): VNode {
  if (!live) return <Badge tone="unknown">not live</Badge>;
  if (isSiteWrong && (live.class === 'good' || live.class === 'unreliable'))
    return <Badge tone="unknown">wrong site</Badge>;
  return (
    <Badge tone={live.local ? 'unknown' : TONES[live.class]}>
      {`${CLASS_TITLES[live.class]}${live.local ? ', local' : ''}`}
    </Badge>
  );
}

export function ServiceCard({
  name,
  live,
  stored,
  limits,
  strip,
  isSiteWrong,
  chosen,
  onChoose,
}: Props): VNode {
  const { day, month } = live ? { day: live.today.excludingLocal, month: live.last30Days } : stored;
  return (
    <section class={chosen ? 'panel service chosen' : 'panel service'} aria-label={serviceTitle(name)}>
      <div class="panel-head">
        <button type="button" aria-pressed={chosen} onClick={onChoose}>
          {serviceTitle(name)}
        </button>
        <span class="live">
          {live?.bestFour && (
            <span class="muted" title="Horizontal error">
              {metres(live.bestFour.horizontal)}{' '}
            </span>
          )}
          <Standing live={live} isSiteWrong={isSiteWrong} />
        </span>
      </div>
      <table class={live ? 'live' : ''}>
        <thead>
          <tr>
            <td />
            <th>{live ? 'Today' : 'Stored day'}</th>
            <th>30 days{month && <div class="limit">has {observed(month.seconds)}</div>}</th>
            <th>Limit</th>
          </tr>
        </thead>
        <tbody>
          {(['coverage', 'availability', 'reliability'] as const).map((ratio) => {
            const set = ROWS[ratio].flatMap(([key, days]) => {
              const limit = limits?.[key];
              return limit == null ? [] : { limit, days };
            });
            const held = isSiteWrong && ratio === 'reliability' ? [] : set;
            const ofDay = held.find(({ days }) => days === 1)?.limit;
            return (
              <tr key={ratio}>
                <th scope="row">{ratio}</th>
                <Ratio value={day?.[ratio]} limit={ofDay} />
                <Ratio value={month?.[ratio]} limit={held.at(-1)?.limit} />
                <td class="limit">
                  {set.length === 0 && NOTHING}
                  {set.map(({ limit, days }) => (
                    <div key={days}>
                      {percent(limit)} / {days} d
                    </div>
                  ))}
                </td>
              </tr>
            );
          })}
        </tbody>
      </table>
      <Strip cells={strip?.services[name] ?? []} stepS={strip?.step ?? 1} />
    </section>
  );
}
