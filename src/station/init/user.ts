import { InputError } from '../../gnss/input-error.ts';
import { type Blocks, paragraph } from '../../render/kit/document.ts';

/** Whoever answers: a person, a script, or nobody. */
export interface User {
  /** A person, who can be asked again. */
  readonly isPresent: boolean;
  tell(blocks: Blocks): void;
  /** Null once there are no more answers. */
  ask(question: string): Promise<string | null>;
}

/** After this many bad answers in a row, something other than a person is typing. */
const MOST_TRIES = 10;

/** People paste a value with the quotes that it has in a shell or in TOML. */
const unquoted = (answer: string): string =>
  answer
    .trim()
    .replace(/^(?:"([^"]*)"|'([^']*)'|“(.*)”)$/, '$1$2$3')
    .trim();

/** `read` gets an empty answer for the default. A script is not asked again, as its next line is another answer. */
export async function askUntilRead<T>(user: User, question: string, read: (answer: string) => T): Promise<T> {
  for (let tries = 1; ; tries++) {
    const answer = await user.ask(question);
    try {
      return read(unquoted(answer ?? ''));
    } catch (error) {
      if (!(error instanceof InputError) || !user.isPresent || answer === null || tries === MOST_TRIES)
        throw error;
      user.tell(paragraph(error.message));
    }
  }
}

/** Makes a parser's refusal a sentence about the answer. */
export function readAs<T>(subject: string, parse: (answer: string) => T, answer: string): T {
  try {
    return parse(answer);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${subject} ${error.message}`) : error;
  }
}
