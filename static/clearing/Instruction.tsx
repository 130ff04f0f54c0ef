import { useSignal } from "@preact/signals";
import { t } from "../text/translate";
import { Confirm } from "../ui/Confirm";
import { type FieldSpec, Fields, filledIn, OtherRefusal, useForm, type Values } from "../ui/forms";
import { instruct } from "./state";

interface Props {
  /** A function, where the fields depend on what is chosen. */
  fields: FieldSpec[] | ((values: Values) => FieldSpec[]);
  initial?: Values;
  button: string;
  command: (values: Values) => object | object[];
  /** A warning that the user must confirm before the command is sent. */
  warning?: (values: Values) => string | null;
}

/** A form that instructs the clearing house, and shows its refusal. */
export function Instruction({ fields, initial, button, command, warning }: Props) {
  const form = useForm(initial);
  const busy = useSignal(false);
  const taken = useSignal<Values | null>(null);
  const asking = useSignal<string | null>(null);
  const shown = typeof fields === "function" ? fields(form.values.value) : fields;

  function submit(event: Event) {
    event.preventDefault();
    if (busy.value) return;
    asking.value = warning?.(filledIn(form, shown)) ?? null;
    if (!asking.value) void carryOut();
  }

  async function carryOut() {
    busy.value = true;
    form.refusal.value = await instruct(...[command(filledIn(form, shown))].flat());
    taken.value = form.refusal.value ? null : form.values.value;
    busy.value = false;
  }

  return (
    <form class="command" onSubmit={submit}>
      <Fields form={form} fields={shown} />
      <OtherRefusal form={form} fields={shown} />
      <div class="buttons">
        <button type="submit" class="primary" aria-busy={busy.value}>
          {button}
        </button>
        <output class="done">{taken.value === form.values.value ? t("Done") : ""}</output>
      </div>
      {asking.value && (
        <Confirm
          title={t("Are you sure?")}
          lines={[asking.value]}
          button={button}
          onConfirm={carryOut}
          onClose={() => (asking.value = null)}
        />
      )}
    </form>
  );
}
