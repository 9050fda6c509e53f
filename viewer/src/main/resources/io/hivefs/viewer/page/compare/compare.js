/** Chooses what is compared: the sources, or two states of a hive's logs. */
import { h } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { baseName, counted, shortNames } from "../core/format.js";
import { useAnswer } from "../core/loading.js";
import { change, go } from "../core/route.js";
import { awaited, button, checkbox, empty, select } from "../ui/widgets.js";
import { Comparison } from "./comparison.js";
import { isPlainKey } from "./keys.js";

/** @param {Api.LogStep} step @param {number} count */
const stepTitle = (step, count) =>
  [
    `Step ${step.number} of ${count}: ${counted(step.changes, "change")}`,
    step.unsound && "unsound",
    step.alreadyStored && "already stored",
  ]
    .filter(Boolean)
    .join(", ");

/** @param {{ steps: Api.LogStep[], step: number }} props */
function Stepper({ steps, step }) {
  /** Without a path, the comparison starts at its first change. @param {number} to */
  const show = (to) =>
    to >= 1 && to <= steps.length && change({ step: to, path: undefined, value: undefined });
  useLayoutEffect(() => {
    const onKey = (/** @type {KeyboardEvent} */ event) =>
      isPlainKey(event, "[", "]") && show(step + (event.key === "[" ? -1 : 1));
    addEventListener("keydown", onKey);
    return () => removeEventListener("keydown", onKey);
  });
  const current = steps[step - 1];
  return [
    button("Previous step", () => show(step - 1), { icon: "left", bare: true, disabled: step <= 1 }),
    select(
      "Step",
      String(step),
      steps.map((each) => [String(each.number), stepTitle(each, steps.length)]),
      (to) => show(Number(to)),
    ),
    button("Next step", () => show(step + 1), { icon: "right", bare: true, disabled: step >= steps.length }),
    current &&
      h("span", { class: "faint clipped" }, `${baseName(current.log)}, sequence number ${current.sequence}`),
  ];
}

/** @param {ScreenProps} props */
export function CompareScreen({ where, sources, onOpened }) {
  const { source, times, only } = where;
  const hives = useAnswer("hives", { source });
  useLayoutEffect(() => onOpened(), [hives.data]);
  const names = shortNames(hives.data?.map((each) => each.file) ?? []);
  /** @type {[string, string][]} */
  const subjects = (hives.data ?? []).flatMap((each, index) =>
    each.state === "replayed" ? [[String(index), `Log history of ${names[index]}`]] : [],
  );
  if (sources.length > 1) {
    subjects.unshift(["sources", `The ${sources.length} sources`]);
  }
  const subject = where.hive ?? subjects[0]?.[0];
  const hive = subject === "sources" ? undefined : subject;
  const history = useAnswer("history", hive ? { source, hive, times } : null);
  if (!subject) {
    return hives.data
      ? empty("There is nothing to compare", [
          "No transaction log was applied to this source. To compare it with others, start the viewer as ",
          h("code", null, "hivefs browse --compare NEWER OLDER"),
          ".",
        ])
      : awaited(hives, "Looking for transaction logs…");
  }
  const step = hive && (where.step ?? "1");
  return [
    h(
      "div",
      { class: "toolbar" },
      select("What to compare", subject, subjects, (to) =>
        go("compare", { hive: to === "sources" ? undefined : to, times, only }),
      ),
      hive && history.data && h(Stepper, { steps: history.data, step: Number(step) }),
      h(
        "span",
        { class: "aside" },
        checkbox("Show only changes", Boolean(only), (checked) => change({ only: checked })),
        checkbox("Count changed times", Boolean(times), (checked) => change({ times: checked })),
      ),
    ),
    h(Comparison, {
      key: `${hive} ${step} ${times} ${only}`,
      subject: { source, hive, step, times, only },
      where,
    }),
  ];
}
