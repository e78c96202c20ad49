// The evidence against the pass that is blamed.

import { data } from "./data.js";
import { byId, make } from "./dom.js";
import { withCode } from "./ladder.js";
import { go, pick, runOf } from "./place.js";

export function showBlame() {
  const { blame } = data;
  if (!blame) return;
  const banner = byId("blame");
  const heading = make("h2", "", make("span", "", ...withCode(data.conclusion.split("\n")[0])));
  banner.hidden = false;
  banner.append(heading);
  if (blame.details) banner.append(make("pre", "", blame.details));

  const evidence = blame.outputs.flatMap(({ same, rest, end }, side) => [
    make("dt", "", side === 0 ? "before" : "after"),
    make(
      "dd",
      side === 0 ? "before" : "after",
      ...(same || rest
        ? [`line ${blame.line} of the output is `, make("samp", "", same, make("mark", "", rest))]
        : [`the output has no line ${blame.line}`]),
      `, and the program ${end}`,
    ),
  ]);
  if (evidence.length > 0) banner.append(make("dl", "", ...evidence));

  if (typeof runOf(blame.rung)?.parts !== "number") return;
  const button = make("button", "", "Go to the step");
  button.addEventListener("click", () => {
    pick(blame.rung);
    go({ view: "step" });
  });
  heading.append(button);
}
