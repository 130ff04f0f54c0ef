import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { t } from "../text/translate";
import { Confirm } from "../ui/Confirm";
import { ignoreSecondTap } from "../ui/doubleTap";
import {
  type FieldSpec,
  Fields,
  type Form,
  filledIn,
  OtherRefusal,
  type Refusal,
  useForm,
  type Values,
} from "../ui/forms";
import { send } from "./socket";

interface Props {
  fields: FieldSpec[];
  initial?: Values;
  button: string;
  command: (values: Values) => object;
  /** Why the form cannot be sent as it is filled in, if it cannot. */
  check?: (values: Values) => Refusal | null;
  /** Warnings that the user must confirm before the command is sent. */
  warnings?: (values: Values) => string[];
  onDone?: () => void;
  /** Empties the form once the command is accepted. */
  clears?: boolean;
  /** Draws the fields in place of the plain list. */
  layout?: (form: Form) => ComponentChildren;
  children?: ComponentChildren;
}

/** A form that sends one command, and shows its refusal. */
export function CommandForm({
  fields,
  initial,
  button,
  command,
  check,
  warnings,
  onDone,
  clears,
  layout,
  children,
}: Props) {
  const form = useForm(initial);
  const busy = useSignal(false);
  const taken = useSignal<Values | null>(null);
  const asking = useSignal<string[]>([]);

  function submit(event: Event) {
    event.preventDefault();
    ignoreSecondTap();
    if (busy.value) return;
    taken.value = null;
    form.refusal.value = check?.(filledIn(form, fields)) ?? null;
    if (form.refusal.value) return;
    asking.value = warnings?.(filledIn(form, fields)) ?? [];
    if (!asking.value.length) void carryOut();
  }

  async function carryOut() {
    busy.value = true;
    const answer = await send(command(filledIn(form, fields)));
    busy.value = false;
    form.refusal.value = answer.ok ? null : answer;
    if (answer.ok && clears) form.values.value = { ...initial };
    taken.value = answer.ok ? form.values.value : null;
    if (answer.ok) onDone?.();
  }

  return (
    <form class="command" onSubmit={submit}>
      {layout ? layout(form) : <Fields form={form} fields={fields} />}
      <OtherRefusal form={form} fields={fields} />
      <div class="buttons">
        <button type="submit" class="primary" aria-busy={busy.value}>
          {button}
        </button>
        {children}
        <output class="done">{taken.value === form.values.value ? t("Done") : ""}</output>
      </div>
      {asking.value.length > 0 && (
        <Confirm
          title={t("Are you sure?")}
          lines={asking.value}
          button={button}
          onConfirm={carryOut}
          onClose={() => (asking.value = [])}
        />
      )}
    </form>
  );
}
