/** Asks at first need, and keeps the answer. A question that got none is asked again. */
export function once<Answer>(ask: () => Promise<Answer | undefined>): () => Promise<Answer | undefined> {
  let answer: Answer | undefined;
  return async () => {
    answer ??= await ask();
    return answer;
  };
}
