interface TabsProps<Key extends string> {
  label: string;
  /** The ID of the element that they fill. */
  panel: string;
  tabs: { key: Key; name: string; count?: number }[];
  current: Key;
  onChoose: (key: Key) => void;
}

export function Tabs<Key extends string>({ label, panel, tabs, current, onChoose }: TabsProps<Key>) {
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLElement }) => {
    const step = { ArrowRight: 1, ArrowLeft: tabs.length - 1 }[event.key];
    if (step === undefined) return;
    const next = (tabs.findIndex(({ key }) => key === current) + step) % tabs.length;
    onChoose(tabs[next]!.key);
    (event.currentTarget.children[next] as HTMLElement).focus();
  };
  return (
    <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map(({ key, name, count }) => (
        <button
          key={key}
          role="tab"
          aria-label={name}
          aria-controls={panel}
          aria-selected={key === current}
          tabIndex={key === current ? 0 : -1}
          onClick={() => onChoose(key)}
        >
          {name}
          {!!count && <span class="tag muted">{count}</span>}
        </button>
      ))}
    </div>
  );
}
