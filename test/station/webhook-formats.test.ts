import { expect, it } from 'vitest';
import { KNOWN_LEAP_SECONDS } from '../../src/gnss/leap-seconds.ts';
import { loadSettings } from '../../src/settings/settings.ts';
import { requestOf } from '../../src/station/webhooks/formats.ts';
import { payloadOf } from '../../src/station/webhooks/payload.ts';
import { START } from '../protocols/fixtures.ts';

const EVENT = {
  kind: 'range-error',
  service: 'gps-l1',
  satellite: 'G05',
  cause: 'satellite',
  message: 'Off.',
  start: START,
  end: null,
};
const MARKUP = '<!channel> <users/all> @everyone *a* _b_ `c` [d](e) &lt;';

function request(
  format,
  { url = 'https://example.org/hook', state = 'opened', station = MARKUP, brief, ...event } = {},
) {
  const stored = payloadOf({ ...EVENT, ...event }, state, station, KNOWN_LEAP_SECONDS, brief);
  const made = requestOf(format, new URL(url), stored);
  return { url: made.url.href, body: JSON.parse(made.body) };
}

it("keeps a user's text from becoming a mention or markup", () => {
  expect(request('slack').body).toMatchObject({
    text: expect.stringContaining(
      '&lt;!channel&gt; &lt;users/all&gt; @everyone *a* _b_ `c` [d](e) &amp;lt;: Off.',
    ),
    mrkdwn: false,
  });
  expect(request('discord').body).toMatchObject({
    content: expect.stringContaining('\\<users/all\\> \\@everyone \\*a\\* \\_b\\_ \\`c\\` \\[d\\](e) &lt;'),
    allowed_mentions: { parse: [] },
  });
  expect(request('google-chat').body).toEqual({ text: expect.stringMatching(/^[^<>*_`]+Off[^<>*_`]+$/) });
  expect(request('ntfy').body.message).toContain(MARKUP);
});

it.each(['&', '*', '衛', '🛰'])('cuts a long text of %s to each limit, between characters', (character) => {
  const long = { message: character.repeat(50_000) };
  const [slack, discord, chat, ntfy] = ['slack', 'discord', 'google-chat', 'ntfy'].map(
    (format) => request(format, long).body,
  );
  expect(slack.text.length).toBeLessThanOrEqual(4_000);
  expect(discord.content.length).toBeLessThanOrEqual(2_000);
  expect(Buffer.byteLength(JSON.stringify(chat))).toBeLessThan(32_000);
  expect(Buffer.byteLength(ntfy.message)).toBeLessThan(4_096);
  for (const text of [slack.text, discord.content, chat.text, ntfy.message])
    expect(text).toMatch(/(&amp;|[&*＊衛🛰])…$/u);
});

it("posts to ntfy's root, with the topic inside", () => {
  expect(
    request('ntfy', { url: 'https://me:pw@example.org/ntfy/roof?auth=x', station: 'Tromsø' }),
  ).toMatchObject({
    url: 'https://me:pw@example.org/ntfy/?auth=x',
    body: { topic: 'roof', title: 'range-error G05 at Tromsø', priority: 4 },
  });
});

it('resolves an alert by its labels, never in the future, and lets a brief event fire', () => {
  const alert = (options) => request('alertmanager', options).body[0];
  const closed = alert({ state: 'closed', end: START + 9e8, cause: 'local' });
  expect(closed.labels).toEqual(alert().labels);
  expect(Date.parse(closed.endsAt)).toBeLessThanOrEqual(Date.now());
  for (const firing of [
    {},
    { state: 'instant', end: START },
    { state: 'closed', end: START + 1, brief: true },
  ])
    expect(alert(firing)).not.toHaveProperty('endsAt');
  for (const path of ['', '/', '/api/v2/alerts'])
    expect(request('alertmanager', { url: `http://example.org${path}` }).url).toBe(
      'http://example.org/api/v2/alerts',
    );
});

it('takes a format from a table or a prefix, and refuses a slip without quoting the address', async () => {
  const url = 'https://example.org/a+SECRET';
  expect(
    (await loadSettings({ webhooks: [url, `Slack+${url}`, { url, format: 'Google Chat' }] })).webhooks,
  ).toEqual([url, { url, format: 'slack' }, { url, format: 'google-chat' }]);
  for (const [webhooks, cause] of [
    [`teams+${url}`, /unknown format/],
    [{ url, fromat: 'slack' }, /tables such as/],
    ['ntfy+https://example.org', /topic/],
  ]) {
    const { message } = await loadSettings({ webhooks }).catch((error) => error);
    expect(message).toMatch(cause);
    expect(message).not.toContain('SECRET');
  }
});

it("links to the event's page in every format, however long the text", async () => {
  const { pageUrl } = await loadSettings({ pageUrl: 'https://gnss.example.org/roof' });
  const event = { ...EVENT, message: '*'.repeat(9_000) };
  const stored = payloadOf(event, 'opened', 'roof', KNOWN_LEAP_SECONDS, false, pageUrl);
  const link = `https://gnss.example.org/roof/#/event/${JSON.parse(stored).time}/range-error/gps-l1/G05"`;
  for (const format of ['json', 'slack', 'discord', 'google-chat', 'ntfy', 'alertmanager'])
    expect(requestOf(format, new URL('https://example.org/hook'), stored).body).toContain(link);
  await expect(loadSettings({ pageUrl: 'https://gnss.example.org/?token=abc' })).rejects.toThrow(
    /no password or token/,
  );
});
