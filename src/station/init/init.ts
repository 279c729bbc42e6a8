import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { hostname } from 'node:os';
import { dirname } from 'node:path';
import { InputError } from '../../gnss/input-error.ts';
import type { Written } from '../../render/init/document.ts';
import { paragraph } from '../../render/kit/document.ts';
import { isLoopback } from '../../server/access.ts';
import type { LinkKey, SettingOptions } from '../../settings/options.ts';
import { timeSpan } from '../../settings/quantities.ts';
import { loadSettings, parseFlag, type Settings } from '../../settings/settings.ts';
import { filePath, text } from '../../settings/values.ts';
import { whyBusy } from '../../sources/link/serial/causes.ts';
import { otherProcessOn } from '../../sources/link/serial/other-process.ts';
import { Hearing } from '../doctor/hearing.ts';
import { linkFault, listen } from '../doctor/listen.ts';
import { linkFor, portOrSource } from '../link.ts';
import { entriesOf } from './entries.ts';
import { claimFile, configText, writeConfig } from './file.ts';
import { findReceiver, inputOf, nameOfInput } from './receiver.ts';
import { askSite, distanceNote, hasPosition, measuredIn, positionText, readSite } from './site.ts';
import { askUntilRead, readAs, type User } from './user.ts';

/** Finding the speed, and then a cold start under an open sky. */
const DEFAULT_WAIT_S = 60;

/** 128 bits cannot be guessed. */
const TOKEN_BYTES = 16;

export interface InitOptions extends Pick<SettingOptions, LinkKey | 'station' | 'db' | 'listen'> {
  /** The ports to search, in place of all that the computer has. */
  readonly among?: readonly string[];
  /** A position, `measured` or `none`. */
  readonly site?: string;
  readonly wait?: number | string;
  readonly out?: string;
  readonly force?: boolean;
}

/** Writes a station's configuration. It asks only what neither the options nor the receiver can say. */
export async function initialise(options: InitOptions, user: User): Promise<Written> {
  const { site: typedSite, wait = DEFAULT_WAIT_S, out = 'sismon.toml', force = false, ...flags } = options;
  const given = await loadSettings(flags);
  const { port, source } = portOrSource(given, {});
  const named = source ? { source } : port ? inputOf(port) : null;
  const givenSite = typedSite === undefined ? null : readSite('--site', typedSite);
  const waitS = parseFlag('wait', timeSpan(1, 3_600), wait);
  const db = given.db && filePath(given.db, process.cwd());
  if (db && !existsSync(dirname(db))) throw new InputError(`${db}: its folder does not exist.`);
  const config = parseFlag('out', filePath, out);
  const replaces = await claimFile(config, force, user);

  const input = {
    port: undefined,
    source: undefined,
    ...(named ?? (await findReceiver(user, options.among ?? []))),
  };
  user.tell(paragraph(`Listening to ${nameOfInput(input)} for its position, for up to ${waitS} s…`));
  const hearing = await hear({ ...given, ...input }, waitS);
  const fault = linkFault(hearing);
  const measuredM = measuredIn(hearing);
  const measured = measuredM ? positionText(measuredM) : undefined;
  const missing =
    fault ??
    (measuredM || hearing.site ? null : 'The receiver gave no position. Does the antenna see the sky?');
  if (givenSite?.kind === 'measured' && !measured)
    throw new InputError(
      `--site measured needs a measured position. ${missing ?? 'The stream only states one.'}`,
    );
  if (missing) user.tell(paragraph(missing));

  const station = given.station ?? (await askStation(user));
  const site = givenSite ?? (await askSite(user, hearing));
  const isOpen = given.listen && !isLoopback(given.listen.host);
  const token = isOpen ? randomBytes(TOKEN_BYTES).toString('hex') : undefined;
  const isSecret = Boolean(token || input.source?.includes('@'));
  const sourcePasswordFile = given.sourcePasswordFile && filePath(given.sourcePasswordFile, process.cwd());
  const entries = entriesOf({ ...given, ...input, station, db, token, sourcePasswordFile }, site, measured);
  writeConfig(config, configText(entries), { replaces, isSecret });

  const notes = [
    fault && `The receiver was not heard. ${fault}`,
    site.kind === 'surveyed' && measuredM && distanceNote(site.text, measuredM),
    site.kind === 'measured' &&
      'The site is some metres off, and every accuracy figure will carry that error.',
    site.kind === 'none' &&
      hearing.site?.origin !== 'rtcm' &&
      'Without a survey there is no verdict on predictable accuracy.',
    token && 'The dashboard is open to the network, so readers need the token in the file.',
    isSecret && 'The file holds a secret, so only this user may read it.',
  ];
  return {
    config,
    station,
    input: nameOfInput(input),
    receiver: hearing.receiver,
    site: entries.find(({ key }) => key === 'site')?.value?.toString() ?? null,
    notes: notes.flatMap((note) => note || []),
    next: ['doctor', 'monitor'].map((command) => `sismon ${command} --config ${forShell(config)}`),
  };
}

async function hear(settings: Settings, waitS: number): Promise<Hearing> {
  const { port } = settings;
  const holder = port && (await otherProcessOn(port));
  if (!holder) return listen(await linkFor(settings, {}), settings, { waitS, isEnough: hasPosition });
  const hearing = new Hearing();
  hearing.addLink({ type: 'link', state: 'down', message: whyBusy(port, holder) });
  return hearing;
}

function askStation(user: User): Promise<string> {
  const usual = hostname().split('.')[0] || 'station';
  return askUntilRead(user, `The station's name [${usual}]:`, (answer) =>
    readAs('The name', text, answer || usual),
  );
}

const forShell = (path: string): string =>
  /^[\w./:\\-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;
