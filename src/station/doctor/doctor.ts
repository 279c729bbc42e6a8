import { existsSync } from 'node:fs';
import { InputError } from '../../gnss/input-error.ts';
import type { Diagnosis } from '../../render/doctor/document.ts';
import { DEFAULT_LISTEN, stationOf } from '../../settings/defaults.ts';
import { limitWarnings } from '../../settings/limit-warnings.ts';
import type { SettingOptions } from '../../settings/options.ts';
import { timeSpan } from '../../settings/quantities.ts';
import { loadSettings, parseFlag } from '../../settings/settings.ts';
import { linkFor, portOrSource } from '../link.ts';
import { checkSources } from '../navigation.ts';
import { readNotices } from '../notices.ts';
import { prepareUplink } from '../uplink.ts';
import { correctionFindings } from './corrections.ts';
import { diskFindings } from './disk.ts';
import { causeAndRemedy, type Finding, ok, unchecked, warning } from './finding.ts';
import { receiverFindings } from './receiver.ts';
import { askMonitor } from './running.ts';
import { tryAddress } from './server.ts';

/** Finding the speed and setting the receiver up, and then the 90 s after which an ephemeris is missed. */
const DEFAULT_WAIT_S = 120;

const ORDER: readonly Finding['check'][] = [
  'configuration',
  'link',
  'output',
  'antenna',
  'ephemerides',
  'site',
  'disk',
  'server',
];

const UNTRIED = unchecked(
  'output',
  'Beside a receiver, the corrections are not tried.',
  'Start the monitor, and run doctor again: it then gives their advice.',
);

export interface DoctorOptions extends SettingOptions {
  /** The longest time to listen, in seconds. */
  readonly wait?: number | string;
  readonly onListening?: (waitS: number, to?: 'corrections') => void;
}

/** Checks all that `monitor` needs with these options. What it would refuse outright is refused here too. */
export async function diagnose(options: DoctorOptions): Promise<Diagnosis> {
  const waitS = parseFlag('wait', timeSpan(1, 3_600), options.wait ?? DEFAULT_WAIT_S);
  const loaded = await loadSettings(options);
  const token = loaded.token ?? (process.env.SISMON_TOKEN || undefined);
  const settings = { ...loaded, ...portOrSource(loaded, options), token };
  const hasReceiver = !!(settings.port || settings.source);
  if (!hasReceiver && !settings.corrections?.length) {
    const example = existsSync('sismon.toml') ? '--config sismon.toml' : '--config';
    throw new InputError(
      options.config
        ? `${options.config} names no receiver: set port or source.`
        : `Name the receiver with ${example}, --port or --source. "sismon init" finds it.`,
    );
  }
  checkSources('navigation', settings.navigation ?? []);
  checkSources('correction', settings.corrections ?? []);
  const [link] = await Promise.all([
    hasReceiver ? linkFor(settings, {}) : null,
    stationOf(settings),
    prepareUplink(settings),
  ]);

  const noticeFaults = (await readNotices(settings.notices, false))?.notes ?? [];
  const address = settings.listen ?? DEFAULT_LISTEN;
  const { finding: server, isInUse } = await tryAddress(address, settings);
  // A running station holds its port, and a caster may drop it for a second login.
  const running = isInUse ? await askMonitor(address, settings) : null;
  function hearCorrections(): Promise<Finding[]> {
    options.onListening?.(waitS, 'corrections');
    return correctionFindings(settings, waitS);
  }
  const findings = [
    ok('configuration', options.config ? `${options.config} is valid.` : 'The flags are valid.'),
    ...[...limitWarnings(settings.limits, settings.services), ...noticeFaults].map((message) =>
      warning('configuration', ...causeAndRemedy(message)),
    ),
    ...(running ?? [
      server,
      ...(await (link ? receiverFindings(link, settings, waitS, options.onListening) : hearCorrections())),
    ]),
    ...(link && !running && settings.corrections?.length ? [UNTRIED] : []),
    ...(await diskFindings(settings, running !== null)),
  ].sort((a, b) => ORDER.indexOf(a.check) - ORDER.indexOf(b.check));
  return { ok: findings.every(({ status }) => status !== 'problem'), findings };
}
