const SHOWN_MS = 4000;

type Content = Node | string | false | undefined;

/** An element of index.html. */
export function find<Kind extends HTMLElement>(id: string, kind: new () => Kind): Kind {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no ${kind.name} with the id ${id}.`);
  return found;
}

/** Strings become text nodes, so nothing that comes from a template or its data is ever read as markup. */
export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...content: readonly Content[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...content.filter((part) => part !== false && part !== undefined));
  return element;
}

/** Makes the items of a list one tab stop, within which two arrow keys, Home and End move the focus. */
export function moveFocusWithKeys(list: HTMLElement, selector: string, back: string, forward: string): void {
  const items = (): HTMLElement[] => [...list.querySelectorAll<HTMLElement>(selector)];
  list.addEventListener("keydown", (event) => {
    const all = items();
    const at = all.findIndex((item) => item.matches(":focus"));
    const index = { [back]: at - 1, [forward]: at + 1, Home: 0, End: -1 }[event.key];
    if (index === undefined) return;
    event.preventDefault();
    all.at(index % all.length)?.focus();
  });
  list.addEventListener("focusin", ({ target }) => {
    if (!(target instanceof HTMLElement && target.matches(selector))) return;
    for (const item of items()) item.tabIndex = item === target ? 0 : -1;
  });
}

const toast = find("toast", HTMLElement);
let timer: number | undefined;

export function showToast(...content: readonly (Node | string)[]): void {
  toast.replaceChildren(...content);
  window.clearTimeout(timer);
  timer = window.setTimeout(() => toast.replaceChildren(), SHOWN_MS);
}
