// How each kind of control shows its option, reads it, takes a doubt's answer and goes in a request.

import {
  byId, columnOf, controlOf, element, file, fillSelect, first, get, removeButton, set, splitList, toggle,
} from "./choices.js";
import { FOR_ONE_COLUMN, chooser, described, matching, unpick } from "./chooser.js";
import { drawNames, hasBox, readName } from "./naming.js";

const FEW_COLUMNS = 15;
const MOST_CONDITIONS = 500;
const same = (texts) => texts.map((text) => [text, text]);
const pairsOf = (list) => [...list.options].slice(1).map((option) => [option.value, option.text]);
const columnNames = () => same([...file.columns.keys()]);

// The choices that no declaration can hold, with the title of the empty one.
const choicesOf = {
  event() {
    const { levels, yes } = file.columns.get(first("outcome")) ?? {};
    return [yes ? `Automatic (${yes})` : "Choose…", same(levels ?? [])];
  },
  sheet: () => ["Automatic", same(file.sheets)],
  method() {
    const isPooled = get("by").length || get("pool").length;
    const design = first("pair") ? "paired" : isPooled ? "pooled" : "plain";
    const [[, usual], ...others] = JSON.parse(byId("choices").dataset.methods)[design];
    if (!others.some(([name]) => name === first("method"))) set("method", []);
    return [usual, others];
  },
};

const text = {
  draw(control, name) {
    const input = control.querySelector("input");
    if (input !== document.activeElement) input.value = first(name);
  },
  read: (control, name, input) => set(name, input.value.trim() ? [input.value] : []),
};

const tick = {
  draw: (control, name) => (control.querySelector("input").checked = get(name).length > 0),
  read: (control, name, input) => set(name, input.checked ? ["true"] : []),
  answer: (name, texts) => set(name, !texts.length || /^false$/i.test(texts[0]) ? [] : ["true"]),
};

const select = {
  draw(control, name) {
    const list = control.querySelector("select");
    if (!list) return text.draw(control, name);
    list.declared ??= pairsOf(list);
    let pairs = list.declared;
    if (!pairs.length) [list.options[0].text, pairs] = choicesOf[name]();
    fillSelect(list, pairs, first(name));
  },
  read: (control, name, input) => set(name, input.value ? [input.value] : []),
};

// One value in a list and, where the outcome has more than two, a box for each of the others.
const events = {
  draw(control, name) {
    select.draw(control, name);
    const boxes = control.querySelector("fieldset");
    const others = choicesOf.event()[1].map(([level]) => level).filter((level) => level !== first(name));
    const box = (value) => element("label", {}, element("input", { type: "checkbox", value }), ` ${value}`);
    const listed = JSON.stringify(others);
    if (boxes.listed !== listed) boxes.replaceChildren(boxes.firstElementChild, ...others.map(box));
    boxes.listed = listed;
    boxes.hidden = !first(name) || others.length < 2;
    ticks.draw(boxes, name);
  },
  read: (control, name, input) => (input.type === "checkbox" ? ticks : select).read(control, name, input),
};

const column = {
  draw(control, name) {
    const [search, list] = [control.querySelector("[type=search]"), control.querySelector("select")];
    list.declared ??= pairsOf(list);
    search.hidden = file.columns.size <= FEW_COLUMNS;
    const found = matching(search.value).map((each) => [each.name, `${each.name} (${described(each)})`]);
    fillSelect(list, [...list.declared, ...found], first(name));
    const withValues = ["outcome", "by"].includes(name) && !first("totals") && !first("non_events");
    drawNames(control.querySelector(".names"), first(name), { withValues });
  },
  read(control, name, input) {
    // A search chooses its best match, so that typing a name is enough.
    const value = input.type === "search" ? input.value.trim() && matching(input.value)[0]?.name : input.value;
    if (value || input.type !== "search") set(name, value ? [value] : []);
  },
};

const ticks = {
  draw(control, name) {
    for (const box of control.querySelectorAll("input")) box.checked = get(name).includes(box.value);
  },
  read: (control, name, input) => toggle(name, input.value, input.checked),
  answer: chooser.answer,
};

