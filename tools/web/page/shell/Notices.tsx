import { jobs } from "../state/jobs";
import { dismiss, notices } from "../state/notices";
import { t } from "../words";
import { IconButton } from "./Icon";

export const Notices = () => (
  <div class="notices stack">
    {notices.value.map((notice) => (
      <div key={notice} class={`message row ${notice.tone}`} role={notice.tone === "bad" ? "alert" : "status"}>
        <p class="grow">{notice.text}</p>
        <IconButton icon="close" label={t("Dismiss")} onClick={() => dismiss(notice)} />
      </div>
    ))}
    {jobs.value.map(({ title, progress, cancel }) => (
      <div key={cancel} class="job card row">
        <span class="grow" role="status">
          {title}…
        </span>
        {progress ? (
          <progress key="known" aria-label={title} value={progress.shareDone} />
        ) : (
          <progress key="unknown" aria-label={title} />
        )}
        <button onClick={cancel}>{t("Cancel")}</button>
      </div>
    ))}
  </div>
);
