interface Props<Name extends string> {
  label: string;
  tabs: [Name, string, number?][];
  chosen: Name;
  onChoose: (name: Name) => void;
}

/** A row of buttons of which one is pressed. A tab's number is a count to show beside it. */
export function Tabs<Name extends string>({ label, tabs, chosen, onChoose }: Props<Name>) {
  return (
    <nav class="tabs" aria-label={label}>
      {tabs.map(([name, text, tally]) => (
        <button key={name} type="button" aria-pressed={name === chosen} onClick={() => onChoose(name)}>
          {text}
          {tally ? <span class="tally">{tally}</span> : null}
        </button>
      ))}
    </nav>
  );
}
