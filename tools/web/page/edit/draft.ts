// What the user has typed and the model does not yet hold.

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { drafts, warnOfDraft } from "../state/editing";
import { notify } from "../state/notices";

/** Gives the reason if the value was refused. */
export type Commit<Value> = (value: Value) => Promise<string | undefined>;

interface Draft<Value> {
  value: Value;
  state: "typing" | "sent" | "accepted";
  refusal?: string;
}

/** A draft stays until the model has it. So a refused one stays too, with the reason, to be mended. */
export function useDraft<Value>(held: Value, commit: Commit<Value>, complete: (value: Value) => boolean = () => true) {
  const heldText = JSON.stringify(held);
  // Kept outside the rendered state too, since keys and answers may come between two renders.
  const own = useRef({ draft: undefined as Draft<Value> | undefined, lastSent: heldText, mounted: true }).current;
  const [draft, setDraft] = useState(own.draft);

  function set(next: Draft<Value> | undefined) {
    setDraft((own.draft = next));
    if (next && next.state !== "accepted") drafts.set(own, send);
    else drafts.delete(own);
  }

  function send() {
    if (own.draft?.state !== "typing" || !complete(own.draft.value)) return;
    const sent = { value: own.draft.value, state: "sent" as const };
    const text = JSON.stringify(sent.value);
    if (text === heldText && text === own.lastSent) return set(undefined);
    own.lastSent = text;
    set(sent);
    void commit(sent.value).then((refusal) => {
      if (own.mounted && own.draft === sent)
        set(refusal === undefined ? { ...sent, state: "accepted" } : { ...sent, refusal });
      else if (refusal !== undefined) notify("bad", refusal);
    });
  }

  useLayoutEffect(() => {
    own.lastSent = heldText;
    if (
      own.draft?.state === "accepted" ||
      own.draft?.refusal !== undefined ||
      JSON.stringify(own.draft?.value) === heldText
    )
      set(undefined);
  }, [heldText]);

  useLayoutEffect(
    () => () => {
      own.mounted = false;
      drafts.get(own)?.();
      drafts.delete(own);
      if (own.draft?.state === "typing") warnOfDraft();
    },
    [],
  );

  return {
    value: draft ? draft.value : held,
    refusal: draft?.refusal,
    unsaved: draft !== undefined && draft.state !== "accepted",
    latest: () => (own.draft ? own.draft.value : held),
    type: (value: Value) => set({ value, state: "typing" }),
    drop: () => set(undefined),
    send,
  };
}

type Controls = Pick<ReturnType<typeof useDraft>, "unsaved" | "refusal" | "send" | "drop">;

/** For a control that holds a draft. In one of several `lines`, Escape drops only what was refused. */
export function draftHandlers({ unsaved, refusal, send, drop }: Controls, lines = false) {
  return {
    "data-draft": unsaved ? "unsaved" : "none",
    onBlur: send,
    onKeyDown(event: KeyboardEvent) {
      if (event.key === "Enter" && !lines) send();
      if (event.key === "Escape" && (lines ? refusal !== undefined : unsaved)) {
        drop();
        event.preventDefault();
      }
    },
  };
}
