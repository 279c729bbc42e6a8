import type { WebhookFormat } from '../../settings/webhook.ts';
import type { Payload } from './payload.ts';

// A post as each service takes it. Posts are stored in sismon's own form, and put into these when they are sent.

interface Format {
  body(post: Payload, url: URL): unknown;
  /** Where to post, if not to the address as it was given. */
  url?(given: URL): URL;
}

/** In UTF-16 units, after escaping. */
const LONGEST = {
  /** Slack advises no more, and cuts a message at 40,000. */
  slack: 4_000,
  discord: 2_000,
  /** At three bytes a unit, well within Google Chat's 32,000 bytes. */
  googleChat: 4_000,
  /** At three bytes a unit, within the 4,096 bytes over which ntfy makes a message an attachment. */
  ntfy: 1_300,
  /** What a phone shows of a title. */
  ntfyTitle: 80,
};

const DISCORD_SUPPRESS_EMBEDS = 4;
const NTFY_PRIORITY = { usual: 3, high: 4 };
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** From an ASCII character to its full-width twin. */
const FULL_WIDTH = 0xfee0;

const asEntity = (character: string): string => ENTITIES[character] ?? character;
const withBackslash = (character: string): string => character.replace(/[\\*_~`|<>[\]#@:.-]/, '\\$&');
const asTwin = (character: string): string =>
  /[*_~`<>]/.test(character) ? String.fromCharCode(character.charCodeAt(0) + FULL_WIDTH) : character;

/** One line of at most `longest` units, never cut inside a character or its escape. */
function fitted(text: string, longest: number, escaped = (character: string): string => character): string {
  const pieces = [...text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ')].map(escaped);
  const whole = pieces.join('');
  if (whole.length <= longest) return whole;
  let line = '';
  for (const piece of pieces) {
    if (line.length + piece.length >= longest) break;
    line += piece;
  }
  return `${line}…`;
}

/** `text` is stored with entities. */
const lineOf = ({ text }: Payload): string =>
  text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');

/** The line, and after it the link, which is never cut or escaped. */
function linked(post: Payload, longest: number, escaped: (character: string) => string): string {
  const link = post.url ? ` ${post.url}` : '';
  return fitted(lineOf(post), longest - link.length, escaped) + link;
}

const LAST_SEGMENT = /([^/]+)\/?$/;

function withPath(url: URL, pathname: string): URL {
  return Object.assign(new URL(url), { pathname });
}

/** Alertmanager knows an alert by its labels, so what may change while it is open is an annotation. */
function alertOf(post: Payload): object {
  const { id, kind, station, service, satellite, cause, message, time, end, evidence } = post;
  const labels = Object.entries({ alertname: `sismon-${kind}`, id, kind, station, service, satellite });
  // What arrives resolved notifies nobody, so an event that was never open fires until it times out.
  const isResolved = post.state === 'closed' && !post.brief && end;
  return {
    labels: Object.fromEntries(labels.filter(([, value]) => value)),
    annotations: {
      summary: message,
      description: [lineOf(post), ...(evidence ?? [])].join('\n'),
      cause,
      time,
    },
    generatorURL: post.url,
    // An end in the future would keep it firing, and either clock may be ahead.
    ...(isResolved && { endsAt: new Date(Math.min(Date.parse(end) || Infinity, Date.now())).toISOString() }),
  };
}

const FORMATS: Record<Exclude<WebhookFormat, 'json'>, Format> = {
  slack: {
    body: (post) => ({
      text: linked(post, LONGEST.slack, asEntity),
      mrkdwn: false,
      unfurl_links: false,
      unfurl_media: false,
    }),
  },
  discord: {
    body: (post) => ({
      content: linked(post, LONGEST.discord, withBackslash),
      allowed_mentions: { parse: [] },
      flags: DISCORD_SUPPRESS_EMBEDS,
    }),
  },
  // Google Chat refuses unknown fields, and has no escapes.
  'google-chat': { body: (post) => ({ text: linked(post, LONGEST.googleChat, asTwin) }) },
  // ntfy takes JSON at its root, with the topic inside.
  ntfy: {
    url: (given) => withPath(given, given.pathname.replace(LAST_SEGMENT, '')),
    body: (post, { pathname }) => ({
      topic: LAST_SEGMENT.exec(pathname)?.[1],
      title: fitted(
        [post.kind, post.satellite, 'at', post.station ?? 'sismon'].filter(Boolean).join(' '),
        LONGEST.ntfyTitle,
      ),
      message: fitted(lineOf(post), LONGEST.ntfy),
      click: post.url,
      priority: post.state === 'opened' ? NTFY_PRIORITY.high : NTFY_PRIORITY.usual,
      tags: [post.state === 'closed' ? 'white_check_mark' : 'warning'],
    }),
  },
  alertmanager: {
    url: (given) => withPath(given, given.pathname.replace(/(\/api\/v2\/alerts)?\/?$/, '/api/v2/alerts')),
    body: (post) => [alertOf(post)],
  },
};

/** The request for a stored post. */
export function requestOf(format: WebhookFormat, given: URL, stored: string): { url: URL; body: string } {
  if (format === 'json') return { url: given, body: stored };
  const { url, body } = FORMATS[format];
  return { url: url?.(given) ?? given, body: JSON.stringify(body(JSON.parse(stored) as Payload, given)) };
}
