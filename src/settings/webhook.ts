import { oneOf, type Parser, refuse, text } from './values.ts';

export const WEBHOOK_FORMATS = ['json', 'slack', 'discord', 'google-chat', 'ntfy', 'alertmanager'] as const;

export type WebhookFormat = (typeof WEBHOOK_FORMATS)[number];

/** An address, `FORMAT+ADDRESS`, or the two apart. */
export type Webhook = string | { readonly url: string; readonly format?: WebhookFormat };

/** ntfy's own rule for a topic's name. */
const NTFY_TOPIC = /\/[\w-]{1,64}\/?$/;

export const webAddress: Parser<string> = (value) =>
  /^https?:\/\//i.test(text(value)) && URL.canParse(text(value))
    ? text(value)
    : refuse('must be addresses that start with http:// or https://');

/** It goes out in every post, so it may hold no secret. The page finds its files only under a final slash. */
export const pageAddress: Parser<string> = (value) => {
  if (!/^https?:\/\//i.test(text(value)) || !URL.canParse(text(value)))
    refuse('must be an address such as https://gnss.example.org/');
  const { origin, pathname, username, password, search } = new URL(text(value));
  if (username || password || search) refuse('is sent in every post, so it must hold no password or token');
  return origin + pathname.replace(/\/?$/, '/');
};

function formatOf(value: unknown): WebhookFormat {
  const typed = typeof value === 'string' ? value.trim().replace(/^google[ _]?chat$/i, 'google-chat') : value;
  try {
    return oneOf(WEBHOOK_FORMATS)(typed);
  } catch {
    return refuse(`has an unknown format. Choose from ${WEBHOOK_FORMATS.join(', ')}`);
  }
}

function partsOf(value: unknown): Record<string, unknown> {
  if (typeof value === 'object' && value !== null)
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key.toLowerCase(), item]));
  const [, format, url] = /^(?:([\w-]+)\+)?(.*)$/s.exec(text(value)) ?? [];
  return { url, format };
}

export function targetOf(value: unknown): { url: string; format: WebhookFormat } {
  const { url, format = 'json', ...others } = partsOf(value);
  if (url === undefined || Object.keys(others).length > 0)
    refuse('must be addresses, or tables such as { url = "https://…", format = "slack" }');
  const target = { url: webAddress(url), format: formatOf(format) };
  if (target.format === 'ntfy' && !NTFY_TOPIC.test(new URL(target.url).pathname))
    refuse('has an ntfy address that does not end with its topic, as in https://ntfy.example/TOPIC');
  return target;
}

export const webhook: Parser<Webhook> = (value) => {
  const target = targetOf(value);
  return target.format === 'json' ? target.url : target;
};
