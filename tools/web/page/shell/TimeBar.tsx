import { useEffect, useState } from "preact/hooks";
import { hoursAndMinutes } from "../format";
import { lastRun, shownTime, timeStep, wantedTime } from "../state/runs";
import { t } from "../words";
import { IconButton } from "./Icon";

const secondsInDay = 86400;
const frameMs = 250;

export function TimeBar() {
  const times = lastRun.value?.times ?? [];
  const [playing, setPlaying] = useState(false);
  useEffect(() => {
    if (!playing || times.length < 2) return;
    const timer = setInterval(() => (wantedTime.value = times[(timeStep.peek() + 1) % times.length]!), frameMs);
    return () => clearInterval(timer);
  }, [playing, times]);
  if (times.length < 2) return <span class="grow" />;

  const clock = (lastRun.value?.source.view?.times.clockStart ?? 0) + shownTime.value;
  const elapsed = `${hoursAndMinutes(shownTime.value)} h`;
  return (
    <div class="row grow time">
      <IconButton
        icon={playing ? "pause" : "play"}
        label={playing ? t("Pause") : t("Play")}
        onClick={() => setPlaying(!playing)}
      />
      <input
        class="grow"
        type="range"
        aria-label={t("Time")}
        aria-valuetext={elapsed}
        max={times.length - 1}
        value={timeStep.value}
        onInput={(event) => (wantedTime.value = times[event.currentTarget.valueAsNumber]!)}
      />
      <output>
        <b>{elapsed}</b>{" "}
        <span class="hint">
          {t("day {day}, {time}", {
            day: Math.floor(clock / secondsInDay) + 1,
            time: hoursAndMinutes(clock % secondsInDay),
          })}
        </span>
      </output>
    </div>
  );
}
