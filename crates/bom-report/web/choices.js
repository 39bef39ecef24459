// The choices that the machine reaches, to pick from.

import { data, items, lineId } from "./data.js";
import { button, element, fillLazily, html, muted, refill } from "./dom.js";
import { change, current, hasNewTotals, itemLink, listeners, state } from "./state.js";

/** @type {(choice: number, place: string) => HTMLElement} `place` keeps ids apart where a choice is shown twice. */
export const drawChoice = (choice, place) => {
  const [taken, objections, name] = [
    current.machine.taken.get(choice),
    current.objectionsTo(choice),
    `${place}-${choice}`,
  ];
  /** @param {number} at */
  const drawOption = (at) => {
    const line = items[choice].lines[at];
    const input = html("input", { type: "radio", name, id: `${name}-${at}`, value: lineId(line) });
    input.checked = taken === at;
    input.disabled = Boolean(objections[at]);
    // A click, unlike a change, also turns a default into a pick.
    input.addEventListener("click", () => change({ picks: new Map(state.picks).set(choice, at) }));
    return html("label", { class: objections[at] ? "forbidden" : undefined }, [
      input,
      html("span", { class: "id" }, [lineId(line)]),
      " ",
      muted(line.tags?.join(", ")),
      objections[at] && html("span", { class: "reason" }, [objections[at]]),
    ]);
  };
  const options = html("div");
  const more = fillLazily(options, [...items[choice].lines.keys()], drawOption);
  const isOutOfSight = taken !== undefined && !options.querySelector(":checked");
  const unpick = () => change({ picks: new Map([...state.picks].filter(([other]) => other !== choice)) });
  const legend = html("legend", {}, [
    itemLink(choice),
    " ",
    taken === undefined && html("span", { class: "badge warm" }, ["pick one"]),
    isOutOfSight && html("span", { class: "badge" }, [lineId(items[choice].lines[taken])]),
    state.picks.has(choice) && button("Unpick", unpick, { "aria-label": `Unpick ${items[choice].id}` }),
  ]);
  return html("fieldset", { "data-choice": items[choice].id }, [legend, options, more]);
};

function drawChoices() {
  const [box, list] = [element("choices"), html("div")];
  const wasExpanded = box.childElementCount > 0 && !box.querySelector(":scope > .more");
  const presets = data.configurations.map(({ id, picks }, at) =>
    button(id, () => change({ picks: new Map(picks) }), { id: `configuration-${at}` }),
  );
  const more = fillLazily(list, current.machine.choices, (choice) => drawChoice(choice, "choices"));
  const reset = button("Reset", () => change({ picks: new Map() }), { id: "reset" });
  refill(box, [html("h2", {}, ["Choices"]), html("div", { class: "actions" }, [...presets, reset]), list, more]);
  if (wasExpanded) more?.click();
  box.hidden = current.machine.choices.length === 0 && !current.machine.fault;
}

listeners.push((before) => {
  if (hasNewTotals(before)) drawChoices();
});
