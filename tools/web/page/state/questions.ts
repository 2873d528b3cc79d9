// What the page must ask before it goes on.

import { signal } from "@preact/signals";

export interface Question {
  title: string;
  lines: string[];
  options: string[];
  /** Whether Enter gives the first option. Otherwise it backs out. */
  suggests: boolean;
  answer: (option: number | undefined) => void;
}

export const question = signal<Question | undefined>(undefined);

/** Gives the key of the option that was chosen, or undefined if the user backed out. */
export function askUser<Key extends string>(
  title: string,
  lines: string[],
  options: Partial<Record<Key, string>>,
  suggests = true,
) {
  question.peek()?.answer(undefined);
  return new Promise<Key | undefined>((resolve) => {
    const answer = (option: number | undefined) => {
      question.value = undefined;
      resolve(Object.keys(options)[option ?? -1] as Key | undefined);
    };
    question.value = { title, lines, options: Object.values<string>(options as Record<Key, string>), suggests, answer };
  });
}
