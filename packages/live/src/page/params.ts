// A control for each parameter, and the button that saves them.
import { byId, element, setText } from "@sd-logic/report/page/dom";
import { printable, withUnit } from "@sd-logic/show/text";
import type { PageSetup, Value } from "../messages.js";

type Field = PageSetup["fields"][number];

/** About 200 to 2,000 round steps. */
const stepOf = (min: number, max: number): number => Number(`1e${Math.floor(Math.log10((max - min) / 200))}`);

class Control {
  readonly parts: readonly HTMLElement[];
  /** The machine's value. It is `null` until that is known, or if JSON cannot hold it. */
  value: Value | null = null;
  /** How many of its changes the server has yet to answer. */
  pending = 0;
  readonly #field: HTMLInputElement;
  readonly #slider: HTMLInputElement | undefined;
  #isTyping = false;

  constructor(
    { name, unit, kind, integer, range: [min = null, max = null] = [] }: Field,
    id: string,
    set: (value: Value) => void,
  ) {
    const type = { number: "number", boolean: "checkbox" }[kind] ?? "text";
    const field = element("input", { id, type });
    // A control steps from its lowest value, so that must be whole too.
    const [low, high] = integer ? [min && Math.ceil(min), max && Math.floor(max)] : [min, max];
    if (kind === "number") Object.assign(field, { step: integer ? 1 : "any", min: low ?? "", max: high ?? "" });
    field.addEventListener("input", () => (this.#isTyping = true));
    field.addEventListener("change", () => {
      this.#isTyping = false;
      if (kind === "number" && field.value === "") this.show();
      else set(kind === "number" ? field.valueAsNumber : kind === "boolean" ? field.checked : field.value);
    });
    field.addEventListener("blur", () => {
      this.#isTyping = false;
      this.show();
    });
    this.#field = field;
    const label = element("label", { htmlFor: id }, printable(withUnit(name, unit)));
    this.parts = [label, field];
    if (min === null || max === null || !Number.isFinite(max - min) || min === max) return;
    const slider = element("input", {
      type: "range",
      ariaLabel: `${name} from ${min} to ${max}`,
      title: `${min} to ${max}`,
    });
    Object.assign(slider, { min: low, max: high, step: integer ? 1 : stepOf(min, max) });
    slider.addEventListener("input", () => {
      field.value = slider.value;
      set(Math.min(Math.max(slider.valueAsNumber, min), max));
    });
    this.#slider = slider;
    this.parts = [label, field, slider];
  }

  /** Shows the machine's value, unless the user is ahead of it. */
  show(): void {
    if (this.pending > 0 || this.#isTyping) return;
    this.#field.checked = this.value === true;
    for (const input of [this.#field, this.#slider]) if (input) input.value = String(this.value ?? "");
  }
}

export class Params {
  readonly #controls = new Map<string, Control>();

  constructor(
    { fields }: PageSetup,
    private readonly send: (request: object) => void,
  ) {
    for (const [index, field] of fields.entries()) {
      if (!field.range) continue;
      const { name } = field;
      const control: Control = new Control(field, `param-${index}`, (value) => {
        control.pending++;
        this.refuse("");
        send({ op: "setParameters", parameters: [{ name, value }], id: name });
      });
      this.#controls.set(name, control);
      byId("params").append(...control.parts);
    }
    byId("tuning").hidden = this.#controls.size === 0;
    byId("save").addEventListener("click", () => this.#save());
  }

  /** Only a page that is connected can change anything. */
  connect(connected: boolean): void {
    byId<HTMLFieldSetElement>("params").disabled = !connected;
    for (const control of this.#controls.values()) {
      control.pending = 0;
      control.show();
    }
    if (!connected) return;
    for (const op of ["subscribeParameterUpdates", "getParameters"]) this.send({ op, parameterNames: [] });
  }

  /** `id` is the name of the parameter whose change this answers. */
  learn(parameters: readonly { name: string; value: Value | null }[], id: string | undefined): void {
    for (const { name, value } of parameters) {
      const control = this.#controls.get(name) as Control;
      control.value = value;
      if (name === id) control.pending--;
      control.show();
    }
  }

  refuse(message: string): void {
    setText(byId("refusal"), printable(message));
    byId("refusal").hidden = message === "";
  }

  #save(): void {
    const values = [...this.#controls].flatMap(([name, { value }]) => (value === null ? [] : [[name, value]]));
    const file = new Blob([`${JSON.stringify(Object.fromEntries(values), null, 2)}\n`], { type: "application/json" });
    const href = URL.createObjectURL(file);
    element("a", { href, download: "params.json" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