// Exact values in a list, and a box for one more. What is still in the box counts too.
const values = {
  draw(control, name) {
    const input = control.querySelector("input");
    if (input.value !== first(name, "typed")) input.value = first(name, "typed");
    const chip = (value) => element("li", {}, value, removeButton(value, () => toggle(name, value, false)));
    const list = control.querySelector("ul");
    const listed = JSON.stringify(get(name));
    if (list.listed !== listed) list.replaceChildren(...get(name).map(chip));
    list.listed = listed;
    control.querySelector("button").onclick = () => {
      const typed = first(name, "typed").trim();
      const isList = ["missing", "non_event"].includes(name);
      if (typed) chooser.answer(name, isList ? splitList(typed) : [typed]);
      set(name, [], "typed");
      control.dispatchEvent(new Event("chosen", { bubbles: true }));
      input.focus();
    };
  },
  read: (control, name, input) => set(name, [input.value], "typed"),
  answer: chooser.answer,
  entries: (name) => [[name, first(name, "typed").trim()], ...get(name).map((each) => [`${name}[]`, each])],
};

// An answer gives columns as the command takes them: several in one text.
const namedIn = (texts) => texts.flatMap((text) => (file.columns.has(text) ? [text] : splitList(text)));

const slots = {
  draw(control, name) {
    control.querySelectorAll("select").forEach((list, at) => fillSelect(list, columnNames(), get(name)[at] ?? ""));
  },
  read: (control, name) => set(name, [...control.querySelectorAll("select")].map((list) => list.value)),
  answer: (name, texts) => set(name, namedIn(texts)),
  entries: (name) => get(name).map((each) => [`${name}[]`, each]),
};

// One control for the four options that say where the counts are. Each layout shows some of their lists.
const COUNT_OPTIONS = ["columns", "events", "totals", "non_events"];
const TITLES = {
  columns0: "Group 1 events", columns1: "Group 1 non-events", columns2: "Group 2 events", columns3: "Group 2 non-events",
  events0: "Group 1 events", totals0: "Group 1 total", non_events0: "Group 1 non-events",
  events1: "Group 2 events", totals1: "Group 2 total", non_events1: "Group 2 non-events",
};
const titled = (...ids) => Object.fromEntries(ids.map((id) => [id, TITLES[id]]));
const LAYOUTS = {
  "": {},
  cells: titled("columns0", "columns1", "columns2", "columns3"),
  totals: titled("events0", "totals0", "events1", "totals1"),
  // Only an answer to a doubt chooses this one.
  parts: titled("events0", "non_events0", "events1", "non_events1"),
  fractions: { columns0: "Group 1", columns1: "Group 2" },
  groups: { events0: "Events", totals0: "Total", non_events0: "Or non-events" },
};

function layoutOfAnswers() {
  const most = Math.max(...COUNT_OPTIONS.map((name) => get("columns", name).length));
  if (get("columns", "columns").length) return most === 2 ? "fractions" : "cells";
  return ["", "groups"][most] ?? (get("columns", "non_events").length ? "parts" : "totals");
}

const counts = {
  draw(control) {
    const layout = first("columns", "layout");
    for (const radio of control.querySelectorAll("[type=radio]")) radio.checked = radio.value === layout;
    for (const list of control.querySelectorAll("select")) {
      const value = get("columns", list.id.slice(0, -1))[list.id.at(-1)] ?? "";
      list.labels[0].textContent = LAYOUTS[layout][list.id] ?? TITLES[list.id];
      list.parentElement.hidden = !value && !LAYOUTS[layout][list.id];
      if (!list.parentElement.hidden) fillSelect(list, columnNames(), value);
    }
  },
  read(control, name, input) {
    if (input.type === "radio") {
      set("columns", [input.value], "layout");
      for (const option of COUNT_OPTIONS) set("columns", [], option);
      return;
    }
    const option = input.id.slice(0, -1);
    const picked = [...get("columns", option)];
    picked[input.id.at(-1)] = input.value;
    set("columns", picked, option);
  },
  answer(name, texts) {
    set("columns", namedIn(texts), name);
    set("columns", [layoutOfAnswers()], "layout");
  },
  entries: () => COUNT_OPTIONS.flatMap((name) => get("columns", name).map((each) => [`${name}[]`, each])),
  // A gap would move the later columns into the wrong places.
  isUnfinished() {
    const layout = first("columns", "layout");
    const lists = Object.keys(LAYOUTS[layout]).map((id) => byId(id).value);
    return layout === "groups" ? !lists.some(Boolean) && !first("arm") : !lists.every(Boolean);
  },
};

export const areCountsUnfinished = counts.isUnfinished;

const widgets = { text, tick, select, events, column, ticks, values, chooser, slots, counts };
const allControls = () => [...document.querySelectorAll("#controls [data-option]")];

