import type { Finding } from '../../render/doctor/document.ts';
import { sentencesOf } from '../../render/kit/document.ts';

export type { Finding };

const withStatus =
  (status: Finding['status']) =>
  (check: Finding['check'], message: string, remedy: string | null = null): Finding => ({
    check,
    status,
    message,
    remedy,
  });

export const ok = withStatus('ok');
export const warning = withStatus('warning');
export const problem = withStatus('problem');
export const unchecked = withStatus('unchecked');

export const LISTEN_LONGER = 'Listen for longer, with --wait.';

/** The monitor's own messages give the cause in their first sentence, and what to try in the rest. */
export function causeAndRemedy(message: string, more?: string): [cause: string, remedy: string | null] {
  const [cause = message, ...rest] = sentencesOf(message);
  return [cause, [...rest, ...(more ? [more] : [])].join(' ') || null];
}
