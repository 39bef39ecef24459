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
  const options = items[choice].lines.map((line, at) => {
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
  });
  const unpick = () => change({ picks: new Map([...state.picks].filter(([other]) => other !== choice)) });
  const legend = html("legend", {}, [
    itemLink(choice),
    " ",
    taken === undefined && html("span", { class: "badge warm" }, ["pick one"]),
    state.picks.has(choice) && button("Unpick", unpick, { "aria-label": `Unpick ${items[choice].id}` }),
  ]);
  return html("fieldset", { "data-choice": items[choice].id }, [legend, ...options]);
};

function drawChoices() {
  const [box, list] = [element("choices"), html("div")];
  const wasExpanded = box.childElementCount > 0 && !box.querySelector(".more");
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
