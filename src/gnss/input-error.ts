/** A fault in what the user gave us. Its message is one line that names the cause, fit to show as it is. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** An address with a login, typed where a path belongs. It must not be quoted, since it holds a password. */
export const hasLogin = (path: string): boolean => /^[a-z]+:\/\/.*@/is.test(path);
