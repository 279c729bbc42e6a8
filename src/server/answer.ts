export interface Answer {
  readonly status: number;
  readonly type: string;
  readonly body: string | Uint8Array;
  readonly headers?: Readonly<Record<string, string>>;
}

/** `left` aborts when the client has gone. */
export type Route = (parameters: URLSearchParams, left?: AbortSignal) => Answer | Promise<Answer>;

export const json = (value: unknown, status = 200): Answer => ({
  status,
  type: 'application/json',
  body: JSON.stringify(value),
});

export const refusal = (status: number, error: string): Answer => json({ error }, status);
