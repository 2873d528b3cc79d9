import { shapes } from "../map/symbols";

/** Outlines about the origin, within 9 units of it. */
const outlines = {
  ...shapes,
  select: "M-5-7V6L-1.5 3L1 8L3 7L1 2H5.5z",
  split: "M-8 0H-3M3 0H8M-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0M0-8V-5.5M0 8V5.5",
  open: "M-7.5 6V-6H-2.5L-1-4H6V-1M-7.5 6L-5-1H8L5.5 6z",
  save: "M0-7V2M-4-2L0 2L4-2M-7 3V7H7V3",
  undo: "M-3-7L-7-3L-3 1M-7-3H2.5a4.5 4.5 0 0 1 0 9H-2",
  redo: "M3-7L7-3L3 1M7-3H-2.5a4.5 4.5 0 0 0 0 9H2",
  play: "M-4-6L6 0L-4 6z",
  pause: "M-3-6V6M3-6V6",
  plus: "M-6 0H6M0-6V6",
  minus: "M-6 0H6",
  fit: "M-7-3V-7H-3M3-7H7V-3M7 3V7H3M-3 7H-7V3",
  up: "M-5 2.5L0-2.5L5 2.5",
  down: "M-5-2.5L0 2.5L5-2.5",
  close: "M-4.5-4.5L4.5 4.5M-4.5 4.5L4.5-4.5",
  help: "M-3.5-3.5a3.5 3.5 0 1 1 5.5 2.900Q0 .6 0 2.5M0 6.400v.1",
  drop: "M0-8C3-4 6-1 6 2.5a6 5.5 0 0 1-12 0C-6-1-3-4 0-8z",
};
export type IconName = keyof typeof outlines;

export const Icon = ({ name }: { name: IconName }) => (
  <svg class="icon" viewBox="-10 -10 20 20" aria-hidden="true">
    <path d={outlines[name]} />
  </svg>
);

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick: () => void;
  keys?: string;
  pressed?: boolean;
  disabled?: boolean;
}

export const IconButton = ({ icon, label, onClick, keys, pressed, disabled }: IconButtonProps) => (
  <button
    class="quiet square"
    aria-label={label}
    title={keys ? `${label} (${keys})` : label}
    aria-pressed={pressed}
    disabled={disabled}
    onClick={onClick}
  >
    <Icon name={icon} />
  </button>
);
