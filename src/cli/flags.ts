import type { Command } from 'commander';

/** Flags as they were typed. */
export type Flags = Record<string, string | undefined> & { json?: boolean };

/** Flags on their way to a function's options. Numbers and lists are still text, which its checks accept. */
export type FlagsOf<Options> = Options & { readonly json?: boolean };

// Flags that several commands take.

export const CONFIG = ['--config <file>', 'TOML configuration; flags override it'] as const;
export const SITE = [
  '--site <position>',
  'the antenna: lat,lon,height above the ellipsoid, or X,Y,Z',
] as const;
export const IONO = [
  '--iono <model>',
  "klobuchar: the GPS model for every system; own: each system's (default)",
] as const;
export const ASSESS_L5 = [
  '--assess-l5',
  'assess gps-l1l5 although L5 is flagged as pre-operational',
] as const;
export const SERVICES = [
  '--services <list>',
  'the services to assess, as in gps-l1,galileo-e1e5a; or gps, or all',
] as const;
export const DATE = [
  '--date <yyyy-mm-dd>',
  'roughly when the data was received, for input that does not say',
] as const;
/** For a flag that may be given more than once. */
export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export const NOTICES = [
  '--notices <path>',
  "a file or folder of operators' notices: NANUs, NAGUs, the GPS outage file; may be repeated",
  collect,
] as const;
export const HTML = ['--html <file>', 'also write the report as one self-contained page with plots'] as const;
export const FULL = ['--full', 'print every figure, verdict and event, and not only the conclusion'] as const;
export const CSV = ['--csv <file>', 'also write the daily figures and verdicts as CSV'] as const;
export const DAY = ['--day <yyyy-mm-dd>', 'one UTC day'] as const;
export const FROM = ['--from <time>', 'the first day, or an instant in ISO 8601'] as const;
export const TO = ['--to <time>', 'the last day, or an instant'] as const;

export const ARCHIVE = ['--archive <folder>', 'the raw archive (default: DB-raw)'] as const;

export const withPeriod = (command: Command): Command =>
  command
    .option(DAY[0], 'one UTC day, or yesterday')
    .option('--month <yyyy-mm>', 'one month, or last')
    .option('--quarter <yyyy-Qn>', 'one quarter, such as 2024-Q3, or last')
    .option(...FROM)
    .option(...TO);

export const SOURCE_PASSWORD_FILE = [
  '--source-password-file <file>',
  "the caster's password; it may also be in SISMON_SOURCE_PASSWORD",
] as const;

export const withLink = (command: Command): Command =>
  command
    .option('--port <path>', "the receiver's serial port")
    .option('--baud <speed>', "the port's speed (default: found by listening)")
    .option('--passive', 'never write to the receiver')
    .option(
      '--source <url>',
      'in place of a port: tcp://host:port, or ntrip[s]://user:password@host:port/mount',
    )
    .option(...SOURCE_PASSWORD_FILE);

export const withStation = (command: Command): Command =>
  command
    .option(...CONFIG)
    .option(...SITE)
    .option('--station <name>', "the station's name")
    .option('--operator <name>', 'who runs it, for reports')
    .option('--receiver <model>', 'for reports (default: as the input names it)')
    .option('--antenna <model>', 'for reports (default: as the input names it)')
    .option(...SERVICES)
    .option(...ASSESS_L5)
    .option(...IONO)
    .option(
      '--reference-clock',
      'the receiver runs from a clock that keeps UTC, so time transfer can be judged',
    )
    .option('--clock-delay-ns <ns>', 'the calibrated delay of antenna, cable and receiver')
    .option('--range-alert <metres>', "a larger range error is an event (default: each system's own limit)")
    .option('--nequick <folder>', "NeQuick-G's tables, to use it for Galileo in place of NTCM-G")
    .option(
      '--lunisolar <model>',
      'the Sun and Moon in GLONASS orbits: constant (default), linear or computed',
    );

export const withAccess = (command: Command): Command =>
  command
    .option('--listen <host:port>', 'where to serve (default: 127.0.0.1:8750)')
    .option('--token <secret>', 'require this token; better given in the configuration or as SISMON_TOKEN')
    .option('--public', 'beyond loopback, let anyone read')
    .option('--hosts <list>', 'further names by which this server is reached')
    .option('--origins <list>', 'other sites whose pages may read from it');

export const withServer = (command: Command): Command =>
  withAccess(command)
    .option(
      '--webhooks <url...>',
      'post each event here; slack+, discord+, google-chat+, ntfy+ or alertmanager+ before a URL picks its format',
    )
    .option('--page-url <url>', "the dashboard's address, for the links in those posts")
    .option('--json', 'print each WebSocket message, one a line');

export const withTrajectory = (command: Command): Command =>
  command
    .option('--trajectory <file>', 'the antenna moves: a CSV of time and position, an NMEA log or a capture')
    .option('--trajectory-start <time>', 'when it is flown, in ISO 8601 UTC; or run, for the first epoch');

export const withScenario = (command: Command): Command =>
  withTrajectory(command)
    .option(...SITE)
    .option('--start <time>', 'the first epoch, in ISO 8601 UTC; or now')
    .option('--rate <hz>', 'epochs a second: 1 (default), 2, 4, 5, 10 or 20')
    .option('--duration <seconds>', 'how long; also as "5 min" or 1h30m')
    .option('--seed <number>', 'the same seed gives the same bytes (default: 1)')
    .option('--constellations <list>', 'of gps, galileo, glonass and beidou (default: all)')
    .option(
      '--format <protocol>',
      "ubx (default), rtcm3 or nmea; ssr or igs-ssr for the same sky's corrections",
    )
    .option('--frequencies <number>', 'how many it tracks of each satellite: 1, 2 (default) or 3')
    .option('--cold-start', 'begin without ephemerides or almanacs');

/** How a station or a hub reaches its broker. */
export const withNats = (command: Command): Command =>
  command
    .option('--nats <url>', 'the NATS broker: nats:// or tls://, then [user:password@ or token@]host[:port]')
    .option('--nats-group <name>', 'a group of stations, which can have a hub of its own')
    .option('--nats-creds <file>', 'a NATS credentials file')
    .option('--nats-nkey <file>', 'a file with an nkey seed')
    .option('--nats-ca <file>', "the authority that signed the broker's certificate")
    .option('--nats-cert <file>', 'a client certificate')
    .option('--nats-key <file>', "that certificate's key");
