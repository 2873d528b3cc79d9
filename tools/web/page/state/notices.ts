// Messages to the user. All but errors leave by themselves.

import { signal } from "@preact/signals";
import { EngineError } from "../engine/client";
import type { Tone } from "../protocol/model";
import { t } from "../words";

export interface Notice {
  tone: Tone;
  text: string;
}

const mostShown = 4;
const shownForMs = 8000;

export const notices = signal<readonly Notice[]>([]);

export function dismiss(notice: Notice) {
  notices.value = notices.value.filter((other) => other !== notice);
}

export function notify(tone: Tone, text: string) {
  const notice = { tone, text };
  notices.value = [...notices.peek().filter((other) => other.text !== text), notice].slice(-mostShown);
  if (tone === "plain" || tone === "good") setTimeout(() => dismiss(notice), shownForMs);
}

export function describeError(error: unknown): string {
  const cause = error instanceof Error ? error.message : String(error);
  if (!(error instanceof EngineError)) return cause;
  switch (error.fault) {
    case "refused":
      return cause;
    case "cancelled":
      return t("Cancelled. Your model and its edits are as they were.");
    case "memory":
      return t("There was not enough memory. Your model and its edits are as they were.");
    case "crashed":
      return t("The engine stopped: {cause}. Your model and its edits are as they were.", { cause });
  }
}

export function notifyError(error: unknown) {
  notify(error instanceof EngineError && error.fault === "cancelled" ? "plain" : "bad", describeError(error));
}
