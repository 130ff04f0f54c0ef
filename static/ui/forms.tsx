/** Forms whose fields are a command's fields, so that a refusal can stand beside the one at fault. */

import { type Signal, useSignal } from "@preact/signals";
import { useId } from "preact/hooks";

export type Values = Record<string, string | boolean>;
export type Choices = [value: string, label: string][];

export interface Refusal {
  why: string;
  field?: string;
}

export interface FieldSpec {
  name: string;
  label: string;
  kind?: "text" | "whole" | "decimal" | "date" | "time" | "check" | "long";
  choices?: Choices;
  help?: string;
  placeholder?: string;
  half?: boolean;
}

export interface Form {
  values: Signal<Values>;
  refusal: Signal<Refusal | null>;
}

export function useForm(initial: Values = {}): Form {
  return { values: useSignal(initial), refusal: useSignal(null) };
}

export function setValue(form: Form, name: string, value: string | boolean): void {
  form.values.value = { ...form.values.value, [name]: value };
  form.refusal.value = null;
}

/** What was filled in, of these fields only. An untouched list gives its first choice. */
export function filledIn(form: Form, fields: FieldSpec[]): Values {
  const entries = fields.map(({ name, choices }) => {
    const value = form.values.value[name];
    const offered = !choices || choices.some(([choice]) => choice === value);
    return [name, offered ? value : choices[0]?.[0]];
  });
  return Object.fromEntries(entries.filter(([, value]) => (typeof value === "string" ? value.trim() : value)));
}

export function Field({ form, spec }: { form: Form; spec: FieldSpec }) {
  const id = useId();
  const { name, kind = "text", choices, help } = spec;
  const value = form.values.value[name];
  const error = form.refusal.value?.field === name ? form.refusal.value.why : null;
  const shared = {
    id,
    name,
    "aria-invalid": error ? true : undefined,
    "aria-describedby": error || help ? `${id}-note` : undefined,
  };
  const change = (event: Event) => setValue(form, name, (event.currentTarget as HTMLInputElement).value);
  return (
    <div class={`field ${kind === "check" ? "check" : ""} ${spec.half ? "half" : ""}`}>
      {kind === "check" && (
        <input
          {...shared}
          type="checkbox"
          checked={Boolean(value)}
          onChange={(event) => setValue(form, name, event.currentTarget.checked)}
        />
      )}
      <label for={id}>{spec.label}</label>
      {choices ? (
        <select {...shared} value={String(filledIn(form, [spec])[name] ?? "")} onChange={change}>
          {choices.map(([choice, label]) => (
            <option key={choice} value={choice}>
              {label}
            </option>
          ))}
        </select>
      ) : kind === "long" ? (
        <textarea {...shared} rows={3} value={String(value ?? "")} onInput={change} />
      ) : (
        kind !== "check" && (
          <input
            {...shared}
            {...(kind === "date" ? { type: "date" } : { type: "text" })}
            inputMode={kind === "whole" ? "numeric" : kind === "decimal" ? "decimal" : undefined}
            autocomplete="off"
            placeholder={spec.placeholder}
            value={String(value ?? "")}
            onInput={change}
          />
        )
      )}
      {error ? (
        <p id={`${id}-note`} class="error" role="alert">
          {error}
        </p>
      ) : (
        help && (
          <p id={`${id}-note`} class="help">
            {help}
          </p>
        )
      )}
    </div>
  );
}

export function Fields({ form, fields }: { form: Form; fields: FieldSpec[] }) {
  return (
    <div class="fields">
      {fields.map((spec) => (
        <Field key={spec.name} form={form} spec={spec} />
      ))}
    </div>
  );
}

/** A refusal that belongs to none of the fields on show. */
export function OtherRefusal({ form, fields }: { form: Form; fields: FieldSpec[] }) {
  const refusal = form.refusal.value;
  if (!refusal || fields.some(({ name }) => name === refusal.field)) return null;
  return (
    <p class="error" role="alert">
      {refusal.why}
    </p>
  );
}
