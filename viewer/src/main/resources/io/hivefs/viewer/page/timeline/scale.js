/** Round lengths of time for the bars and the labels of the histogram. */

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MONTH = 30.436875 * DAY;
const MOST_BARS = 180;
const MOST_TICKS = 9;

/** @type {[string, number, number[]][]} */
const UNITS = [
  ["millisecond", 1, [1, 2, 5, 10, 20, 50, 100, 200, 500]],
  ["second", SECOND, [1, 2, 5, 10, 15, 30]],
  ["minute", MINUTE, [1, 2, 5, 10, 15, 30]],
  ["hour", HOUR, [1, 2, 3, 6, 12]],
  ["day", DAY, [1, 2, 4, 7, 14, 28, 60, 120, 365, 1000, 4000, 20_000, 200_000]],
];
const STEPS = UNITS.flatMap(([unit, millis, counts]) =>
  counts.map((count) => ({ unit, count, millis: count * millis })),
);
const LONGEST = { unit: "day", count: 1_000_000, millis: 1_000_000 * DAY };

/** @typedef {{ from: number, until: number }} Span */
/** @typedef {ReturnType<typeof barsFor>} Bars */

/** Bars that cover a span, and start at a round time. @param {Span} span */
export function barsFor({ from, until }) {
  const step = STEPS.find(({ millis }) => (until - from) / millis <= MOST_BARS) ?? LONGEST;
  const start = Math.floor(from / step.millis) * step.millis;
  return { start, step, count: Math.max(1, Math.ceil((until - start) / step.millis)) };
}

/** @param {number} time @param {number} step */
function label(time, step) {
  const [date = "", clock = ""] = new Date(time).toISOString().slice(0, -1).split("T");
  if (step >= DAY || clock === "00:00:00.000") {
    return date.slice(0, step >= 12 * MONTH ? -6 : step >= MONTH ? -3 : undefined);
  }
  return clock.slice(0, step >= MINUTE ? 5 : step >= SECOND ? 8 : undefined);
}

/** @param {Span} span @returns {{ time: number, text: string }[]} */
export function ticksFor({ from, until }) {
  const least = (until - from) / MOST_TICKS;
  const fixed = STEPS.find(({ millis }) => millis >= least && millis <= 14 * DAY)?.millis;
  const months =
    [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 6000, 24_000].find((count) => count * MONTH >= least) ??
    120_000;
  const month = new Date(from).getUTCFullYear() * 12 + new Date(from).getUTCMonth();
  return Array.from({ length: MOST_TICKS + 2 }, (_, index) =>
    fixed
      ? (Math.floor(from / fixed) + index) * fixed
      : Date.UTC(2000, (Math.floor(month / months) + index) * months - 24_000),
  )
    .filter((time) => time >= from && time < until)
    .map((time) => ({ time, text: label(time, fixed ?? months * MONTH) }));
}
