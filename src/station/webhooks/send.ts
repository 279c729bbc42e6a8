import { request as http } from 'node:http';
import { request as https } from 'node:https';

export interface Failure {
  /** Never holds any part of the URL. */
  readonly reason: string;
  /** The same request is likely to get the same answer. */
  readonly isRefusal: boolean;
}

const PASSING_STATUSES = [408, 425, 429];

function failureOf(status: number): Failure | null {
  if (status >= 200 && status < 300) return null;
  const hint = status >= 300 && status < 400 ? ', a redirect, which is not followed' : '';
  return { reason: `HTTP ${status}${hint}`, isRefusal: status < 500 && !PASSING_STATUSES.includes(status) };
}

/** Posts once, and never rejects. Only the status of the answer is read. */
export function send(
  url: URL,
  body: string,
  timeoutMs: number,
  signal: AbortSignal,
): Promise<Failure | null> {
  return new Promise<Failure | null>((resolve, reject) => {
    const headers = { 'Content-Type': 'application/json', 'User-Agent': 'sismon' };
    const request = (url.protocol === 'https:' ? https : http)(url, {
      method: 'POST',
      headers,
      signal,
      agent: false,
    });
    const finish = (failure: Failure | null): void => {
      resolve(failure);
      request.destroy();
    };
    const timer = setTimeout(finish, timeoutMs, { reason: 'no answer in time', isRefusal: false });
    request.on('response', ({ statusCode = 0 }) => finish(failureOf(statusCode))).on('error', reject);
    request.on('close', () => {
      clearTimeout(timer);
      resolve({ reason: 'the connection closed', isRefusal: false });
    });
    request.end(body);
  }).catch(({ code, name }: NodeJS.ErrnoException) => ({ reason: code ?? name, isRefusal: false }));
}
