import type { Answer } from './answer.ts';

const STYLE = `body{font:1rem/1.5 system-ui,sans-serif;max-width:22rem;margin:18vh auto 0;padding:1rem}
input,button{box-sizing:border-box;width:100%;margin-top:.4rem;padding:.5rem;font:inherit}`;

/** A form without an action keeps the address's fragment, so a link to an event still leads there. */
export const tokenForm = (isWrong: boolean): Answer => ({
  status: 401,
  type: 'text/html',
  body: `<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1"><meta name="color-scheme" content="light dark">
<title>sismon</title><link rel="icon" href="data:,"><style>${STYLE}</style>
<h1>sismon</h1>
<p${isWrong ? ' role="alert"><b>That token is wrong.</b> ' : '>'}This page needs the <code>token</code> from the monitor's configuration.</p>
<form><label>Token <input name="token" type="password" autocomplete="current-password" required autofocus></label>
<button>Open the dashboard</button></form></html>`,
  headers: {
    'WWW-Authenticate': 'Bearer',
    'Content-Security-Policy':
      "default-src 'none'; img-src data:; style-src 'unsafe-inline'; form-action 'self'",
  },
});
