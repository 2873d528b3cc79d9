import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { hoursAndMinutes } from "../format";
import type { Diagnostic } from "../protocol/model";
import { wantedTime } from "../state/runs";
import { goTo } from "../state/selection";
import { t } from "../words";

export interface Message extends Omit<Diagnostic, "code"> {
  title?: string;
  extra?: ComponentChildren;
}

const batchLength = 100;
const tones = { error: "bad", warning: "caution", note: "plain" };

function Item({ severity, title, message, element, line, time, extra }: Message) {
  const text = (
    <>
      <span class={`tag ${tones[severity]}`}>
        {{ error: t("Error"), warning: t("Warning"), note: t("Note") }[severity]}
      </span>
      <span class="grow">
        {title && <b>{title}. </b>}
        {message}
        {line !== undefined && <span class="hint"> · {t("Line {line}", { line })}</span>}
        {time !== undefined && <span class="hint"> · {t("At {time}", { time: hoursAndMinutes(time) })}</span>}
      </span>
    </>
  );
  const show = () => {
    if (time !== undefined) wantedTime.value = time;
    if (element) goTo(element);
  };
  return (
    <li>
      {element ? (
        <button class="entry quiet" onClick={show}>
          {text}
          <span class="goes">{element.id} ›</span>
        </button>
      ) : (
        <div class="entry">{text}</div>
      )}
      {extra}
    </li>
  );
}

/** A click on one goes to its element, and to its time. */
export function Messages({ messages }: { messages: Message[] }) {
  const [most, setMost] = useState(batchLength);
  return (
    <ul class="messages">
      {messages.slice(0, most).map((message) => (
        <Item {...message} />
      ))}
      {messages.length > most && (
        <li>
          <button onClick={() => setMost(most + batchLength)}>
            {t("Show more ({count} left)", { count: messages.length - most })}
          </button>
        </li>
      )}
    </ul>
  );
}
