export interface Answer<Value = unknown> {
  readonly status: number;
  readonly type: string;
  readonly body: string | Uint8Array;
  readonly headers?: Readonly<Record<string, string>>;
  /** Never set. It carries the type of a JSON body to the OpenAPI document. */
  readonly value?: Value;
}

/** `left` aborts when the client has gone. */
export type Route<Value = unknown> = (
  parameters: URLSearchParams,
  left?: AbortSignal,
) => Answer<Value> | Promise<Answer<Value>>;

export const json = <Value>(value: Value, status = 200): Answer<Value> => ({
  status,
  type: 'application/json',
  body: JSON.stringify(value),
});

export interface Refusal {
  readonly error: string;
}

export const refusal = (status: number, error: string): Answer<never> =>
  json<Refusal>({ error }, status) as Answer<never>;
