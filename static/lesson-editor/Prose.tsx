import { useId } from "preact/hooks";

interface Props {
  label: string;
  value: string | undefined;
  onChange: (text: string | undefined) => void;
  name?: string;
  placeholder?: string;
  /** With none, it has one line. */
  rows?: number;
}

/** A field for the author's own words. An empty one leaves its key out of the lesson. */
export function Prose({ label, value = "", onChange, rows, ...rest }: Props) {
  const id = useId();
  const onInput = (event: Event) => onChange((event.currentTarget as HTMLInputElement).value || undefined);
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {rows ? (
        <textarea id={id} rows={rows} value={value} onInput={onInput} {...rest} />
      ) : (
        <input id={id} type="text" autocomplete="off" value={value} onInput={onInput} {...rest} />
      )}
    </div>
  );
}