// A sheet of tables has one control for all its columns of counts. A regression has one for each.
const controlFor = (name) => controlOf(name) ?? (COUNT_OPTIONS.includes(name) ? controlOf("columns") : null);

export function drawControls() {
  for (const control of allControls()) widgets[control.dataset.widget].draw(control, control.dataset.option);
  byId("arms").replaceChildren(...(file.columns.get(first("arm"))?.levels ?? []).map((level) => new Option(level)));
}

function entriesOf({ dataset: { widget, option } }) {
  const entries = widgets[widget].entries?.(option) ?? get(option).map((value) => [option, value]);
  return entries.filter(([, value]) => value);
}

export const chosenEntries = () => allControls().flatMap(entriesOf);

// So that no choice that shapes the answer is out of sight.
export function unfoldChosen() {
  const isBesideItsColumn = ([name, value]) => {
    if (name === "name[]") return hasBox(value);
    const column = name === "categorical" ? value : FOR_ONE_COLUMN.includes(name.replace("[]", "")) && columnOf(value);
    return get("exposure").includes(column);
  };
  for (const control of allControls()) {
    if (!entriesOf(control).every(isBesideItsColumn)) control.closest("details")?.setAttribute("open", "");
  }
}

// Where a message names a control, the control must be there to see.
export function unfoldNamedIn(message) {
  for (const control of allControls()) {
    if (!message.includes(`“${control.dataset.label}”`)) continue;
    const isBesideAColumn = [...document.querySelectorAll(`[data-setting="${control.dataset.option}"]`)]
      .some((input) => input.offsetParent);
    control.hidden = false;
    if (!isBesideAColumn) control.closest("details")?.setAttribute("open", "");
  }
}

// The control at which to show an error in an option, and the input to mark.
export function placeOf(name) {
  const beside = [...document.querySelectorAll(`[data-setting="${CSS.escape(name)}"]`)].filter((input) => input.value);
  if (beside.length && FOR_ONE_COLUMN.includes(name)) {
    return { control: controlOf("exposure"), input: beside.length === 1 ? beside[0] : null };
  }
  const control = controlFor(name);
  if (!control) return {};
  control.hidden = false;
  control.closest("details")?.setAttribute("open", "");
  const inputs = [...control.querySelectorAll("select, input")].filter((each) => each.offsetParent);
  const lists = inputs.filter((each) => each.matches("select:not([data-setting])"));
  return { control, input: lists.find((each) => !each.value) ?? lists[0] ?? inputs[0] };
}

export function showControls(kind) {
  byId("controls").replaceChildren(byId(`controls-${kind}`).content.cloneNode(true));
  const sheet = controlOf("sheet");
  if (!file.isRead) {
    // The sheets' names are not known, so one is typed.
    sheet.querySelector("select").replaceWith(element("input", { id: "sheet", placeholder: "Its name or number" }));
  } else if (file.sheets.length > 1) {
    byId("controls").firstElementChild.prepend(sheet);
  } else {
    sheet.hidden = !first("sheet");
  }
  if (byId("reading-notes")?.textContent.includes(`“${controlOf("encoding").dataset.label}”`)) {
    byId("controls").firstElementChild.prepend(controlOf("encoding"));
  }
  const conditions = [...file.columns.values()]
    .filter(({ levels }) => levels?.length <= 20)
    .flatMap(({ name, levels }) => levels.map((level) => `${name}=${level}`));
  byId("conditions").replaceChildren(...conditions.slice(0, MOST_CONDITIONS).map((each) => new Option(each)));
  drawControls();
  unfoldChosen();
}

export function readControl(input) {
  if (input.dataset.subject) {
    readName(input);
    return drawControls();
  }
  const control = input.closest("[data-option]");
  const { widget, option } = control.dataset;
  const before = first(option);
  widgets[widget].read(control, option, input);
  if (option === "outcome" && widget === "column" && first(option) !== before) {
    // An event chosen for one column means nothing in another.
    for (const name of ["event", "non_event"]) set(name, []);
    set("non_event", [], "typed");
    // A search passes through other columns on its way, which must keep their places.
    if (input.type !== "search") for (const name of ["exposure", "by"]) unpick(name, first("outcome"));
  }
  drawControls();
}

export function takeAnswer(options) {
  for (const [name, texts] of Object.entries(options)) {
    const { answer = set } = widgets[controlFor(name).dataset.widget];
    answer(name, texts);
  }
  drawControls();
  unfoldChosen();
}
