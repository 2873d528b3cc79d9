import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { question } from "../state/questions";
import { t } from "../words";

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ComponentChildren;
  /** Buttons. With any, the one that closes it says Cancel. */
  actions?: ComponentChildren[];
  wide?: boolean;
}

export function Dialog({ title, onClose, children, actions = [], wide }: DialogProps) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const shown = dialog.current!;
    shown.showModal();
    if (!wide) shown.querySelector<HTMLElement>(".primary, .actions > :last-child")?.focus();
    return () => shown.close(); // This gives the focus back.
  }, []);
  return (
    <dialog ref={dialog} class={wide ? "wide" : undefined} aria-label={title} onCancel={onClose}>
      <div class="stack">
        <h2>{title}</h2>
        {children}
        <div class="row wrap actions">
          {actions}
          <button onClick={onClose}>{actions.length > 0 ? t("Cancel") : t("Close")}</button>
        </div>
      </div>
    </dialog>
  );
}

export function QuestionDialog() {
  if (!question.value) return null;
  const { title, lines, options, suggests, answer } = question.value;
  const actions = options.map((option, i) => (
    <button class={suggests && i === 0 ? "primary" : undefined} onClick={() => answer(i)}>
      {option}
    </button>
  ));
  return (
    <Dialog key={title} title={title} actions={actions} onClose={() => answer(undefined)}>
      {lines.map((line) => (
        <p>{line}</p>
      ))}
    </Dialog>
  );
}
