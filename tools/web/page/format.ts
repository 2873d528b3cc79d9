// Numbers have a decimal point in both languages, as they do in a model's file.

/** To be read at a glance. Empty for NaN, which stands for no value. */
export function brief(value: number): string {
  if (Number.isNaN(value)) return "";
  const size = Math.abs(value);
  if (size < 5e-7) return "0.00";
  return size >= 0.1 ? value.toFixed(2) : value.toPrecision(2);
}

/** With the seven digits that a result holds. */
export const singlePrecision = (value: number) => Number(value.toPrecision(7));

/** Seconds as "26:30", or as "26:30:15". */
export function hoursAndMinutes(seconds: number): string {
  const whole = Math.round(seconds);
  const two = (count: number) => String(count).padStart(2, "0");
  return `${Math.floor(whole / 3600)}:${two(Math.floor(whole / 60) % 60)}${whole % 60 ? `:${two(whole % 60)}` : ""}`;
}

export const withUnit = ({ label, unit }: { label: string; unit?: string }) => (unit ? `${label} (${unit})` : label);

/** A number that the user typed for a filter or a legend, with a decimal point or comma. NaN if it is none. */
export function typedNumber(text: string): number {
  const couldBeThousands = /^[+-]?[1-9]\d{0,2},\d{3}$/.test(text.trim());
  return text.trim() === "" || couldBeThousands ? NaN : Number(text.replace(",", "."));
}

export const stemOf = (file: string) => file.replace(/\.[^.]*$/, "");
